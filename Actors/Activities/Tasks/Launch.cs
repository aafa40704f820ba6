using AndroidActors.Messages.Activities;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>A start that has been resolved and permitted, and now needs a place.</summary>
/// <param name="Activity">The record that it would create.</param>
/// <param name="Source">The activity that starts it; null if none does, or if that one is finishing.</param>
internal sealed record LaunchRequest(StackedActivity Activity, StackedActivity? Source)
{
    public bool SourceIsFinishing { get; init; }

    /// <summary>It is the system's start of a home screen.</summary>
    public bool IsHome { get; init; }

    /// <summary>The caller is in the background: it may add to its own tasks, but not come to the front.</summary>
    public bool FromBackground { get; init; }

    /// <summary>The task that the shell asked for.</summary>
    public TaskRecord? InTask { get; init; }

    /// <summary>The id of an emptied task in Recents that it fills again.</summary>
    public int? RecentTaskId { get; init; }
}

/// <summary>Where a start ends up.</summary>
/// <param name="Result">What the caller is told.</param>
/// <param name="Change">The stacks afterwards, and the reasons.</param>
/// <param name="Activity">The requested record, with the flags that took effect. It exists only if the result is Success.</param>
/// <param name="TaskId">The task that the start reached.</param>
internal sealed record LaunchDecision(StartResult Result, TaskChange Change, StackedActivity Activity, int TaskId)
{
    /// <summary>The existing instance that gets the intent.</summary>
    public int? NewIntentFor { get; init; }

    /// <summary>Who is told RESULT_CANCELED at once.</summary>
    public ResultTarget? Cancelled { get; init; }
}
