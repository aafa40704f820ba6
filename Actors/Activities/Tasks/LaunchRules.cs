using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>Decides what a start does to the back stacks: its flags, then its task, then its place in that task.</summary>
internal static class LaunchRules
{
    public static LaunchDecision Decide(TaskStacks stacks, LaunchRequest request)
    {
        var (flags, asked) = (LaunchFlags.Of(request), request.Activity);
        var activity = asked with
        {
            Intent = asked.Intent with { Flags = flags.Flags },
            ResultTo = flags.CancelsResult ? null : asked.ResultTo,
        };
        request = request with { Activity = activity };
        var choice = TaskFinder.Choose(stacks, request);
        var change = new TaskChange(stacks) { Reasons = flags.Reasons }.Because(choice.Reason);

        var decision = choice.Task switch
        {
            var task when request.BackgroundUid is { } uid && task?.Activities.Exists(other => other.Uid == uid) != true =>
                Abort(change, activity),
            { Activities.IsEmpty: false } task => IntoExistingTask(change, request, task, choice.Found),
            var empty => IntoNewTask(change, request, empty),
        };
        decision = NoteIdentity(decision, stacks.Find(decision.TaskId));
        return flags.CancelsResult ? decision with { Cancelled = asked.ResultTo } : decision;
    }

    private static LaunchDecision Abort(TaskChange change, StackedActivity activity)
    {
        change = change.Because("Nothing was started: an app in the background may only add to a task that it is already in");
        return new(StartResult.Aborted, change, activity, 0) { Cancelled = activity.ResultTo };
    }

    private static LaunchDecision IntoNewTask(TaskChange change, LaunchRequest request, TaskRecord? emptied)
    {
        var activity = request.Activity;
        if (DeliverToTop(ref change, request) is { } delivered)
            return delivered;
        var task = emptied?.With([activity])
            ?? new TaskRecord(change.Stacks.NextTaskId, request.IsHome, activity, activity.Info.TaskAffinity, [activity])
            {
                OnHome = activity.Intent.Has(ActivityNewTask | ActivityTaskOnHome),
            };
        change = change.Because(
            $"{activity.Label} was created as the root of {(emptied is null ? "the new task" : "task")} {task.Id}");
        change = ToFront(change, task)
            .BecauseIf(task.Exclusion is not null, $"{task.Exclusion}, so Recents drops the task once it is left");
        if (activity.Intent.Has(ActivityNewTask | ActivityResetTaskIfNeeded))
            change = TaskReset.Reset(change, task.Id, activity);
        return new(StartResult.Success, change, activity, task.Id);
    }

    private static LaunchDecision IntoExistingTask(TaskChange change, LaunchRequest request, TaskRecord task, bool found)
    {
        var activity = request.Activity;
        if (found)
            task = task with { OnHome = activity.Intent.Has(ActivityNewTask | ActivityTaskOnHome) };
        else
            change = EndOtherSingleInstance(change, activity, task);

        var movedToFront = change.Stacks.Front!.Id != task.Id && request.BackgroundUid is null;
        if (movedToFront)
        {
            change = change.Because($"Task {task.Id} came to the front");
            activity = activity with { Intent = activity.Intent.WithFlags(ActivityBroughtToFront) };
            request = request with { Activity = activity };
        }
        change = request.BackgroundUid is null
            ? ToFront(change, task)
            : change.Because("The caller is in the background, so the task stays where it is");

        var wasReset = found && activity.Intent.Has(ActivityResetTaskIfNeeded);
        if (wasReset)
            change = TaskReset.Reset(change, task.Id, activity);

        // Clearing may empty the task, which then leaves the stacks until the new activity refills it.
        task = change.Stacks[task.Id];
        var placement = TaskPlacement.Decide(change, task, activity, found, wasReset);
        if (!placement.Adds)
        {
            return new(movedToFront ? StartResult.TaskToFront : StartResult.DeliveredToTop, placement.Change, activity, task.Id)
            {
                NewIntentFor = placement.NewIntentFor?.Token,
            };
        }
        change = placement.Change;
        var remaining = change.Stacks.Find(task.Id);
        if (remaining is not null && DeliverToTop(ref change, request) is { } delivered)
            return delivered;
        task = remaining ?? task with { Activities = [] };
        change = change.Put(task.With(task.Activities.Add(activity)))
            .Because($"A new {activity.Label} was created {(remaining is null ? "as the root" : "on top")} of task {task.Id}");
        return new(StartResult.Success, change, activity, task.Id);
    }

    /// <summary>singleTop looks at the activity that the user sees, whichever task the start was bound for.</summary>
    private static LaunchDecision? DeliverToTop(ref TaskChange change, LaunchRequest request)
    {
        var activity = request.Activity;
        if (TaskPlacement.SingleTopCause(activity) is not { } cause || change.Stacks.Front is not { } front)
            return null;
        var skipsCaller = activity.Intent.Has(ActivityPreviousIsTop) && front.Top.Token == request.Source?.Token;
        var top = skipsCaller ? front.Activities.Count > 1 ? front.Activities[^2] : null : front.Top;
        change = change.BecauseIf(skipsCaller, $"With PREVIOUS_IS_TOP, the caller {front.Top.Label} does not count as the top");
        if (top?.IsSameActivity(activity) != true || !request.HasInstance(top.Token))
        {
            change = change.Because(top?.IsSameActivity(activity) == true
                ? $"{cause}, but the {top.Label} on top has no running instance to take the intent"
                : $"{cause}, but {activity.Label} is not on top");
            return null;
        }
        change = change.Because($"{cause}, and {top.Label} is already on top").Because($"{top.Label} got onNewIntent")
            .BecauseIf(activity.ResultTo is not null, "With no new instance, the caller got RESULT_CANCELED at once");
        return new(StartResult.DeliveredToTop, change, activity, front.Id)
        {
            NewIntentFor = top.Token,
            Cancelled = activity.ResultTo,
        };
    }

    private static TaskChange ToFront(TaskChange change, TaskRecord task) =>
        change.BecauseIf(task.OnHome, $"With TASK_ON_HOME, Home was put right behind task {task.Id}") with
        {
            Stacks = change.Stacks.PutInFront(task),
        };

    /// <summary>A singleInstance activity started for a result joins the caller's task, and there may be only one.</summary>
    private static TaskChange EndOtherSingleInstance(TaskChange change, StackedActivity activity, TaskRecord task) =>
        activity.Info.LaunchMode == LaunchMode.SingleInstance && TaskFinder.InstanceOf(change.Stacks, activity) is { } other
        && change.Stacks.TaskOf(other.Token)!.Id is var id && id != task.Id
            ? change.Finish([other], "redundant-single-instance")
                .Because($"{other.HasMode}, so its instance in task {id} was destroyed")
            : change;

    private static LaunchDecision NoteIdentity(LaunchDecision decision, TaskRecord? before) =>
        before is not null && decision.Change.Stacks.Find(before.Id) is { } after && !after.Base.IsSameActivity(before.Base)
            ? decision with
            {
                Change = decision.Change.Because(
                    $"{before.Base.Label} has relinquishTaskIdentity, "
                    + $"so task {after.Id} now counts as begun by {after.Base.Label}"),
            }
            : decision;
}
