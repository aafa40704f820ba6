using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Broadcasts;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

// The activity manager's steps in the boot.
internal sealed partial class ActivityManagerService : IActivityManagerBoot
{
    private const int SystemUser = 0;
    private const string PreBootKey = "pre-boot/0";

    private readonly List<(StartProcess Request, IActorRef Requester)> _onHold = [];
    private bool _processesReady;

    public async Task SetSystemProcessAsync(BinderHandle thread)
    {
        await PublishAsync<IActivityManager>();
        await PublishAsync<IProcessShell>();
        _processes.AddSystemProcess(Process.Identity.Pid, thread.Owner);
    }

    public Task SystemReadyAsync()
    {
        foreach (var entry in _processes.All.ToArray())
        {
            if (entry.Key == ProcessKey.System || ProcessList.PersistentKey(Packages.Find(entry.Package)) is not null)
                continue;
            Log.Info(Tag, $"Removing system update proc: {entry}");
            _processes.Kill(entry, "system update done");
        }
        _processesReady = true;
        Log.Info(Tag, "System now ready");
        Log.BootProgress("ams_ready");
        return Task.CompletedTask;
    }

    public Task StartObservingNativeCrashesAsync()
    {
        Process.Environment.Init.Tell(new ObserveNativeCrashes());
        return Task.CompletedTask;
    }

    public async Task StartHomeAsync()
    {
        if (!Services.Mode.IsLowLevelFactoryTest)
            StartPersistentApps(onlyDirectBootAware: true);
        // Android asks for these again as it resumes their activities.
        StartHeld(request => request.HostingType.Contains("activity", StringComparison.Ordinal));
        var tasks = ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);
        var homeIsIdle = tasks.BootHomeAsync();
        // Calls are served in order, so Home has been started when this one returns.
        await tasks.GetTopActivityAsync();
        foreach (var warning in BootWarnings.Of(Services.Mode, Packages))
        {
            Log.Error("ActivityTaskManager", warning);
            Process.Environment.Init.Tell(
                new BootStep("ShowSystemReadyErrorDialogs", 1, BootTimer.Stamp, default, Clock.Uptime, warning));
        }
        Detach(BroadcastAsync(UserBroadcasts.Started(SystemUser)));
        Detach(BroadcastAsync(UserBroadcasts.Starting(SystemUser)));
        Detach(BroadcastAsync(UserBroadcasts.Foreground(SystemUser)));
        Detach(BroadcastAsync(UserBroadcasts.Switched(SystemUser)));
        await homeIsIdle;
        Log.BootProgress("enable_screen");
    }

    public async Task FinishBootingAsync()
    {
        StartHeld(_ => true);
        if (Services.Mode.IsLowLevelFactoryTest)
            return;
        var properties = ProxyOf<IPropertyService>(Process.Environment.Init);
        await properties.SetAsync("sys.boot_completed", "1");
        await properties.SetAsync("dev.bootcomplete", "1");
        Detach(BroadcastAsync(SystemBroadcasts.LockedBootCompleted(SystemUser)));
        StartPersistentApps(onlyDirectBootAware: false);
        Detach(BroadcastAsync(UserBroadcasts.Unlocked(SystemUser)));
        Detach(CompleteBootAsync());
    }

    private async Task CompleteBootAsync()
    {
        var timer = new BootTimer(Process, Services);
        await timer.TryStepAsync("PreBootCompleted", "sending PRE_BOOT_COMPLETED", PreBootAsync);
        await timer.StepAsync("BootCompleted", () => BroadcastAsync(SystemBroadcasts.BootCompleted(SystemUser)));
    }

    /// <summary>System apps bring their data up to date, one after another, once for each build.</summary>
    private async Task PreBootAsync()
    {
        if (Equals((await Storage.ReadAsync(PreBootKey)).Value.GetValueOrDefault(PreBootKey), Services.Mode.Fingerprint))
            return;
        var receivers = IntentResolver.Query(Packages, ComponentKind.Receiver, UserBroadcasts.PreBootCompleted, false);
        foreach (var receiver in receivers.Where(receiver => receiver.IsSystem))
        {
            var name = receiver.Component.Name;
            Log.Info("PreBootBroadcaster", $"Pre-boot of {{{name.Flatten()}}} for user {SystemUser}");
            Log.Event("am_pre_boot", SystemUser, name.Package);
            await BroadcastAsync(UserBroadcasts.Ordered(UserBroadcasts.PreBootCompleted with { Component = name }, SystemUser));
        }
        await Storage.WriteAsync(PreBootKey, new Blob<object?>(Services.Mode.Fingerprint));
    }

    private Task<BroadcastResult> BroadcastAsync(BroadcastRequest request) =>
        ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts).BroadcastAsAsync(request, new Requester(Process.AsCaller, null));

    /// <summary>
    /// Until the system is ready, only persistent apps start, and receivers: the one broadcast that reaches any so early is one
    /// with FLAG_RECEIVER_BOOT_UPGRADE.
    /// </summary>
    private bool Hold(StartProcess request, IActorRef requester)
    {
        _onHold.RemoveAll(held => held.Request.Key == request.Key);
        if (_processesReady || request.HostingType == "broadcast" || ProcessList.PersistentKey(request.Package) is not null)
            return false;
        _onHold.Add((request, requester));
        return true;
    }

    private void StartHeld(Predicate<StartProcess> which) =>
        _onHold.FindAll(held => which(held.Request)).ForEach(held => Start(held.Request, held.Requester));

    private void OnNativeCrash(NativeCrash crash)
    {
        if (_processes.All.FirstOrDefault(entry => entry.Pid == crash.Pid) is { Process: not null } entry
            && entry.Key != ProcessKey.System)
        {
            var details = new CrashInfo("Native crash", crash.Description, "unknown", 0, $"signal {crash.Name}, sent by kill");
            _errors.OnCrash(entry, Packages.Find(entry.Package), details, "native_crash");
        }
    }
}
