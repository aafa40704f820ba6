using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Activities.Tasks;

/// <summary>The ways out of an activity or a task, and where the user ends up.</summary>
internal static class LeaveRules
{
    public static TaskChange Finish(TaskStacks stacks, StackedActivity activity, string logReason = "app-request") =>
        WhereNow(stacks, new TaskChange(stacks).Finish([activity], logReason).Because($"{activity.Label} finished"));

    public static TaskChange FinishAffinity(TaskStacks stacks, StackedActivity activity)
    {
        var task = stacks.TaskOf(activity.Token)!;
        var same = task.Activities.Take(task.IndexOf(activity.Token) + 1).Reverse()
            .TakeWhile(below => (below.Info.TaskAffinity, below.Uid) == (activity.Info.TaskAffinity, activity.Uid)).ToArray();
        return WhereNow(stacks, new TaskChange(stacks).Finish(same, "request-affinity").Because(
            $"finishAffinity goes down task {task.Id} while the taskAffinity is {activity.Label}'s: "
            + $"{Wording.NamesWere(same)} finished"));
    }

    public static TaskChange RemoveTask(TaskStacks stacks, TaskRecord task) =>
        WhereNow(stacks, new TaskChange(stacks).Finish(task.Activities, "remove-task")
            .Because($"Task {task.Id} was removed from Recents: {Wording.NamesWere(task.Activities)} finished"));

    public static TaskChange Trim(TaskStacks stacks, TaskRecord task) =>
        new TaskChange(stacks).Finish(task.Activities, "recent-task-trimmed").Because(
            $"{task.Exclusion}, and task {task.Id} is behind Home with no way back: "
            + $"{Wording.NamesWere(task.Activities)} finished");

    public static TaskChange MoveToBack(TaskStacks stacks, TaskRecord task) =>
        WhereNow(stacks, new TaskChange(stacks.PutAtBack(task)).Because($"Task {task.Id} moved behind all others"));

    /// <summary>Recents is part of Home, so Back from the task leads there.</summary>
    public static TaskChange OpenFromRecents(TaskStacks stacks, TaskRecord task) =>
        new TaskChange(HomeToFront(stacks).PutInFront(task)).Because(
            $"Recents brought task {task.Id} to the front as it was left. "
            + "No intent is sent, so no launch mode, flag or reset applies");

    public static TaskStacks HomeToFront(TaskStacks stacks) => stacks.Home is { } home ? stacks.PutInFront(home) : stacks;

    /// <summary>Whether Android 12 and later keep this activity on Back: it is alone in a task that its icon began.</summary>
    public static bool IsLauncherRoot(TaskRecord task, StackedActivity activity) => task.Activities.Count == 1
        && activity.Intent is { Action: Intent.ActionMain, Categories: [Intent.CategoryLauncher], Data: null, Type: null };

    private static TaskChange WhereNow(TaskStacks before, TaskChange change)
    {
        if (before.Front is not { } old || change.Stacks.Front is not { } front || front.Top.Token == old.Top.Token)
            return change;
        if (front.Id == old.Id)
            return change.Because($"{front.Top.Label} is next in task {front.Id}");
        var gone = change.Stacks.Find(old.Id) is null ? $"Task {old.Id} is empty. " : "";
        var next = front.IsHome ? "Home" : $"task {front.Id}, with {front.Top.Label} on top";
        var flag = old.OnHome && front.IsHome ? " (TASK_ON_HOME)" : "";
        return change.Because($"{gone}The task that was right behind it is shown: {next}{flag}");
    }
}
