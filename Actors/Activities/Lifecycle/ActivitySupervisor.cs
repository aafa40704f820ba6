using Akka.Actor;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities.Lifecycle;

/// <summary>
/// Holds one user's back stacks on one display, and drives each activity towards the state that its place calls for.
/// This part applies the task rules' decisions; the others send the transactions and take in the apps' reports.
/// </summary>
internal sealed partial class ActivitySupervisor
{
    public const string Tag = "ActivityTaskManager";

    private readonly BinderThread _thread;
    private readonly SystemContext _system;
    private readonly ActivityRoot _root;
    private readonly ProcessLog _log;
    private readonly ActivityHosts _hosts;
    private readonly Dictionary<int, ActivityRecord> _records = [];
    private readonly (TimeSpan Pause, TimeSpan Stop, TimeSpan Destroy, TimeSpan Idle) _timeouts;

    public ActivitySupervisor(BinderThread thread, SystemContext system, ActivityRoot root, int user, int display)
    {
        (_thread, _system, _root, _log) = (thread, system, root, new ProcessLog(thread.Process));
        (User, Display) = (user, display);
        var settings = thread.Process.Kernel.Settings.GetConfig("activities");
        _timeouts = (settings.GetTimeSpan("pause-timeout"), settings.GetTimeSpan("stop-timeout"),
            settings.GetTimeSpan("destroy-timeout"), settings.GetTimeSpan("idle-timeout"));
        _hosts = root.Hosts;
        Launches = new LaunchTimer(thread.Process.Kernel.Clock, _log, thread.Process.Kernel.Metrics);
    }

    public TaskStacks Stacks { get; private set; } = TaskStacks.Empty;

    /// <summary>Its user's, whichever display they are on.</summary>
    public RecentTasks Recents
    {
        get => _root.RecentsOf(User);
        set => _root.SetRecents(User, value);
    }

    public PackageIndex Packages => _root.PackagesOf(User);

    public LaunchTimer Launches { get; }

    /// <summary>The activity that is resumed, or is next to be.</summary>
    public ActivityRecord? Top => Stacks.Front is { } front ? _records[front.Top.Token] : null;

    public ActivityRecord? Resumed { get; private set; }

    public ActivityRecord? Find(int token) => _records.GetValueOrDefault(token);

    public ActivityRecord[] RecordsOf(ProcessKey key) =>
        Array.FindAll(_hosts.RecordsOf(key), record => Find(record.Token) == record);

    public bool HasVisibleActivity(int uid) => _root.All.Any(each => each._visible.Exists(record => record.Uid == uid));

    public void Explain(IEnumerable<string> lines, bool append = false) =>
        _system.ActivityManager.Tell(new Explained([.. lines], append));

    /// <summary>Carries out a start. <paramref name="record"/> is kept if the start creates an activity.</summary>
    public void Apply(LaunchDecision decision, ActivityRecord record)
    {
        var (intent, taskId) = (decision.Activity.Intent, decision.TaskId);
        _userLeaving = !intent.Has(IntentFlags.ActivityNoUserAction);
        if (decision.Cancelled is { } cancelled)
            SendResult(cancelled, ActivityResult.Canceled, null);
        if (decision.Result == StartResult.Success)
        {
            if (Stacks.Find(taskId) is null)
                _log.Event("am_create_task", record.User, taskId);
            (_records[record.Token] = record).TaskId = taskId;
            _hosts.Add(record);
            LogIntent("am_create_activity", record, intent);
        }
        else if (decision.Result == StartResult.TaskToFront)
        {
            _log.Event("am_task_to_front", record.User, taskId);
        }
        if (decision.Result != StartResult.Aborted && decision.Change.Stacks.Front?.Top.Token != Resumed?.Token)
            Launches.Begin();
        Commit(decision.Change);
        if (decision.NewIntentFor is { } token)
        {
            var (recipient, item) = (_records[token], new ClientItem.NewIntent(intent));
            LogIntent("am_new_intent", recipient, intent);
            // The top activity does not have to wait until the screen is on again.
            if (recipient == _asleep && recipient.State is ActivityState.Stopping or ActivityState.Stopped)
                Deliver(recipient, item with { WhileAsleep = true }, recipient.State);
            else
                Deliver(recipient, item, ActivityState.Resumed, ActivityState.Paused);
        }
        Reconcile();
    }

    /// <summary>Carries out a change. The result goes to whoever waits for the first activity that it finishes.</summary>
    public void Apply(TaskChange change, int resultCode = ActivityResult.Canceled, Intent? resultData = null)
    {
        Commit(change, resultCode, resultData);
        Reconcile();
    }

