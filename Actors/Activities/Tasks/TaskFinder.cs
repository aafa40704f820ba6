using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using static AndroidActors.Messages.Content.IntentFlags;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>The task that a start goes to. With no task, it gets a new one.</summary>
/// <param name="Task">The task, if one exists. It may have no activities left.</param>
/// <param name="Found">It was searched for, and is not simply the caller's.</param>
/// <param name="Reason">Why, in plain words.</param>
internal sealed record TaskChoice(TaskRecord? Task, bool Found, string Reason);

/// <summary>Chooses the task for a start whose flags are final.</summary>
internal static class TaskFinder
{
    public static TaskChoice Choose(TaskStacks stacks, LaunchRequest request)
    {
        var (activity, name) = (request.Activity, request.Activity.Label);
        if (request.InTask is { } named)
        {
            return new(named, true, named.Activities.IsEmpty
                ? $"Task {named.Id} had no activities left, so its base intent starts again"
                : $"--task names task {named.Id}");
        }
        if (request.SourceTask is { } callers && activity.ResultTo is not null)
            return new(callers, false, $"{name} is started for a result, so it goes to the caller's task {callers.Id}");
        if (request.SourceTask is { } same && !activity.Intent.Has(ActivityNewTask))
        {
            var aside = activity.Info.TaskAffinity != same.Affinity ? "; its own taskAffinity counts only with NEW_TASK" : "";
            return new(same, false, $"Without NEW_TASK, {name} goes to the caller's task {same.Id}{aside}");
        }
        if (activity.Info.LaunchMode == LaunchMode.SingleInstance)
        {
            return InstanceOf(stacks, activity) is { } instance && stacks.TaskOf(instance.Token) is { } own
                ? new(own, true, $"{activity.HasMode}, and its instance is in task {own.Id}")
                : new(null, false, $"{activity.HasMode} and no instance yet, so it needs a task of its own");
        }
        if (activity.Intent.Has(ActivityMultipleTask) && !LaunchFlags.IsUnique(activity.Info))
            return new(null, false, "With NEW_TASK and MULTIPLE_TASK, no existing task is considered");

        var choice = Search(stacks, request);
        var flag = activity.Intent.Has(ActivityNewDocument) ? "NEW_DOCUMENT" : "NEW_TASK";
        var reason = $"With {flag} a task is looked for: {choice.Reason}";
        return activity.Info.LaunchMode == LaunchMode.SingleInstancePerTask
            && choice.Task?.Activities[0].IsSameActivity(activity) == false
            ? new(null, false, $"{reason}. But its root is another activity, and {activity.HasMode}")
            : choice with { Reason = reason };
    }

    /// <summary>The topmost instance of this activity in any task.</summary>
    public static StackedActivity? InstanceOf(TaskStacks stacks, StackedActivity activity) => stacks.TasksOf(activity.Uid)
        .Select(task => task.Activities.FindLast(activity.IsSameActivity)).FirstOrDefault(found => found is not null);

    /// <summary>A task that this very activity began wins over one that only has its affinity, however far back it is.</summary>
    private static TaskChoice Search(TaskStacks stacks, LaunchRequest request)
    {
        var (activity, name) = (request.Activity, request.Activity.Label);
        var (isDocument, affinity) = (activity.Intent.Has(ActivityNewDocument), activity.Info.TaskAffinity);
        // Affinities count per uid, so that one app cannot join another's task by naming it.
        var own = stacks.TasksOf(activity.Uid)
            .Where(task => task.Base.Uid == activity.Uid && (task.IsHome || !request.IsHome)).ToArray();
        var open = Array.FindAll(own, task => task.Top.Info.LaunchMode != LaunchMode.SingleInstance);

        var document = DocumentOf(activity.Intent);
        if (Array.Find(open, task => task.Base.IsSameActivity(activity) && DocumentOf(task.Base.Intent) == document) is { } begun)
            return new(begun, true, $"task {begun.Id} was begun by {name}{(isDocument ? " for the same URI" : "")}");
        if (isDocument)
            return new(null, false, $"none was begun by {name} for this URI, and taskAffinity does not count");
        if (affinity is null)
            return new(null, false, $"{name} has taskAffinity=\"\", which matches none");
        if (Array.Find(open, task => !task.IsDocument && task.RootAffinity == affinity) is { } related)
            return new(related, true, $"task {related.Id} has {name}'s taskAffinity, {affinity}");

        return new(null, false, Array.Find(own, task => task.RootAffinity == affinity) switch
        {
            null => $"none has {name}'s taskAffinity, {affinity}",
            { IsDocument: true } closed => $"task {closed.Id} has the taskAffinity {affinity}, but it is a document's",
            var closed => $"task {closed.Id} has the taskAffinity {affinity}, but its top activity {closed.Top.HasMode}",
        });
    }

    private static AndroidUri? DocumentOf(Intent intent) => intent.Has(ActivityNewDocument) ? intent.Data : null;
}
