using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities;

// What the shell, the boot and the user's gestures ask of the activity task manager.
internal sealed partial class ActivityTaskManagerService : IActivityTaskShell, IDumpable
{
    /// <summary>An internal flag that Android puts on the starts of Home that no user asked for.</summary>
    private const IntentFlags TriagedMissing = (IntentFlags)0x100;
    private const int HomeStartsPerInstant = 5;

    /// <summary>Restarts of Home since an activity last came up whole.</summary>
    private (TimeSpan Since, int Count) _homeStarts;

    public async Task<WaitResult> StartActivityAndWaitAsync(StartRequest request)
    {
        var result = await StartActivityAsync(request);
        return result is >= 0 and not StartResult.Aborted && _supervisor.Launches.Current is { } launch
            ? await launch with { Result = result }
            : new WaitResult(result, false, LaunchState.Unknown, _supervisor.Top?.Info.Name, TimeSpan.Zero);
    }

    public Task FinishTopAsync() => _supervisor.Top is { } top
        ? Leave(top.Token, activity => LeaveRules.Finish(Stacks, activity, "unhandled-back"))
        : Task.CompletedTask;

    public async Task BootHomeAsync()
    {
        _supervisor.StartHome = RestartHome;
        StartHome(TriagedMissing, Uids.Root);
        await WaitForTopAsync();
    }

    public Task GoHomeAsync()
    {
        if (_supervisor.Sleeping)
            return Task.CompletedTask;
        _starter.Background.EndGrace();
        StartHome(IntentFlags.ActivityResetTaskIfNeeded, Uids.System);
        return Task.CompletedTask;
    }

    public Task SetSleepingAsync(bool? sleeping)
    {
        _supervisor.SetSleeping(sleeping ?? !_supervisor.Sleeping);
        return Task.CompletedTask;
    }

    public Task<Blob<ImmutableArray<TaskView>>> GetTasksAsync() => Task.FromResult(new Blob<ImmutableArray<TaskView>>(
    [
        .. Stacks.Tasks.Select(task => new TaskView(
            task.Id, task.IsHome, task.Affinity,
            [.. task.Activities.Reverse().Select(activity => _supervisor.Find(activity.Token)!.View)])),
    ]));

    public Task<ActivityView?> GetTopActivityAsync() => Task.FromResult(_supervisor.Top?.View);

    public async Task<ActivityView?> WaitForTopAsync()
    {
        if (_supervisor.Launches.Current is { } launch)
            await launch;
        return _supervisor.Top?.View;
    }

    public Task<RecentView[]> GetRecentsAsync() => Task.FromResult<RecentView[]>(
    [
        .. _supervisor.Recents.Shown(Stacks.Front?.Id).Select(entry => Stacks.Find(entry.Id) is { } task
            ? new RecentView(task.Id, task.Base.Intent, task.Top.Info.Name, task.Activities.Count)
            : new RecentView(entry.Id, entry.Base.Intent, null, 0)),
    ]);

    public Task OpenRecentAsync(int taskId)
    {
        var entry = RecentEntry(taskId);
        if (Stacks.Find(taskId) is { } task)
        {
            var change = LeaveRules.OpenFromRecents(Stacks, task);
            Log.Event("am_task_to_front", Uids.User(task.Base.Uid), taskId);
            _supervisor.Explain(change.Reasons);
            _supervisor.ApplyUserSwitch(change);
            return Task.CompletedTask;
        }
        _supervisor.Rearrange(LeaveRules.HomeToFront(Stacks));
        var intent = entry.Base.Intent.WithFlags(IntentFlags.ActivityLaunchedFromHistory);
        if (_starter.Start(new StartRequest(intent), Process.AsCaller, entry) >= 0)
            return Task.CompletedTask;
        _supervisor.Reconcile();
        throw new InvalidOperationException($"task {taskId} cannot start again: {intent.Component} is gone or disabled");
    }

    public Task RemoveTaskAsync(int taskId)
    {
        var entry = RecentEntry(taskId);
        _supervisor.Recents = _supervisor.Recents.Without(other => other.Id == taskId);
        if (Stacks.Find(taskId) is { } task)
        {
            var change = LeaveRules.RemoveTask(Stacks, task);
            _supervisor.Explain(change.Reasons);
            _supervisor.Apply(change);
        }
        Services.Publish(new TaskRemoved(entry.Base.Info.Name.Package, entry.Base.Uid, entry.Base.Intent));
        return Task.CompletedTask;
    }

    public Task<Configuration[]> GetConfigurationsAsync() =>
        Task.FromResult<Configuration[]>([_supervisor.RequestedConfiguration, _supervisor.Configuration]);

    public Task UpdateConfigurationAsync(Configuration requested)
    {
        EnforceShellOrSystem("updateConfiguration()", "CHANGE_CONFIGURATION");
        _supervisor.SetConfiguration(requested);
        return Task.CompletedTask;
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => Task.FromResult(new Blob<string>(arguments switch
    {
        [] or ["activities"] => ActivityDump.Activities(_supervisor),
        ["recents"] => ActivityDump.Recents(_supervisor),
        _ => throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. Sections: activities, recents"),
    }));

    private TaskRecord RecentEntry(int taskId) =>
        _supervisor.Recents.Shown(Stacks.Front?.Id).FirstOrDefault(entry => entry.Id == taskId)
        ?? throw new ArgumentException($"task {taskId} is not in Recents");

    /// <summary>A home screen that finishes or crashes as it starts would otherwise restart with no time passing.</summary>
    private void RestartHome()
    {
        var period = TimeSpan.FromSeconds(1);
        _homeStarts = Clock.Uptime - _homeStarts.Since < period ? (_homeStarts.Since, _homeStarts.Count + 1) : (Clock.Uptime, 1);
        if (_homeStarts.Count <= HomeStartsPerInstant)
            StartHome(TriagedMissing, Uids.Root);
        else if (_homeStarts.Count == HomeStartsPerInstant + 1)
            After(period, _supervisor.Reconcile);
    }

    /// <summary>Android 10 keeps its default home when another is installed, and never shows the chooser for it.</summary>
    private void StartHome(IntentFlags flags, int uid)
    {
        var intent = Launcher.HomeIntent.WithFlags(flags);
        if (Services.Mode.IsLowLevelFactoryTest && BootWarnings.FactoryTest(Packages) is { IsSystem: true } test)
            intent = BootWarnings.FactoryTestIntent with { Flags = intent.Flags, Component = test.Component.Name };
        var choice = IntentResolver.ChooseActivity(Packages, intent, _starter.Preferred);
        if ((choice.Chosen ?? choice.Candidates.OrderByDescending(home => home.IsSystem).FirstOrDefault()) is { } home)
            _starter.Start(new StartRequest(intent with { Component = home.Component.Name }), new CallingIdentity(uid, 0));
        else
            Log.Error(ActivitySupervisor.Tag, $"No home screen found for {Launcher.HomeIntent}");
    }
}