    /// <summary>Finishes these of a uid's activities, and those of any app in these tasks. The caller reconciles.</summary>
    public StackedActivity[] FinishAll(
        int uid, Predicate<StackedActivity> ends, Predicate<TaskRecord> endsWhole, string logReason)
    {
        var doomed = Stacks.TasksOf(uid)
            .SelectMany(task => endsWhole(task) ? task.Activities : task.Activities.FindAll(ends)).ToArray();
        Commit(new TaskChange(Stacks).Finish(doomed, logReason));
        return doomed;
    }

    /// <summary>Like <see cref="Apply(TaskChange, int, Intent?)"/>, for a switch that the user made.</summary>
    public void ApplyUserSwitch(TaskChange change)
    {
        _userLeaving = true;
        if (change.Stacks.Front?.Top.Token != Resumed?.Token)
            Launches.Begin();
        Apply(change);
    }

    /// <summary>Changes the stacks as the first half of a start, which then reconciles.</summary>
    public void Rearrange(TaskStacks stacks) => Stacks = stacks;

    public void SendResult(ResultTarget target, int resultCode, Intent? data)
    {
        var result = new ClientItem.Result(new ActivityResult(target.RequestCode, resultCode, data));
        if (_root.Holding(target.Token)?.Find(target.Token) is { Finishing: false } waiting)
            Deliver(waiting, result, ActivityState.Resumed);
    }

    private void Commit(TaskChange change, int resultCode = ActivityResult.Canceled, Intent? resultData = null)
    {
        var hasNewFront = change.Stacks.Front?.Id != Stacks.Front?.Id;
        if (hasNewFront)
            _homeIsLost = Stacks.Front is { IsHome: true } home && change.Stacks.Find(home.Id) is null;
        Stacks = change.Stacks;
        foreach (var finished in change.Finished)
            _records[finished.Activity.Token].Finished = finished;
        foreach (var (activity, task, reason) in change.Finished)
        {
            var record = _records[activity.Token];
            _log.Event("am_finish_activity", record.User, record.Hash, record.TaskId = task.Id, record.Info.Name, reason);
            if (activity.ResultTo is { } target)
                SendResult(target, resultCode, resultData);
            (resultCode, resultData) = (ActivityResult.Canceled, null);
            if (Stacks.Find(task.Id) is null)
                Recents = Recents.Emptied(task.Id).Without(entry => entry.Id == task.Id && !IsInstalled(entry.Base));
            BeginFinishing(record, "finishActivityLocked");
        }
        var inUse = hasNewFront || HasFocus ? Stacks.Front : null;
        foreach (var task in change.Adopters.Select(Stacks.Find).Append(inUse).OfType<TaskRecord>())
            Recents = Recents.Touch(task);
    }

    /// <summary>A task may come to the front, and so into Recents, after its package has gone.</summary>
    private bool IsInstalled(StackedActivity activity) =>
        Packages.Find(activity.Info.Name.Package) is { IsEnabled: true } package && package.Uid == activity.Uid;

    /// <summary>Finishes activities for a reason of the system's own.</summary>
    private void Finish(IEnumerable<ActivityRecord> records, string logReason) => Commit(new TaskChange(Stacks)
        .Finish([.. records.Select(record => Stacks.Activity(record.Token)).OfType<StackedActivity>()], logReason));

    /// <summary>Sends the item now if the activity is in one of these states, and otherwise with its next resume.</summary>
    private void Deliver(ActivityRecord record, ClientItem item, params ReadOnlySpan<ActivityState> ready)
    {
        if (record.Process is not null && ready.Contains(record.State))
            Send(record, [item]);
        else
            record.Pending.Add(item);
    }

    private void Send(ActivityRecord record, ImmutableArray<ClientItem> items, LifecycleState? target = null)
    {
        var process = record.Process!;
        try
        {
            _thread.Process.ProxyOf<IApplicationThread>(process.Thread)
                .ScheduleTransaction(new ClientTransaction(record.Token, items, target));
        }
        catch (Messages.Binder.TransactionTooLargeException exception)
        {
            // Trying again in a new process would fail the same way for ever.
            _log.Error(Tag, $"Failure delivering to {record}, giving up: TransactionTooLargeException: {exception.Message}");
            record.GivenUp = true;
            _system.ActivityManager.Tell(new KillProcess(process, "scheduleTransaction failed"));
        }
    }

    private void LogIntent(string tag, ActivityRecord record, Intent intent) => _log.Event(
        tag, record.User, record.Hash, TaskIdOf(record), record.Info.Name,
        intent.Action, intent.Type, intent.Data?.ToSafeString(), (int)intent.Flags);

    /// <summary>A reset may have moved the record since its task was last noted.</summary>
    private int TaskIdOf(ActivityRecord record) => record.TaskId = Stacks.TaskOf(record.Token)?.Id ?? record.TaskId;
}
