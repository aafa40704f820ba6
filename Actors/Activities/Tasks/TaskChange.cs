namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>What a task rule decides: the stacks afterwards, the activities that it finished, and why.</summary>
internal sealed record TaskChange(TaskStacks Stacks)
{
    public ImmutableList<Finished> Finished { get; init; } = [];

    public ImmutableList<string> Reasons { get; init; } = [];

    public TaskChange Because(string reason) => this with { Reasons = Reasons.Add(reason) };

    public TaskChange Put(TaskRecord task) => this with { Stacks = Stacks.Put(task) };

    /// <summary>Takes activities off their tasks. The reason is the one that Android's event log gives.</summary>
    public TaskChange Finish(IEnumerable<StackedActivity> activities, string logReason) => activities.Aggregate(this, (change, activity) =>
        change.Stacks.TaskOf(activity.Token) is { } task
            ? change with { Stacks = change.Stacks.Without(activity.Token), Finished = change.Finished.Add(new(activity, task.Id, logReason)) }
            : change);

    /// <summary>"A was", or "A, B and C were".</summary>
    public static string NamesWere(IEnumerable<StackedActivity> activities) => activities.Select(activity => activity.Label).ToArray() switch
    {
        [var only] => $"{only} was",
        var names => $"{string.Join(", ", names[..^1])} and {names[^1]} were",
    };
}

internal sealed record Finished(StackedActivity Activity, int TaskId, string LogReason);
