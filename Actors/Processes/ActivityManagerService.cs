using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>The activity manager (AMS): decides which processes start and end. Each has a <see cref="ProcessRecord"/> child.</summary>
internal sealed partial class ActivityManagerService : SystemService, IActivityManager, IDumpable
{
    public const string Tag = "ActivityManager";
    private const int MaxExplanationLines = 200;

    private readonly ProcessList _processes;
    private readonly Dictionary<ProcessKey, TimeSpan> _lastCrashes = [];
    private ImmutableArray<string> _explanation = [];
    private string? _story;

    public ActivityManagerService(SystemContext system) : base(system) => _processes = new ProcessList(Context, system, Log);

    public void AttachApplication(BinderHandle thread, long startSequence)
    {
        if (_processes.Find(startSequence) is { } entry && entry.Key.Uid == Binder.CallingUid)
        {
            entry.Record.Tell(new ProcessRecord.Attach(thread.Owner));
            return;
        }
        Log.Warn(Tag, $"No pending application record for start sequence {startSequence}; dropping process");
        thread.Owner.Tell(new Signal());
    }

    public Task HandleApplicationCrashAsync(CrashInfo crash)
    {
        if (Array.Find(_processes.OfUid(Binder.CallingUid), entry => entry.Pid == Binder.CallingPid) is not { Process: { } process } entry)
            return Task.CompletedTask;
        var key = process.Key;
        Log.Event("am_crash", process.Pid, Uids.User(key.Uid), key.Name, ApplicationFlags.Of(Packages.Find(process.Package)),
            crash.ExceptionType, crash.Message, crash.File, crash.Line);
        var tooOften = _lastCrashes.TryGetValue(key, out var last) && Clock.Uptime - last < Kernel.Settings.GetTimeSpan("processes.crash-interval");
        _lastCrashes[key] = Clock.Uptime;
        entry.DeathCause = $"it crashed with {crash.ExceptionType}: {crash.Message}";
        Services.Relay(new ProcessCrashed(process, tooOften));
        return Task.CompletedTask;
    }

    public Task ForceStopPackageAsync(string package)
    {
        EnforceShellOrSystem("forceStopPackage()", "FORCE_STOP_PACKAGES");
        if (Packages.Find(package) is { } installed)
        {
            Services.PackageManager.Tell(new SetPackageStopped(package, true));
            ForceStop(installed, $"from pid {Binder.CallingPid}");
        }
        return Task.CompletedTask;
    }

    public Task KillBackgroundProcessesAsync(string package)
    {
        EnforceShellOrSystem("killBackgroundProcesses()", "KILL_BACKGROUND_PROCESSES");
        foreach (var entry in ProcessesOf(Packages.Find(package)).Where(entry => _processes.Priorities.Of(entry).Adj >= OomAdj.Service))
            _processes.Kill(entry, "kill background");
        return Task.CompletedTask;
    }

    public Task<string[]> ExplainLastAsync() => Task.FromResult<string[]>([.. _explanation]);

