using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Actors.Processes.Errors;
using AndroidActors.Actors.Processes.Memory;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Processes;

/// <summary>
/// The activity manager (AMS): decides which processes start and end. Each has a <see cref="ProcessRecord"/> child.
/// </summary>
internal sealed partial class ActivityManagerService : SystemService, IActivityManager, IDumpable
{
    public const string Tag = "ActivityManager";
    private const int MaxExplanationLines = 200;

    private static readonly ImmutableArray<string> AllSections =
        ["intents", "broadcasts", "providers", "permissions", "services", "recents", "activities", "processes"];

    private readonly ProcessList _processes;
    private readonly UidStates _uids;
    private readonly ProcessLimits _limits;
    private readonly MemoryModel _memory;
    private readonly LowMemoryKiller _killer;
    private readonly MemoryTrimmer _trimmer;
    private readonly CrashHistory _crashes;
    private readonly AppErrors _errors;
    private readonly ProcessExplainer _explainer;
    private readonly ProcessDump _dump;
    [History]
    private ImmutableArray<string> _explanation = [];
    private string? _story;

    public ActivityManagerService(SystemContext system) : base(system)
    {
        var settings = new ProcessSettings(Kernel.Settings);
        _uids = new UidStates(Thread, system, settings.SettleTime);
        _processes = new ProcessList(Context, system, Log, new ProcessPriorities(Thread, settings, _uids), OnGone);
        _limits = new ProcessLimits(Thread, _processes, settings);
        _memory = new MemoryModel(Kernel.Settings.GetConfig("memory"));
        _killer = new LowMemoryKiller(Process, _processes, _memory);
        _trimmer = new MemoryTrimmer(Process, _processes.Priorities.Lru, _memory);
        _crashes = new CrashHistory(Log, settings.CrashInterval);
        _errors = new AppErrors(Thread, system, _processes, _crashes);
        _explainer = new ProcessExplainer(_processes, _uids, _crashes, _errors);
        _dump = new ProcessDump(_processes, _uids, _crashes, _errors, _memory);
    }

    public void AttachApplication(BinderHandle thread, long startSequence)
    {
        if (_processes.Find(startSequence) is { } entry && entry.Key.Uid == Binder.CallingUid)
        {
            entry.Record.Tell(new ProcessRecord.Attach(thread.Owner));
            return;
        }
        Log.Warn(Tag, $"No pending application record for start sequence {startSequence}; dropping process");
        Thread.Send(thread.Owner, new Signal());
    }

    public Task HandleApplicationCrashAsync(CrashInfo crash)
    {
        var entry = Array.Find(_processes.OfUid(Binder.CallingUid), entry => entry.Pid == Binder.CallingPid);
        if (entry is { Process: not null })
            _errors.OnCrash(entry, PackageOf(entry), crash);
        return Task.CompletedTask;
    }

    public Task ForceStopPackageAsync(string package)
    {
        EnforceShellOrSystem("forceStopPackage()", "FORCE_STOP_PACKAGES");
        foreach (var installed in ForCallingUsers(package))
        {
            Services.PackageManager.Tell(new SetPackageStopped(package, installed.Uid, true));
            ForceStop(installed, $"from pid {Binder.CallingPid}", evenPersistent: false);
        }
        return Task.CompletedTask;
    }

    public Task KillBackgroundProcessesAsync(string package)
    {
        EnforceShellOrSystem("killBackgroundProcesses()", "KILL_BACKGROUND_PROCESSES");
        KillFrom(OomAdj.Service, ForCallingUsers(package).SelectMany(_processes.Of), "kill background");
        return Task.CompletedTask;
    }

    public Task<string[]> ExplainLastAsync() => Task.FromResult<string[]>([.. _explanation]);

