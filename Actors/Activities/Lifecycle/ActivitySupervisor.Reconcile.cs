using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;
using static AndroidActors.Messages.Activities.ActivityState;

namespace AndroidActors.Actors.Activities.Lifecycle;

// The order of every switch: pause the old activity, show the new one, and stop the old one only when the new one is idle.
internal sealed partial class ActivitySupervisor
{
    /// <summary>Hidden or finishing, and waiting for the top activity to go idle.</summary>
    private readonly List<ActivityRecord> _stopping = [];

    /// <summary>noHistory activities that stopped as the screen went off. They finish when another activity resumes.</summary>
    private readonly List<ActivityRecord> _noHistoryAsleep = [];
    private List<ActivityRecord> _visible = [];
    private ActivityRecord? _pausing;
    private ActivityRecord? _asleep;
    private IDisposable? _idleTimeout;
    private bool _userLeaving;

    /// <summary>The home screen ended while it was in front, and is not to give way to the task behind it.</summary>
    private bool _homeIsLost;

    public bool Sleeping => _root.Sleeping;

    /// <summary>The screen went off or on, or the top activity has had its one resume in the dark.</summary>
    public void NoteSleep()
    {
        _asleep = Sleeping ? Top : null;
        _hosts.Touch(Top);
    }

    /// <summary>Takes the next step that nothing is waiting on. Every report and timeout calls it again.</summary>
    public void Reconcile()
    {
        if (IsShown && (_homeIsLost || Stacks.Front is null) && _pausing is null && Resumed is null)
        {
            _homeIsLost = false;
            _root.StartHome?.Invoke(this);
        }
        // While the screen is off, a new top activity still resumes once before it is put to sleep.
        List<ActivityRecord> visible = !IsShown || (Sleeping && Top == _asleep)
            ? []
            : [.. Stacks.Visible(IsTranslucent).Select(activity => _records[activity.Token])];
        visible.RemoveAll(IsEvacuating);
        var top = visible.Count > 0 && visible[0] == Top ? visible[0] : null;
        if (Resumed is { } resumed && resumed != top)
            Pause(resumed);
        if (_pausing is null)
            Show(visible, top);
        Publish();
    }

    private void Show(List<ActivityRecord> visible, ActivityRecord? top)
    {
        foreach (var hidden in _visible.Except(visible))
        {
            hidden.Visible = false;
            _hosts.Touch(hidden);
            if (hidden is { State: Paused or Started, Process: not null } && !_stopping.Contains(hidden))
                _stopping.Add(hidden);
        }
        _visible = visible;
        var (requested, deciding) = (_root.RequestedConfiguration, visible.Count > 0 ? visible : Top is null ? [] : [Top]);
        // Only the default display turns.
        Configuration = Display != DisplayInfo.Default && _root.FindDisplay(Display) is { } display
            ? requested with { Landscape = display.Width > display.Height }
            : LifecycleRules.InForce(requested, Configuration, deciding.Select(record => record.Info));
        if (_root.Default == this)
            _root.NoteConfiguration(Configuration);
        foreach (var record in visible)
        {
            if (!record.Visible)
                _hosts.Touch(record);
            record.Visible = true;
            _stopping.Remove(record);
            Show(record, record == top);
        }
        if (top is null || (top == Resumed && top.Idle))
            OnSettled(timedOut: false);
        else
            _idleTimeout ??= _thread.After(_timeouts.Idle, OnIdleTimeout);
        if (Sleeping && top is not null && top == Resumed)
        {
            NoteSleep();
            Reconcile();
        }
    }

    private void Show(ActivityRecord record, bool isTop)
    {
        var package = Packages.Find(record.Info.Name.Package);
        // Its package has just been removed. The force stop that follows finishes it.
        if (package is null)
            return;
        ImmutableArray<ClientItem> items;
        if (record.Process is not null)
        {
            items = Reconfigure(record, package, isTop);
        }
        else if (_hosts.Attached(record.ProcessKey) is { } process)
        {
            items = [Launch(record, package, process)];
        }
        else
        {
            Launches.Note(record, LaunchState.Cold);
            _hosts.Request(new StartProcess(record.ProcessKey, package, "activity", record.Info.Name));
            return;
        }

        var isNewInstance = items is [ClientItem.Launch or ClientItem.Relaunch];
        if (isTop && (record != Resumed || isNewInstance))
            Resume(record, items);
        else if (isNewInstance)
            Transact(record, items, Paused, LifecycleState.Paused);
        else if (record.State is Stopping or Stopped)
            Transact(record, items, Started, LifecycleState.Started);
        else if (!items.IsEmpty)
            Send(record, items);
    }

    /// <summary>The top activity is idle, or there is none: now the ones that it hid may stop.</summary>
    private void OnSettled(bool timedOut)
    {
        _idleTimeout?.Dispose();
        _idleTimeout = null;
        Launches.End(Top, timedOut);
        if (Top is { Idle: true })
            TrimRecents();
        var stopping = _stopping.ToArray();
        _stopping.Clear();
        foreach (var record in stopping)
        {
            if (record.Finishing)
                Destroy(record, record.DestroyReason);
            else
                Stop(record);
        }
    }

    private void TrimRecents()
    {
        foreach (var task in Recents.Unreachable(Stacks).ToArray())
        {
            var change = LeaveRules.Trim(Stacks, task);
            Explain(change.Reasons, append: true);
            Recents = Recents.Without(entry => entry.Id == task.Id);
            Commit(change);
        }
    }

    private bool IsTranslucent(StackedActivity activity) =>
        Packages.Find(activity.Info.Name.Package)?.StandIns.GetValueOrDefault(activity.Info.RealName.ClassName)
            ?.GetValueOrDefault(StandInKeys.Translucent) is { } told ? told == "true" : activity.Info.Translucent;

    private void Publish()
    {
        SetTopResumed(HasFocus);
        _root.Publish();
        ReportEvacuations();
    }
}