    public async Task<Blob<string>> DumpAsync(string[] arguments) => arguments switch
    {
        ["processes" or "p"] => new(ProcessDump.Of(_processes)),
        ["activities" or "a"] => await DumpOf(Services.ActivityTaskManager, "activities"),
        ["broadcasts" or "b", ..] => await DumpOf(Services.Broadcasts, arguments[1..]),
        ["recents" or "r"] => await DumpOf(Services.ActivityTaskManager, "recents"),
        [] => new(string.Join('\n', (await DumpAsync(["r"])).Value, (await DumpAsync(["a"])).Value, (await DumpAsync(["p"])).Value)),
        _ => throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. Sections: activities, broadcasts, processes, recents"),
    };

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case StartProcess request:
                _processes.Start(request);
                break;
            case ProcessRecord.Started(var sequence, var pid):
                _processes.Find(sequence)?.Pid = pid;
                break;
            case ProcessRecord.Attached(var process) when _processes.Find(process.StartSequence) is { } entry:
                Bind(entry, process);
                break;
            case ProcessRecord.AttachTimedOut(var sequence) when _processes.Find(sequence) is { Process: null } entry:
                Log.Warn(Tag, $"Process {entry} failed to attach");
                Log.Event("am_process_start_timeout", Uids.User(entry.Key.Uid), entry.Pid, entry.Key.Uid, entry.Key.Name);
                _processes.Kill(entry, "start timeout");
                break;
            case ProcessRecord.Ended(var sequence, var forkFailure):
                _processes.OnEnded(sequence, forkFailure);
                break;
            case KillProcess(var process, var reason) when _processes.Find(process.StartSequence) is { } entry:
                _processes.Kill(entry, reason);
                break;
            case EvacuateProcess(var key, var pid) when _processes.Find(key) is { } entry && entry.Pid == pid:
                Evacuate(entry);
                break;
            case SetClaims claims:
                _processes.Priorities.Set(claims);
                KillIfUnwanted(_processes.Find(claims.Key));
                break;
            case KillUid(var uid, var reason):
                Array.ForEach(_processes.OfUid(uid), entry => _processes.Kill(entry, reason));
                break;
            case ForceStopPackage(var package, var reason):
                ForceStop(package, reason);
                break;
            case TaskRemoved removed:
                OnTaskRemoved(removed);
                break;
            case Explained(var lines, var append) { Story: var story } when story is null || append == (story == _story):
                _story = append ? _story : story;
                _explanation = append ? [.. _explanation.Concat(lines).Take(MaxExplanationLines)] : lines;
                break;
            case PackagesChanged { Before: { } before } changed:
                OnPackageChanged(before, changed);
                break;
        }
    }

    private Task<Blob<string>> DumpOf(IActorRef service, params string[] arguments) => ProxyOf<IDumpable>(service).DumpAsync(arguments);

    private void Bind(ProcessEntry entry, AppProcess process)
    {
        if (Packages.Find(process.Package) is not { } package)
        {
            _processes.Kill(entry, "package removed");
            return;
        }
        entry.Process = process;
        Log.Event("am_proc_bound", Uids.User(process.Key.Uid), process.Pid, process.Key.Name);
        ProxyOf<IApplicationThread>(process.Thread).BindApplication(ApplicationInfo.Of(package));
        Services.Relay(new ProcessAttached(process));
        if (entry.AwaitsEvacuation)
            Evacuate(entry);
    }

    /// <summary>One that has not attached yet goes through the same steps once it has, so that what waits for it is not given up.</summary>
    private void Evacuate(ProcessEntry entry)
    {
        entry.AwaitsEvacuation = true;
        if (entry.Process is { } process)
            Services.Relay(new ProcessEvacuating(process));
    }

    private void OnPackageChanged(InstalledPackage before, PackagesChanged changed)
    {
        if (changed.After is not { } after)
            ForceStop(before, "pkg removed");
        else if (changed.IsReplacement)
            ForceStop(before, "installPackageLI");
        else if (before.IsEnabled && !after.IsEnabled)
            ForceStop(before, "pkg changed");
        else if (before.StandIns != after.StandIns)
            Array.ForEach(ProcessesOf(after), entry => UpdateApplication(entry, after));
    }

    private void UpdateApplication(ProcessEntry entry, InstalledPackage package)
    {
        if (entry.Process is { } process)
            ProxyOf<IApplicationThread>(process.Thread).UpdateApplication(ApplicationInfo.Of(package));
    }

    private void ForceStop(InstalledPackage package, string reason)
    {
        Log.Info(Tag, $"Force stopping {package.Name} appid={Uids.AppId(package.Uid)} user={Uids.User(package.Uid)}: {reason}");
        Services.Relay(new PackageForceStopped(package.Name, package.Uid, reason));
        foreach (var entry in ProcessesOf(package))
        {
            _lastCrashes.Remove(entry.Key);
            _processes.Kill(entry, $"stop {package.Name}", $"its package was force-stopped ({reason})");
        }
    }

    private void OnTaskRemoved(TaskRemoved removed)
    {
        foreach (var entry in ProcessesOf(Packages.Find(removed.Package)))
        {
            entry.AwaitsKill = true;
            KillIfUnwanted(entry);
        }
    }

    /// <summary>A process that still has another task's activity, or is back on top, is spared for good.</summary>
    private void KillIfUnwanted(ProcessEntry? entry)
    {
        if (entry is not { AwaitsKill: true })
            return;
        var priority = _processes.Priorities.Of(entry);
        if (priority.State == ProcState.CachedEmpty)
            _processes.Kill(entry, "remove task", "its task was removed from Recents");
        else if (priority.Adj == OomAdj.Foreground)
            entry.AwaitsKill = false;
    }

    private ProcessEntry[] ProcessesOf(InstalledPackage? package) => package is null ? [] : Array.FindAll(_processes.OfUid(package.Uid),
        entry => entry.Package == package.Name || package.Info.Components.Any(component => component.ProcessName == entry.Key.Name));
}
