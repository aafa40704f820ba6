using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Providers;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities;

/// <summary>The activity task manager (ATMS). This part takes the apps' calls and the other services' news.</summary>
internal sealed partial class ActivityTaskManagerService(SystemContext system) : SystemService(system), IActivityTaskManager
{
    private ActivitySupervisor _supervisor = null!;
    private ActivityStarter _starter = null!;
    private bool _backKeepsLauncherRoot;

    /// <summary>What is to be said of the Back press that the coming finish follows from.</summary>
    private (int Token, ImmutableArray<string> Reasons) _back;

    private TaskStacks Stacks => _supervisor.Stacks;

    public override async Task OnStartAsync()
    {
        _supervisor = new ActivitySupervisor(Thread, Services, () => Packages);
        var grace = Kernel.Settings.GetTimeSpan("activities.background-start-grace");
        var uriGrants = new ActivityUriGrants(Process, Services[ServiceTable.UriGrants]);
        _supervisor.Forgotten = uriGrants.OnGone;
        _starter = new(_supervisor, Services.PackageManager, Log, new BackgroundStarts(Clock, grace)) { UriGrants = uriGrants };
        _backKeepsLauncherRoot = Kernel.Settings.GetBoolean("activities.back-keeps-launcher-root");
        await PublishAsync<IActivityTaskManager>();
        await PublishAsync<IActivityTaskShell>();
    }

    public async Task<StartResult> StartActivityAsync(StartRequest request)
    {
        await _starter.UriGrants.PrepareAsync(request.Intent);
        return _starter.Start(request, Binder.Caller);
    }

    public async Task FinishActivityAsync(int token, int resultCode, Intent? resultData)
    {
        await _starter.UriGrants.PrepareAsync(resultData);
        if (Stacks.Activity(token) is { ResultTo: { } target } source
            && _supervisor.Find(target.Token) is { Finishing: false } waiting)
            _starter.UriGrants.Grant(Packages, source.Uid, resultData, waiting);
        await Leave(token, activity => LeaveRules.Finish(Stacks, activity), resultCode, resultData);
    }

    public Task FinishActivityAffinityAsync(int token) => Leave(token, activity => LeaveRules.FinishAffinity(Stacks, activity));

    public async Task<bool> MoveTaskToBackAsync(int token)
    {
        var moves = Stacks.TaskOf(token) is { IsHome: false };
        if (moves)
            await Leave(token, _ => LeaveRules.MoveToBack(Stacks, Stacks.TaskOf(token)!));
        return moves;
    }

    public async Task<bool> OnBackPressedAsync(int token)
    {
        if (Stacks.Activity(token) is not { } activity || Stacks.TaskOf(token) is not { } task
            || task is { IsHome: true, Activities.Count: 1 })
            return false;
        var isLauncherRoot = _supervisor.Find(token)!.LaunchedFromHome && LeaveRules.IsLauncherRoot(task, activity);
        _back = (token, !isLauncherRoot ? ["Back was pressed"] : _backKeepsLauncherRoot
            ? [$"Back was pressed on {activity.Label}, the root that its icon started, which Android 12 and later keep"]
            : ["Back was pressed. Android 12 and later would keep this root (android.activities.back-keeps-launcher-root)"]);
        return !(isLauncherRoot && _backKeepsLauncherRoot && await MoveTaskToBackAsync(token));
    }

    public void ActivityResumed(int token) => Report(token, ActivitySupervisor.OnResumed);

    public void ActivityIdle(int token) => Report(token, record =>
    {
        _supervisor.OnIdle(record);
        if (record == _supervisor.Resumed)
            _homeStarts = default;
    });

    public void ActivityPaused(int token) => Report(token, _supervisor.OnPaused);

    public Task ActivityStoppedAsync(int token, Bundle? savedState)
    {
        Report(token, record => _supervisor.OnStopped(record, savedState));
        return Task.CompletedTask;
    }

    public void ActivityDestroyed(int token) => Report(token, _supervisor.OnDestroyed);

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case PackagesChanged changed:
                (_starter.Packages, _starter.Preferred) = (changed.Index, changed.Preferred);
                if (changed.Before is { } before)
                    OnPackageChanged(before, changed.After);
                break;
            case IProcessEvent news:
                _supervisor.OnProcessEvent(news);
                if (news is PackageForceStopped { Reason: PackageDataCleared.StopReason } cleared)
                    _supervisor.Recents = _supervisor.Recents.Without(task => task.Base.Info.Name.Package == cleared.Package);
                _supervisor.Reconcile();
                break;
        }
    }

    private void OnPackageChanged(InstalledPackage before, InstalledPackage? after)
    {
        if (after is null || !after.IsEnabled)
            _supervisor.Recents = _supervisor.Recents.Without(task => task.Base.Info.Name.Package == before.Name);
        if (after is null || !ReferenceEquals(before.Info, after.Info))
            return;
        // Removal and replacement end in a force stop. Here, what was disabled goes and translucency is looked at again.
        var disabled = Stacks.TasksOf(after.Uid).SelectMany(task => task.Activities)
            .Where(activity => activity.Info.Name.Package == after.Name && !after.IsComponentEnabled(activity.Info));
        _supervisor.Apply(new TaskChange(Stacks).Finish([.. disabled], "disabled-package"));
    }

    private Task Leave(
        int token, Func<StackedActivity, TaskChange> rule, int resultCode = ActivityResult.Canceled, Intent? resultData = null)
    {
        if (Stacks.Activity(token) is not { } activity)
            return Task.CompletedTask;
        var change = rule(activity);
        var back = _back.Token == token ? _back.Reasons : [];
        _supervisor.Explain([.. back, .. change.Reasons], append: back.IsEmpty && _starter.HasJustStarted(token));
        _back = default;
        _starter.Background.NoteActive(activity.Uid);
        _supervisor.Apply(change, resultCode, resultData);
        return Task.CompletedTask;
    }

    /// <summary>A report from a process that has since been given up changes nothing.</summary>
    private void Report(int token, Action<ActivityRecord> apply)
    {
        if (_supervisor.Find(token) is not { Process: { } process } record || !IsFrom(process))
            return;
        apply(record);
        _supervisor.Reconcile();
    }

    /// <summary>A oneway call has no pid, but its sender is the process's actor or one of its loopers.</summary>
    private static bool IsFrom(AppProcess process) =>
        Context.Sender.Equals(process.Thread) || Context.Sender.Path.Parent.Equals(process.Thread.Path);
}