    public async Task<Blob<string>> DumpAsync(string[] arguments) => arguments switch
    {
        ["processes" or "p"] => new(_dump.Processes()),
        ["oom" or "o"] => new(_dump.Oom()),
        ["lru"] => new(_dump.Lru()),
        ["activities" or "a"] => await DumpOf(Services.ActivityTaskManager, "activities"),
        ["broadcasts" or "b", ..] => await DumpOf(Services.Broadcasts, arguments[1..]),
        ["intents" or "i"] => await DumpOf(Services[ServiceTable.PendingIntents]),
        ["providers" or "prov"] => await DumpOf(Services[ServiceTable.Providers]),
        ["permissions" or "perm"] => await DumpOf(Services[ServiceTable.UriGrants]),
        ["services" or "s", ..] => await DumpOf(Services.ActiveServices, arguments[1..]),
        ["recents" or "r"] => await DumpOf(Services.ActivityTaskManager, "recents"),
        ["top"] => await DumpOf(Services.ActivityTaskManager, "top"),
        [] => new(
            string.Join('\n', (await Task.WhenAll(AllSections.Select(name => DumpAsync([name])))).Select(dump => dump.Value))),
        _ => throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. "
            + "Sections: activities, broadcasts, intents, lru, oom, permissions, processes, providers, recents, services, top"),
    };

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case StartProcess request:
                Start(request, Sender);
                break;
            case ProcessRecord.Started(var sequence, var pid):
                _processes.Find(sequence)?.Pid = pid;
                break;
            case ProcessRecord.Attached(var process) when _processes.Find(process.StartSequence) is { } entry:
                entry.Arrived = process;
                if (entry.RollCalls == 0)
                    Bind(entry, process);
                break;
            case RollCalled(var sequence) when _processes.Find(sequence) is { } entry:
                OnRollCalled(entry);
                break;
            case ProcessRecord.AttachTimedOut(var sequence) when _processes.Find(sequence) is { Process: null } entry:
                Log.Warn(Tag, $"Process {entry} failed to attach");
                Log.Event("am_process_start_timeout", Uids.User(entry.Key.Uid), entry.Pid, entry.Key.Uid, entry.Key.Name);
                _processes.Kill(entry, "start timeout");
                break;
            case ProcessRecord.Ended ended:
                _processes.OnEnded(ended);
                break;
            case KillProcess(var process, var reason) when _processes.Find(process.StartSequence) is { } entry:
                _processes.Kill(entry, reason);
                break;
            case EvacuateProcess(var key, var pid) when _processes.Find(key) is { } entry && entry.Pid == pid:
                Evacuate(entry);
                break;
            case NativeCrash crash:
                OnNativeCrash(crash);
                break;
            case SetClaims claims:
                _processes.Priorities.Set(claims);
                break;
            case SetLink link:
                _processes.Priorities.Set(link);
                break;
            case AppNotResponding anr when _processes.Find(anr.Process.StartSequence) is { } entry:
                Detach(_errors.OnNotRespondingAsync(entry, PackageOf(entry), anr));
                break;
            case KillUid(var uid, var reason):
                Array.ForEach(_processes.OfUid(uid), entry => _processes.Kill(entry, reason));
                break;
            case ForceStopPackage(var package, var reason):
                ForceStop(package, reason);
                break;
            case ForceStopUser(var user):
                ForceStopUser(user);
                break;
            case CoreSettingsChanged(var settings):
                SetCoreSettings(settings);
                break;
            case TaskRemoved removed:
                OnTaskRemoved(removed);
                break;
            case Explained(var lines, var append) { Story: var story } when story is null || append == (story == _story):
                _story = append ? _story : story;
                _explanation = append ? [.. _explanation.Concat(lines).Take(MaxExplanationLines)] : lines;
                break;
            case PackagesChanged changed:
                OnPackageChanged(changed);
                break;
        }
    }

    private Task<Blob<string>> DumpOf(IActorRef service, params string[] arguments) =>
        ProxyOf<IDumpable>(service).DumpAsync(arguments);

    private void Start(StartProcess request, IActorRef requester)
    {
        if (_processes.Find(request.Key) is not null || Hold(request, requester))
            return;
        if (request.FromBackground && _crashes.IsBad(request.Key))
        {
            // Told to all, the refusal could make the activity task manager give up a start that is allowed.
            requester.Tell(new ProcessStartFailed(request.Key, "process is bad"));
            return;
        }
        if (!request.FromBackground)
            _crashes.Forgive(request.Key);
        _processes.Start(request);
    }

    private void Bind(ProcessEntry entry, AppProcess process)
    {
        if (PackageOf(entry) is not { } package)
        {
            _processes.Kill(entry, "package removed");
            return;
        }
        (entry.Process, entry.Arrived) = (process, null);
        _killer.OnAttached(entry);
        // The services hear of the uid's state before the app can call them.
        _processes.Priorities.OnAttached(entry);
        Log.Event("am_proc_bound", Uids.User(process.Key.Uid), process.Pid, process.Key.Name);
        BindApplication(process, package);
        Services.Relay(new ProcessAttached(process));
        if (entry.AwaitsEvacuation)
            Evacuate(entry);
    }

    /// <summary>
    /// One that has not attached yet goes through the same steps once it has, so that what waits for it is not given up.
    /// </summary>
    private void Evacuate(ProcessEntry entry)
    {
        entry.AwaitsEvacuation = true;
        if (entry.Process is { } process)
            Services.Relay(new ProcessEvacuating(process));
    }

    private void OnGone(ProcessEntry entry)
    {
        _memory.Weigh(entry);
        _errors.Dismiss(entry);
        _explainer.OnGone(entry, Clock.Uptime);
        if (entry.Fixed is not null)
            RestartPersistent(entry);
    }
}
