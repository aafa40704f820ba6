using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>What a start does inside an existing task: add an instance, hand one the intent, or neither.</summary>
internal sealed record TaskPlacement(TaskChange Change, bool Adds, StackedActivity? NewIntentFor = null)
{
    /// <summary>The first rule that applies decides. So CLEAR_TASK beats CLEAR_TOP, which beats REORDER_TO_FRONT.</summary>
    /// <param name="change">The start's effects so far.</param>
    /// <param name="task">The task.</param>
    /// <param name="activity">The record that the start would create.</param>
    /// <param name="found">The task was searched for, and is not simply the caller's.</param>
    /// <param name="wasReset">The task has just been reset.</param>
    public static TaskPlacement Decide(TaskChange change, TaskRecord task, StackedActivity activity, bool found, bool wasReset)
    {
        var intent = activity.Intent;
        if (intent.Has(ActivityNewTask | ActivityClearTask))
        {
            change = change.Finish(task.Activities, "clear-task-all");
            return Add(change, $"With CLEAR_TASK, {Wording.NamesWere(task.Activities)} finished");
        }
        if (ClearTopCause(activity) is { } cause)
        {
            change = change.BecauseIf(intent.Has(ActivityReorderToFront), "REORDER_TO_FRONT gives way to the next rule");
            return ClearTop(change, task, activity, cause);
        }
        if (intent.Has(ActivityReorderToFront))
            return Reorder(change, task, activity);
        if (task.Base.IsSameActivity(activity))
            return RepeatOfBase(change, task, activity, found);
        var onlyShown = $"With RESET_TASK_IF_NEEDED an existing task is only shown: {activity.Label} was not started";
        return new(change.BecauseIf(wasReset, onlyShown), Adds: !wasReset);
    }

    public static string? SingleTopCause(StackedActivity activity) =>
        activity.Info.LaunchMode == LaunchMode.SingleTop ? activity.HasMode
        : activity.Intent.Has(ActivitySingleTop) ? "The intent has SINGLE_TOP"
        : null;

    private static bool ReopensDocument(StackedActivity activity) =>
        activity.Intent.Has(ActivityNewDocument) && !activity.Intent.Has(ActivityMultipleTask);

    private static string? ClearTopCause(StackedActivity activity) =>
        activity.Info.LaunchMode >= LaunchMode.SingleTask ? activity.HasMode
        : activity.Intent.Has(ActivityClearTop) ? "The intent has CLEAR_TOP"
        : ReopensDocument(activity) ? "NEW_DOCUMENT without MULTIPLE_TASK reopens the document"
        : null;

    private static TaskPlacement ClearTop(TaskChange change, TaskRecord task, StackedActivity activity, string cause)
    {
        var index = task.Activities.FindLastIndex(activity.IsSameActivity);
        if (index < 0)
            return Add(change, $"{cause}, but task {task.Id} has no {activity.Label} to go back to");
        var (existing, above) = (task.Activities[index], task.Activities.Skip(index + 1).ToArray());
        change = change.Finish(above, "clear-task-stack").Because(above.Length == 0
            ? $"{cause}, and {existing.Label} is on top of task {task.Id}"
            : $"{cause}: {Wording.NamesWere(above)} above {existing.Label} and {(above.Length == 1 ? "was" : "were")} finished");

        if (existing.Info.LaunchMode >= LaunchMode.SingleTask || ReopensDocument(activity))
            return Deliver(change, existing);
        return SingleTopCause(activity) is { } kept
            ? Deliver(change.Because($"{kept}, so the instance is kept"), existing)
            : Add(change.Finish([existing], "clear-task-top"),
                $"{existing.HasMode} and the intent has no SINGLE_TOP, so it was finished too");
    }

    private static TaskPlacement Reorder(TaskChange change, TaskRecord task, StackedActivity activity)
    {
        if (task.Activities.FindLast(activity.IsSameActivity) is not { } existing)
            return Add(change, $"The intent has REORDER_TO_FRONT, but task {task.Id} has no {activity.Label}");
        change = change.Put(task.With(task.Activities.RemoveAt(task.IndexOf(existing.Token)).Add(existing)));
        return Deliver(change.Because($"With REORDER_TO_FRONT, {existing.Label} moved to the top of task {task.Id}"), existing);
    }

    /// <summary>This is why an icon returns to an app as it was left, and why it does not if a link began the task.</summary>
    private static TaskPlacement RepeatOfBase(TaskChange change, TaskRecord task, StackedActivity activity, bool found)
    {
        if (SingleTopCause(activity) is { } cause && task.Top.IsSameActivity(activity) && activity.ResultTo is null)
            return Deliver(change.Because($"{cause}, and {activity.Label} is on top of task {task.Id}"), task.Top);
        if (!found)
            return new(change, true);
        return task.HasSameIntent(activity)
            ? new(change.Because($"The intent equals the one that began task {task.Id}, so the task is shown as it was left: "
                + "nothing was started and no onNewIntent was called"), false)
            : Add(change, $"The intent differs from the one that began task {task.Id} in its action, data, type or categories");
    }

    private static TaskPlacement Add(TaskChange change, string reason) => new(change.Because(reason), true);

    private static TaskPlacement Deliver(TaskChange change, StackedActivity existing) =>
        new(change.Because($"{existing.Label} got onNewIntent"), false, existing);
}
