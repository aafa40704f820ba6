using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.App;

namespace AndroidActors.Actors.Activities.Lifecycle;

// One user's share of one display: the focus, and tasks that come from another display.
internal sealed partial class ActivitySupervisor
{
    public int User { get; }

    public int Display { get; }

    public bool IsEmpty => _records.Count == 0;

    /// <summary>Its user is the current one, and its display is still there.</summary>
    public bool IsShown => User == _root.CurrentUser && _root.HasDisplay(Display);

    /// <summary>Restarts of its Home since an activity last came up whole.</summary>
    public (TimeSpan Since, int Count) HomeStarts { get; set; }

    private bool HasFocus => _root.Focused == this;

    /// <summary>Every display has a resumed activity, but only the focused one's is the top one.</summary>
    public void SetTopResumed(bool isTop)
    {
        if (Resumed is not { } resumed || resumed.IsTopResumed == isTop)
            return;
        resumed.IsTopResumed = isTop;
        Send(resumed, [new ClientItem.TopResumed(isTop)]);
    }

    /// <summary>Takes a task over, with its activities in whatever state they are. The caller reconciles both sides.</summary>
    public void Adopt(ActivitySupervisor from, TaskRecord task, bool inFront)
    {
        from.Stacks = from.Stacks.Put(task with { Activities = [] });
        Stacks = inFront ? Stacks.PutInFront(task) : Stacks.PutAtBack(task);
        foreach (var record in task.Activities.Select(activity => from._records[activity.Token]))
        {
            from._records.Remove(record.Token);
            _records[record.Token] = record;
            if (from._visible.Remove(record))
                _visible.Add(record);
            if (from._stopping.Remove(record))
                _stopping.Add(record);
            if (from._noHistoryAsleep.Remove(record))
                _noHistoryAsleep.Add(record);
            if (from._pausing == record)
                (from._pausing, _pausing) = (null, _pausing ?? record);
            if (from.Resumed != record)
                continue;
            if (Resumed is { } displaced)
                Pause(displaced);
            (from.Resumed, Resumed) = (null, record);
        }
        // With the screen off, a move wakes nothing.
        if (Sleeping)
            (from._asleep, _asleep) = (from.Top, Top);
    }
}
