using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Activities;

// What the shell, the boot and the user's gestures ask of the activity task manager.
internal sealed partial class ActivityTaskManagerService : IActivityTaskShell, IDumpable
{
    /// <summary>An internal flag that Android puts on the starts of Home that no user asked for.</summary>
    private const IntentFlags TriagedMissing = (IntentFlags)0x100;
    private const int HomeStartsPerInstant = 5;

    public async Task<WaitResult> StartActivityAndWaitAsync(StartRequest request)
    {
        await _starter.UriGrants.PrepareAsync(request.Intent);
        var result = _starter.Start(request, Binder.Caller, CallingUser);
        var target = result is >= 0 and not StartResult.Aborted ? _starter.Supervisor : null;
        return target?.Launches.Current is { } launch
            ? await launch with { Result = result }
            : new WaitResult(result, false, LaunchState.Unknown, target?.Top?.Info.Name, TimeSpan.Zero);
    }

    public Task FinishTopAsync() => Focused.Top is { } top
        ? Leave(top.Token, activity => LeaveRules.Finish(Focused.Stacks, activity, "unhandled-back"))
        : Task.CompletedTask;

    public async Task BootHomeAsync()
    {
        _root.StartHome = RestartHome;
        StartHome(_root.Default, TriagedMissing, Uids.Root);
        _root.Reconcile();
        // WhenAll would go on in the thread pool, and the device would look settled in the middle of its boot.
        foreach (var launch in _root.All.Select(supervisor => supervisor.Launches.Current).OfType<Task>().ToArray())
            await launch;
    }

    public Task GoHomeAsync()
    {
        if (Focused.Sleeping)
            return Task.CompletedTask;
        _starter.Background.EndGrace();
        StartHome(_root.Default, IntentFlags.ActivityResetTaskIfNeeded, Uids.System);
        return Task.CompletedTask;
    }

    public Task SetSleepingAsync(bool sleeping)
    {
        _root.SetSleeping(sleeping);
        return Task.CompletedTask;
    }

    public Task<Blob<ImmutableArray<TaskView>>> GetTasksAsync() => Task.FromResult(new Blob<ImmutableArray<TaskView>>(
    [
        .. from user in Binder.RequestedUser is null ? [Users.Current] : CallingUsers
           from supervisor in _root.Of(user)
           from task in supervisor.Stacks.Tasks
           let activities = task.Activities.Reverse().Select(activity => supervisor.Find(activity.Token)!.View)
           select new TaskView(task.Id, task.IsHome, task.Affinity, [.. activities])
               { Display = supervisor.Display, User = user },
    ]));

    public Task<ActivityView?> GetTopActivityAsync() => Task.FromResult(Focused.Top?.View);

    public async Task<ActivityView?> WaitForTopAsync()
    {
        if (Focused.Launches.Current is { } launch)
            await launch;
        return Focused.Top?.View;
    }

    public Task<RecentView[]> GetRecentsAsync() => Task.FromResult<RecentView[]>(
    [
        .. Focused.Recents.Shown(Focused.Stacks.Front?.Id).Select(entry => _root.WithTask(entry.Id)?.Stacks[entry.Id] is { } task
            ? new RecentView(task.Id, task.Base.Intent, task.Top.Info.Name, task.Activities.Count)
            : new RecentView(entry.Id, entry.Base.Intent, null, 0)),
    ]);

    public Task OpenRecentAsync(int taskId)
    {
        var entry = RecentEntry(taskId);
        if (_root.WithTask(taskId) is { } supervisor && supervisor.Stacks[taskId] is var task)
        {
            var change = LeaveRules.OpenFromRecents(supervisor.Stacks, task);
            _root.Focus(supervisor);
            Log.Event("am_task_to_front", Uids.User(task.Base.Uid), taskId);
            Focused.Explain(change.Reasons);
            Focused.ApplyUserSwitch(change);
            return Task.CompletedTask;
        }
        _root.Default.Rearrange(LeaveRules.HomeToFront(_root.Default.Stacks));
        var intent = entry.Base.Intent.WithFlags(IntentFlags.ActivityLaunchedFromHistory);
        if (_starter.Start(new StartRequest(intent), Process.AsCaller, _root.CurrentUser, entry) >= 0)
            return Task.CompletedTask;
        _root.Reconcile();
        throw new InvalidOperationException($"task {taskId} cannot start again: {intent.Component} is gone or disabled");
    }

