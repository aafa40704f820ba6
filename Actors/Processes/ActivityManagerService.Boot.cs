using AndroidActors.Actors.Broadcasts;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

// The activity manager's steps in the boot.
internal sealed partial class ActivityManagerService : IActivityManagerBoot
{
    private BootPhase _phase;

    public override Task OnBootPhaseAsync(BootPhase phase)
    {
        _phase = phase;
        return Task.CompletedTask;
    }

    public async Task SetSystemProcessAsync(BinderHandle thread)
    {
        await PublishAsync<IActivityManager>();
        await PublishAsync<IProcessShell>();
        _processes.AddSystemProcess(Process.Identity.Pid, thread.Owner);
    }

    public Task SystemReadyAsync()
    {
        Log.Info(Tag, "System now ready");
        Log.BootProgress("ams_ready");
        StartPersistentApps(onlyDirectBootAware: true);
        return Task.CompletedTask;
    }

    public async Task StartHomeAsync()
    {
        await ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager).BootHomeAsync();
        Log.BootProgress("enable_screen");
    }

    public async Task FinishBootingAsync()
    {
        var properties = ProxyOf<IPropertyService>(Process.Environment.Init);
        await properties.SetAsync("dev.bootcomplete", "1");
        await properties.SetAsync("sys.boot_completed", "1");
        StartPersistentApps(onlyDirectBootAware: false);
        var (broadcasts, sender) =
            (ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts), new Requester(Process.AsCaller, null));
        Detach(broadcasts.BroadcastAsAsync(SystemBroadcasts.LockedBootCompleted(user: 0), sender));
        Detach(broadcasts.BroadcastAsAsync(SystemBroadcasts.BootCompleted(user: 0), sender));
    }
}
