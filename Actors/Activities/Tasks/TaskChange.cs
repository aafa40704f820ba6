namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>What a task rule decides: the stacks afterwards, the activities that it finished, and why.</summary>
internal sealed record TaskChange(TaskStacks Stacks)
{
    public ImmutableList<Finished> Finished { get; init; } = [];

    public ImmutableList<string> Reasons { get; init; } = [];

    /// <summary>The tasks that a reset sent activities to. They enter Recents without having been in front.</summary>
    public ImmutableList<int> Adopters { get; init; } = [];

    public TaskChange Because(string reason) => this with { Reasons = Reasons.Add(reason) };

    public TaskChange BecauseIf(bool applies, string reason) => applies ? Because(reason) : this;

    public TaskChange Put(TaskRecord task) => this with { Stacks = Stacks.Put(task) };

    /// <summary>Takes activities off their tasks. The reason is the one that Android's event log gives.</summary>
    public TaskChange Finish(IEnumerable<StackedActivity> activities, string logReason) =>
        activities.Aggregate(this, (change, activity) => change.Finish(activity.Token, logReason));

    private TaskChange Finish(int token, string logReason) => Stacks.TaskOf(token) is { } task
        ? this with { Stacks = Stacks.Without(token), Finished = Finished.Add(new(Stacks.Activity(token)!, task, logReason)) }
        : this;
}

/// <summary>An activity that has left its task, and the task as it was just before.</summary>
internal sealed record Finished(StackedActivity Activity, TaskRecord Task, string LogReason);
