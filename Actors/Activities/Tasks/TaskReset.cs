using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>What RESET_TASK_IF_NEEDED does, which every tap on an icon carries. A task's root is never touched.</summary>
internal static class TaskReset
{
    private const string Prefix = "With RESET_TASK_IF_NEEDED: ";

    /// <summary>Call with the task already in front.</summary>
    public static TaskChange Reset(TaskChange change, int taskId, StackedActivity started)
    {
        var task = change.Stacks[taskId];
        var clears = started.Info.ClearTaskOnLaunch ? $"{started.Label} has clearTaskOnLaunch" : null;
        change = change.BecauseIf(task.Activities.Count > 1 && task.Base.Info.AlwaysRetainTaskState,
            $"{task.Base.Label} has alwaysRetainTaskState, which has no effect: Android no longer clears a task for being idle");
        var (tidied, leaving) = Tidy(change, task, clears);
        change = tidied;
        var slot = change.Stacks[taskId].Activities.Count;
        var others = task.Affinity is null ? [] : change.Stacks.TasksOf(task.Base.Uid).Where(other => other.Id != taskId);
        foreach (var other in others)
            change = Collect(change, other, task, slot, clears);
        return leaving.Aggregate(change, SendAway);
    }

    /// <summary>Finishes what does not survive a reset, and lists what belongs in another task.</summary>
    private static (TaskChange, ImmutableList<StackedActivity>) Tidy(TaskChange change, TaskRecord task, string? clears)
    {
        var leaving = ImmutableList<StackedActivity>.Empty;
        // An activity that owes a result shares the fate of the one below it.
        var chain = new List<StackedActivity>();
        for (var i = task.Activities.Count - 1; i > 0; i--)
        {
            var activity = task.Activities[i];
            // NEW_DOCUMENT has the bit of the older CLEAR_WHEN_TASK_RESET, and keeps that meaning above a task's root.
            if (activity.Intent.Has(IntentFlags.ActivityNewDocument))
            {
                var cause = $"{activity.Label} was started with NEW_DOCUMENT, which is also CLEAR_WHEN_TASK_RESET";
                change = Finish(change, task.Activities.Skip(i), "clearWhenTaskReset", cause);
            }
            else if (!activity.Info.FinishOnTaskLaunch && activity.ResultTo is not null)
            {
                chain.Add(activity);
            }
            else if (activity.Info is { FinishOnTaskLaunch: false, AllowTaskReparenting: true, TaskAffinity: { } affinity }
                && (affinity != task.Affinity || activity.Uid != task.Base.Uid))
            {
                leaving = leaving.Add(activity);
            }
            else
            {
                if (FinishCause(activity, clears) is { } cause)
                    change = Finish(change, chain.Append(activity), "reset-task", cause);
                chain.Clear();
            }
        }
        return (change, leaving);
    }

    /// <summary>Takes from another task the activities that would rather be in the one that is reset.</summary>
    private static TaskChange Collect(TaskChange change, TaskRecord other, TaskRecord home, int slot, string? clears)
    {
        var chain = new List<StackedActivity>();
        foreach (var activity in other.Activities.Skip(1).Reverse())
        {
            if (activity.ResultTo is not null)
                chain.Insert(0, activity);
            if (activity.ResultTo is not null || !activity.Info.AllowTaskReparenting
                || (activity.Info.TaskAffinity, activity.Uid) != (home.Affinity, home.Base.Uid))
            {
                continue;
            }
            chain.Insert(0, activity);
            var moved = $"{Prefix}{activity.Label} has allowTaskReparenting and the taskAffinity of task {home.Id}, "
                + $"so it moved there from task {other.Id}";
            change = FinishCause(activity, clears) is { } cause
                ? Finish(change, chain, "move-affinity", cause)
                : Adopt(change.Because(moved), chain, home.Id, slot);
            chain.Clear();
        }
        return change;
    }

    private static TaskChange Adopt(TaskChange change, List<StackedActivity> chain, int taskId, int slot)
    {
        var stacks = chain.Aggregate(change.Stacks, (rest, activity) => rest.Without(activity.Token));
        var task = stacks[taskId];
        slot = Math.Min(slot, task.Activities.Count);
        change = change with { Stacks = stacks.Put(task.With(task.Activities.InsertRange(slot, chain))) };
        // A singleTop activity that lands on one of its own kind takes its place.
        var below = task.Activities[slot - 1];
        return chain[0].Info.LaunchMode == LaunchMode.SingleTop && below.Info.Name == chain[0].Info.Name
            ? change.Finish([below], "replace").Because($"{below.HasMode}, so the instance that moved in replaced the other")
            : change;
    }

    private static TaskChange SendAway(TaskChange change, StackedActivity activity)
    {
        if (change.Stacks.TaskOf(activity.Token) is not { } from)
            return change;
        var stacks = change.Stacks.Without(activity.Token);
        var affinity = activity.Info.TaskAffinity;
        stacks = stacks.Rearmost is { } rearmost && (rearmost.Affinity, rearmost.Base.Uid) == (affinity, activity.Uid)
            ? stacks.Put(rearmost.With(rearmost.Activities.Insert(0, activity)))
            : stacks.PutAtBack(new TaskRecord(stacks.NextTaskId, false, activity, affinity, [activity]));
        var to = stacks.TaskOf(activity.Token)!.Id;
        return (change with { Stacks = stacks, Adopters = change.Adopters.Add(to) }).Because(
            $"{Prefix}{activity.Label} has allowTaskReparenting and the taskAffinity {affinity}, "
            + $"so it left task {from.Id} for task {to}, behind all others");
    }

    private static string? FinishCause(StackedActivity activity, string? clears) =>
        activity.Info.FinishOnTaskLaunch ? $"{activity.Label} has finishOnTaskLaunch" : clears;

    private static TaskChange Finish(
        TaskChange change, IEnumerable<StackedActivity> activities, string logReason, string cause) =>
        activities.Where(activity => change.Stacks.TaskOf(activity.Token) is not null).ToArray() is { Length: > 0 } present
            ? change.Finish(present, logReason).Because($"{Prefix}{cause}, so {Wording.NamesWere(present)} finished")
            : change;
}