    public Task RemoveTaskAsync(int taskId)
    {
        var entry = RecentEntry(taskId);
        Focused.Recents = Focused.Recents.Without(other => other.Id == taskId);
        if (_root.WithTask(taskId) is { } supervisor)
        {
            var change = LeaveRules.RemoveTask(supervisor.Stacks, supervisor.Stacks[taskId]);
            supervisor.Explain(change.Reasons);
            supervisor.Apply(change);
        }
        Services.Publish(new TaskRemoved(entry.Base.Info.Name.Package, entry.Base.Uid, entry.Base.Intent));
        return Task.CompletedTask;
    }

    public Task<Configuration[]> GetConfigurationsAsync() =>
        Task.FromResult<Configuration[]>([_root.RequestedConfiguration, _root.Configuration]);

    public Task UpdateConfigurationAsync(Configuration requested)
    {
        EnforceShellOrSystem("updateConfiguration()", "CHANGE_CONFIGURATION");
        _root.Default.SetConfiguration(requested);
        return Task.CompletedTask;
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => Task.FromResult(new Blob<string>(arguments switch
    {
        [] or ["activities"] => ActivityDump.Activities(_root),
        ["recents"] => ActivityDump.Recents(_root),
        ["top"] => ActivityDump.Top(_root),
        _ => throw new ArgumentException($"'{string.Join(' ', arguments)}' is not modelled. Sections: activities, recents, top"),
    }));

    private TaskRecord RecentEntry(int taskId) =>
        Focused.Recents.Shown(Focused.Stacks.Front?.Id).FirstOrDefault(entry => entry.Id == taskId)
        ?? throw new ArgumentException($"task {taskId} is not in Recents");

    /// <summary>A home screen that finishes or crashes as it starts would otherwise restart with no time passing.</summary>
    private void RestartHome(ActivitySupervisor supervisor)
    {
        // A user that is switched to gets its Home as soon as it is unlocked.
        if (supervisor.Packages.Find(SystemPackages.Android)?.UserState != UserState.Unlocked)
            return;
        var period = TimeSpan.FromSeconds(1);
        var (since, count) = supervisor.HomeStarts;
        supervisor.HomeStarts = Clock.Uptime - since < period ? (since, count + 1) : (Clock.Uptime, 1);
        if (supervisor.HomeStarts.Count <= HomeStartsPerInstant)
            StartHome(supervisor, TriagedMissing, Uids.Root);
        else if (supervisor.HomeStarts.Count == HomeStartsPerInstant + 1)
            After(period, supervisor.Reconcile);
    }

    /// <summary>Android 10 keeps its default home when another is installed, and never shows the chooser for it.</summary>
    private void StartHome(ActivitySupervisor supervisor, IntentFlags flags, int uid)
    {
        var (intent, packages) = (Launcher.HomeIntent.WithFlags(flags), supervisor.Packages);
        if (Services.Mode.IsLowLevelFactoryTest && BootWarnings.FactoryTest(packages) is { IsSystem: true } test)
            intent = BootWarnings.FactoryTestIntent with { Flags = intent.Flags, Component = test.Component.Name };
        var choice = IntentResolver.ChooseActivity(packages, intent, _starter.Preferences.GetValueOrDefault(supervisor.User, []));
        var home = (choice.Chosen ?? choice.Candidates.OrderByDescending(each => each.IsSystem).FirstOrDefault())?.Component.Name;
        if (supervisor.Display != DisplayInfo.Default)
        {
            intent = new Intent(Intent.ActionMain) { Flags = intent.Flags }.WithCategory(Launcher.SecondaryHome);
            home = SecondaryHome(packages, intent, home?.Package) ?? SecondaryHome(packages, intent, SystemPackages.Home);
        }
        var request = new StartRequest(intent with { Component = home }) { Display = supervisor.Display };
        if (home is not null)
            _starter.Start(request, new CallingIdentity(uid, 0), supervisor.User);
        else
            Log.Error(ActivitySupervisor.Tag, $"No home screen found for {intent with { Flags = Launcher.HomeIntent.Flags }}");
        if (home is null && uid == Uids.System)
            supervisor.Explain(["Home was pressed", "Nothing was started: no enabled activity has category HOME"]);
    }

    /// <summary>It needs an instance on each display, so it cannot be one of which there is only one.</summary>
    private static ComponentName? SecondaryHome(PackageIndex packages, Intent intent, string? package) => package is null
        ? null
        : IntentResolver.Query(packages, ComponentKind.Activity, intent with { Package = package }, defaultOnly: false)
            .FirstOrDefault(match => match.Component is ActivityInfo { LaunchMode: < LaunchMode.SingleTask })?.Component.Name;
}
