using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>Decides what a start does to the back stacks: its flags, then its task, then its place in that task.</summary>
internal static class LaunchRules
{
    public static LaunchDecision Decide(TaskStacks stacks, LaunchRequest request)
    {
        var flags = LaunchFlags.Of(request);
        var asked = request.Activity;
        var activity = asked with { Intent = asked.Intent with { Flags = flags.Flags }, ResultTo = flags.CancelsResult ? null : asked.ResultTo };
        request = request with { Activity = activity };
        var choice = request.RecentTaskId is { } id
            ? new TaskChoice(null, false, $"Task {id} had no activities left, so its base intent starts again")
            : TaskFinder.Choose(stacks, request);
        var change = new TaskChange(stacks) { Reasons = flags.Reasons }.Because(choice.Reason);

        var decision = request.FromBackground && choice.Task?.Activities.Exists(other => other.Uid == activity.Uid) != true
            ? new LaunchDecision(StartResult.Aborted, change.Because("An app in the background may only add to its own tasks"), activity, 0)
            {
                Cancelled = activity.ResultTo,
            }
            : choice.Task is { } task ? IntoExistingTask(change, request, task, choice.Found) : IntoNewTask(change, request);
        return flags.CancelsResult ? decision with { Cancelled = asked.ResultTo } : decision;
    }

    private static LaunchDecision IntoNewTask(TaskChange change, LaunchRequest request)
    {
        var activity = request.Activity;
        if (DeliverToTop(change, request) is { } delivered)
            return delivered;
        var task = new TaskRecord(request.RecentTaskId ?? change.Stacks.NextTaskId, request.IsHome, activity, activity.Info.TaskAffinity, [activity])
        {
            OnHome = activity.Intent.Has(ActivityNewTask | ActivityTaskOnHome),
        };
        change = ToFront(change.Because($"{activity.Label} was created as the root of the new task {task.Id}"), task);
        if (activity.Intent.Has(ActivityResetTaskIfNeeded))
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

        var movedToFront = change.Stacks.Front!.Id != task.Id && !request.FromBackground;
        if (movedToFront)
        {
            change = change.Because($"Task {task.Id} came to the front");
            request = request with { Activity = activity = activity with { Intent = activity.Intent.WithFlags(ActivityBroughtToFront) } };
        }
        change = request.FromBackground ? change.Because("The caller is in the background, so the task stays where it is") : ToFront(change, task);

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
        if (remaining is not null && DeliverToTop(change, request) is { } delivered)
            return delivered;
        task = remaining ?? task with { Activities = [] };
        change = change.Put(task.With(task.Activities.Add(activity)))
            .Because($"A new {activity.Label} was created {(remaining is null ? "as the root" : "on top")} of task {task.Id}");
        return new(StartResult.Success, change, activity, task.Id);
    }

    /// <summary>singleTop looks at the activity that the user sees, whichever task the start was bound for.</summary>
    private static LaunchDecision? DeliverToTop(TaskChange change, LaunchRequest request)
    {
        var activity = request.Activity;
        if (TaskPlacement.SingleTopCause(activity) is not { } cause || change.Stacks.Front is not { } front || request.FromBackground)
            return null;
        var skipsCaller = activity.Intent.Has(ActivityPreviousIsTop) && front.Top.Token == request.Source?.Token;
        var top = skipsCaller ? front.Activities.Count > 1 ? front.Activities[^2] : null : front.Top;
        if (top?.IsSameActivity(activity) != true)
            return null;
        change = change.Because($"{cause}, and {top.Label} is already on top{(skipsCaller ? " (PREVIOUS_IS_TOP: the caller does not count)" : "")}")
            .Because($"{top.Label} got onNewIntent");
        if (activity.ResultTo is not null)
            change = change.Because("With no new instance there is no result: the caller got RESULT_CANCELED at once");
        return new(StartResult.DeliveredToTop, change, activity, front.Id) { NewIntentFor = top.Token, Cancelled = activity.ResultTo };
    }

    private static TaskChange ToFront(TaskChange change, TaskRecord task) =>
        (task.OnHome ? change.Because($"With TASK_ON_HOME, Home was put right behind task {task.Id}") : change) with
        {
            Stacks = change.Stacks.PutInFront(task),
        };

    /// <summary>A singleInstance activity that is started for a result joins the caller's task, and there may be only one.</summary>
    private static TaskChange EndOtherSingleInstance(TaskChange change, StackedActivity activity, TaskRecord task) =>
        activity.Info.LaunchMode == LaunchMode.SingleInstance
        && TaskFinder.InstanceOf(change.Stacks, activity) is { } other && change.Stacks.TaskOf(other.Token)!.Id is var id && id != task.Id
            ? change.Finish([other], "redundant-single-instance")
                .Because($"{other.Label} has launchMode=singleInstance, so its instance in task {id} was destroyed")
            : change;
}
