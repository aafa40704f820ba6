using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Providers;
using AndroidActors.Actors.SystemServices.Firewall;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Activities;

/// <summary>The activity task manager (ATMS). This part takes the apps' calls and the other services' news.</summary>
internal sealed partial class ActivityTaskManagerService(SystemContext system) : SystemService(system), IActivityTaskManager
{
    private ActivityRoot _root = null!;
    private ActivityStarter _starter = null!;
    private bool _backKeepsLauncherRoot;

    /// <summary>What is to be said of the Back press that the coming finish follows from.</summary>
    private (int Token, ImmutableArray<string> Reasons) _back;

    /// <summary>The current user's share of the display that has the focus.</summary>
    private ActivitySupervisor Focused => _root.Focused;

    public override async Task OnStartAsync()
    {
        _root = new ActivityRoot(Thread, Services, PackagesOfUser);
        var grace = Kernel.Settings.GetTimeSpan("activities.background-start-grace");
        var uriGrants = new ActivityUriGrants(Process, Services[ServiceTable.UriGrants]);
        _root.Forgotten = uriGrants.OnGone;
        _starter = new(_root, Services.PackageManager, Log, new BackgroundStarts(Clock, grace)) { UriGrants = uriGrants };
        _backKeepsLauncherRoot = Kernel.Settings.GetBoolean("activities.back-keeps-launcher-root");
        await PublishAsync<IActivityTaskManager>();
        await PublishAsync<IActivityTaskShell>();
    }

    public async Task<StartResult> StartActivityAsync(StartRequest request)
    {
        await _starter.UriGrants.PrepareAsync(request.Intent);
        return _starter.Start(request, Binder.Caller, CallingUser);
    }

    public async Task FinishActivityAsync(int token, int resultCode, Intent? resultData)
    {
        await _starter.UriGrants.PrepareAsync(resultData);
        if (StacksOf(token).Activity(token) is { ResultTo: { } target } source
            && _root.Holding(target.Token)?.Find(target.Token) is { Finishing: false } waiting)
            _starter.UriGrants.Grant(Packages, source.Uid, resultData, waiting);
        await Leave(token, activity => LeaveRules.Finish(StacksOf(token), activity), resultCode, resultData);
    }

    public Task FinishActivityAffinityAsync(int token) =>
        Leave(token, activity => LeaveRules.FinishAffinity(StacksOf(token), activity));

    public async Task<bool> MoveTaskToBackAsync(int token)
    {
        var moves = StacksOf(token).TaskOf(token) is { IsHome: false };
        if (moves)
            await Leave(token, _ => LeaveRules.MoveToBack(StacksOf(token), StacksOf(token).TaskOf(token)!));
        return moves;
    }

    public async Task<bool> OnBackPressedAsync(int token)
    {
        if (StacksOf(token).Activity(token) is not { } activity || StacksOf(token).TaskOf(token) is not { } task
            || task is { IsHome: true, Activities.Count: 1 })
            return false;
        var isLauncherRoot = _root.Holding(token)!.Find(token)!.LaunchedFromHome && LeaveRules.IsLauncherRoot(task, activity);
        _back = (token, !isLauncherRoot ? ["Back was pressed"] : _backKeepsLauncherRoot
            ? [$"Back was pressed on {activity.Label}, the root that its icon started, which Android 12 and later keep"]
            : ["Back was pressed. Android 12 and later would keep this root (android.activities.back-keeps-launcher-root)"]);
        return !(isLauncherRoot && _backKeepsLauncherRoot && await MoveTaskToBackAsync(token));
    }

    public void ActivityResumed(int token) => Report(token, (_, record) => ActivitySupervisor.OnResumed(record));

    public void ActivityIdle(int token) => Report(token, (supervisor, record) =>
    {
        supervisor.OnIdle(record);
        if (record == supervisor.Resumed)
            supervisor.HomeStarts = default;
    });

    public void ActivityPaused(int token) => Report(token, (supervisor, record) => supervisor.OnPaused(record));

    public Task ActivityStoppedAsync(int token, Bundle? savedState)
    {
        Report(token, (supervisor, record) => supervisor.OnStopped(record, savedState));
        return Task.CompletedTask;
    }

    public void ActivityDestroyed(int token) => Report(token, (supervisor, record) => supervisor.OnDestroyed(record));

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case PackagesChanged changed:
                _starter.Preferences[changed.User] = changed.Preferred;
                if (changed.Before is { } before)
                    OnPackageChanged(before, changed.After);
                else if (changed.User != UserIds.System)
                    _root.Reconcile();
                break;
            case UserTable users:
                Array.ForEach([.. _starter.Preferences.Keys.Except(users.Ids)], gone => _starter.Preferences.Remove(gone));
                _root.SetUsers(users);
                break;
            case FirewallRules rules:
                _starter.Firewall = rules;
                break;
            case DisplaysChanged(var displays):
                _root.SetDisplays(displays);
                break;
            case IProcessEvent news:
                foreach (var supervisor in _root.All)
                    supervisor.OnProcessEvent(news);
                if (news is PackageForceStopped stop)
                    OnForceStopped(stop);
                _root.Reconcile();
                break;
        }
    }

    private TaskStacks StacksOf(int token) => _root.Holding(token)?.Stacks ?? TaskStacks.Empty;

    private Task Leave(
        int token, Func<StackedActivity, TaskChange> rule, int resultCode = ActivityResult.Canceled, Intent? resultData = null)
    {
        if (_root.Holding(token) is not { } supervisor || supervisor.Stacks.Activity(token) is not { } activity)
            return Task.CompletedTask;
        var change = rule(activity);
        var back = _back.Token == token ? _back.Reasons : [];
        supervisor.Explain([.. back, .. change.Reasons], append: back.IsEmpty && _starter.HasJustStarted(token));
        _back = default;
        _starter.Background.NoteActive(activity.Uid);
        supervisor.Apply(change, resultCode, resultData);
        return Task.CompletedTask;
    }

    /// <summary>A report from a process that has since been given up changes nothing.</summary>
    private void Report(int token, Action<ActivitySupervisor, ActivityRecord> apply)
    {
        if (_root.Holding(token) is not { } supervisor || supervisor.Find(token) is not { Process: { } process } record
            || !IsFrom(process))
            return;
        apply(supervisor, record);
        supervisor.Reconcile();
    }

    /// <summary>A oneway call has no pid, but its sender is the process's actor or one of its loopers.</summary>
    private static bool IsFrom(AppProcess process) =>
        Context.Sender.Equals(process.Thread) || Context.Sender.Path.Parent.Equals(process.Thread.Path);
}
