using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using static AndroidActors.Messages.App.LifecycleState;

namespace AndroidActors.Actors.App.Activities;

/// <summary>An activity record's instance in its process, and the callbacks that take it from state to state.</summary>
internal sealed class ActivityClientRecord(int token, LoadedPackage package, ClientItem.Launch launch)
{
    private const int SavesAfterStopFromSdk = 28;
    private const int SavesAfterPauseFromSdk = 11;

    private bool _isTop;
    private bool _toldTop;

    public int Token => token;

    public ComponentName Component => launch.Activity.Name;

    public string ClassName => launch.Activity.RealName.ClassName;

    public Activity Activity { get; private set; } = null!;

    public LifecycleState State { get; private set; }

    public Configuration Configuration { get; set; } = launch.Configuration;

    /// <summary>What the last instance saved. It is spent when an instance resumes.</summary>
    public Bundle? SavedState { get; private set; } = launch.SavedState;

    public bool RecreateIsScheduled { get; set; }

    /// <summary>Results from the instrumentation that have not been delivered yet.</summary>
    public ImmutableArray<ClientItem> LocalResults { get; set; } = [];

    public async Task CreateAsync()
    {
        // A replacement has the intent that the record was launched with, whatever the last instance set.
        Activity = package.Instantiate<Activity>(launch.Activity.RealName.ClassName, () => new StandInActivity(),
            (name, create) => package.Instrumentation.NewActivity(name, launch.Intent, create));
        Activity.Attach(package);
        (Activity.Record, Activity.Intent) = (this, launch.Intent);
        State = Created;
        await Activity.OnCreateAsync(SavedState);
        Event("create", "performCreate");
    }

    public async Task MoveToAsync(LifecycleState target, string reason)
    {
        while (State != target)
        {
            var next = LifecyclePath.Next(State, target);
            // An instance that has finished goes no further up.
            if (Activity.IsFinishing && next is Started or Resumed)
                return;
            await (next switch
            {
                Started => StartAsync(),
                Resumed => ResumeAsync(reason),
                Paused => PauseAsync(),
                Stopped => StopAsync(reason),
                _ => DestroyAsync(),
            });
        }
    }

    /// <summary>Replaces the instance. The new one is left created.</summary>
    public async Task RelaunchAsync(Configuration configuration)
    {
        Activity.IsChangingConfigurations = true;
        await MoveToAsync(Destroyed, "handleRelaunchActivity");
        Configuration = configuration;
        await CreateAsync();
    }

    public Task SetTopResumedAsync(bool isTop)
    {
        _isTop = isTop;
        return State == Resumed ? TellTopAsync(isTop, "topStateChangedWhenResumed") : Task.CompletedTask;
    }

    public void Event(string callback, string reason) => new ProcessLog(package.Thread.Process)
        .Event($"am_on_{callback}_called", Uids.User(package.Thread.Process.Identity.Uid), Component.ClassName, reason);

    private async Task StartAsync()
    {
        var first = State == Created;
        if (!first)
        {
            await Activity.OnRestartAsync();
            Event("restart", "performRestartActivity");
        }
        State = Started;
        await Activity.OnStartAsync();
        Event("start", "handleStartActivity");
        if (first && SavedState is not null)
            await Activity.OnRestoreInstanceStateAsync(SavedState);
        if (first)
            await Activity.OnPostCreateAsync(SavedState);
        SavedState = null;
    }

    private async Task ResumeAsync(string reason)
    {
        (State, SavedState) = (Resumed, null);
        await Activity.OnResumeAsync();
        Event("resume", reason);
        await TellTopAsync(_isTop, "topWhenResuming");
    }

    private async Task PauseAsync()
    {
        if (package.Info.TargetSdk < SavesAfterPauseFromSdk)
            await SaveAsync();
        await TellTopAsync(false, "pausing");
        State = Paused;
        await Activity.OnPauseAsync();
        Event("paused", "performPause");
    }

    private async Task StopAsync(string reason)
    {
        if (package.Info.TargetSdk < SavesAfterStopFromSdk)
            await SaveAsync();
        State = Stopped;
        await Activity.OnStopAsync();
        Event("stop", reason);
        await SaveAsync();
        await package.Preferences.FlushAsync();
    }

    private async Task DestroyAsync()
    {
        State = Destroyed;
        await Activity.OnDestroyAsync();
        Event("destroy", "performDestroy");
        await Activity.ReleaseAsync("Activity");
    }

    private async Task SaveAsync()
    {
        if (SavedState is null && !Activity.IsFinishing)
            SavedState = await Activity.OnSaveInstanceStateAsync();
    }

    private async Task TellTopAsync(bool isTop, string reason)
    {
        if (_toldTop == isTop)
            return;
        _toldTop = isTop;
        await Activity.OnTopResumedActivityChangedAsync(isTop);
        Event(isTop ? "top_resumed_gained" : "top_resumed_lost", reason);
    }
}
