using AndroidActors.Messages.Activities;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>A start that has been resolved and permitted, and now needs a place.</summary>
/// <param name="Activity">The record that it would create.</param>
/// <param name="Source">The activity that starts it, if one does. It may be finishing.</param>
/// <param name="SourceTask">The task that the source is in, or has just left.</param>
/// <param name="HasInstance">Whether the record with this token is running in a process.</param>
internal sealed record LaunchRequest(
    StackedActivity Activity, StackedActivity? Source, TaskRecord? SourceTask, Predicate<int> HasInstance)
{
    /// <summary>It is the system's start of a home screen.</summary>
    public bool IsHome { get; init; }

    /// <summary>The caller's uid if it is in the background, where it may add to its tasks but not come to the front.</summary>
    public int? BackgroundUid { get; init; }

    /// <summary>The task that the shell named, or an emptied one in Recents that is to be filled again.</summary>
    public TaskRecord? InTask { get; init; }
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
