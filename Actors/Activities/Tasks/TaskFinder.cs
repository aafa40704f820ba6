using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>The task that a start goes to. With no task, it gets a new one.</summary>
/// <param name="Task">The task, if one exists.</param>
/// <param name="Found">It was searched for, and is not simply the caller's.</param>
/// <param name="Reason">Why, in plain words.</param>
internal sealed record TaskChoice(TaskRecord? Task, bool Found, string Reason);

/// <summary>Chooses the task for a start whose flags are final.</summary>
internal static class TaskFinder
{
    public static TaskChoice Choose(TaskStacks stacks, LaunchRequest request)
    {
        var activity = request.Activity;
        if (request.InTask is { } named)
            return new(named, true, $"--task names task {named.Id}");
        var callersTask = request.Source is { } source ? stacks.TaskOf(source.Token) : stacks.Front;
        if (!activity.Intent.Has(ActivityNewTask) && activity.ResultTo is null)
            return new(callersTask, false, $"Without NEW_TASK, {activity.Label} goes to the caller's task {callersTask?.Id}{Unused(activity, callersTask)}");
        if (activity.ResultTo is not null)
            return new(callersTask, false, $"{activity.Label} is started for a result, so it goes to the caller's task {callersTask?.Id}");
        if (activity.Info.LaunchMode == LaunchMode.SingleInstance)
        {
            return InstanceOf(stacks, activity) is { } instance && stacks.TaskOf(instance.Token) is { } own
                ? new(own, true, $"{activity.Label} has launchMode=singleInstance, and its instance is in task {own.Id}")
                : new(null, false, $"{activity.Label} has launchMode=singleInstance and no instance yet, so it needs a task of its own");
        }
        if (activity.Intent.Has(ActivityMultipleTask) && !LaunchFlags.IsUnique(activity.Info))
            return new(null, false, "With MULTIPLE_TASK, no existing task is considered");

        var choice = Search(stacks, request);
        return activity.Info.LaunchMode == LaunchMode.SingleInstancePerTask && choice.Task?.Activities[0].IsSameActivity(activity) == false
            ? new(null, false, $"{choice.Reason}, but its root is another activity, and a singleInstancePerTask activity is always a root")
            : choice;
    }

    /// <summary>The topmost instance of this activity in any task.</summary>
    public static StackedActivity? InstanceOf(TaskStacks stacks, StackedActivity activity) =>
        stacks.TasksOf(activity.Uid).Select(task => task.Activities.FindLast(activity.IsSameActivity)).FirstOrDefault(found => found is not null);

    /// <summary>A task that this very activity began wins over one that only has its affinity, however far back it is.</summary>
    private static TaskChoice Search(TaskStacks stacks, LaunchRequest request)
    {
        var activity = request.Activity;
        var isDocument = activity.Intent.Has(ActivityNewDocument);
        var affinity = activity.Info.TaskAffinity;
        // Affinities count per uid, so that one app cannot join another's task by naming it.
        var own = stacks.TasksOf(activity.Uid).Where(task => task.Base.Uid == activity.Uid && (task.IsHome || !request.IsHome)).ToArray();
        var open = Array.FindAll(own, task => task.Top.Info.LaunchMode != LaunchMode.SingleInstance);

        if (Array.Find(open, task => task.Base.IsSameActivity(activity) && DocumentOf(task.Base.Intent) == DocumentOf(activity.Intent)) is { } begun)
            return new(begun, true, $"Task {begun.Id} was begun by {activity.Label}{(isDocument ? " for the same document URI" : "")}");
        if (isDocument)
            return new(null, false, $"With NEW_DOCUMENT affinity does not count, and no task was begun by {activity.Label} for this document URI");
        if (affinity is null)
            return new(null, false, $"{activity.Label} has taskAffinity=\"\", which matches no task");
        if (Array.Find(open, task => !task.IsDocument && task.RootAffinity == affinity) is { } related)
            return new(related, true, $"Task {related.Id} has {activity.Label}'s taskAffinity, {affinity}");

        var closed = Array.Find(own, task => task.RootAffinity == affinity);
        return new(null, false, closed is null
            ? $"No task has {activity.Label}'s taskAffinity, {affinity}"
            : $"Task {closed.Id} has the taskAffinity {affinity}, but "
                + (closed.IsDocument ? "it is a document's task" : $"its top activity {closed.Top.Label} has launchMode=singleInstance"));
    }

    private static AndroidUri? DocumentOf(Intent intent) => intent.Has(ActivityNewDocument) ? intent.Data : null;

    private static string Unused(StackedActivity activity, TaskRecord? task) =>
        activity.Info.TaskAffinity != task?.Affinity ? "; its different taskAffinity counts only with NEW_TASK" : "";
}
