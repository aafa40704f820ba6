using AndroidActors.Actors.Activities.Lifecycle;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities;

/// <summary>The activity sections of <c>dumpsys activity</c> in Android 10's layout, as far as it is modelled.</summary>
internal static class ActivityDump
{
    public static string Activities(ActivityRoot root)
    {
        List<string> lines = ["ACTIVITY MANAGER ACTIVITIES (dumpsys activity activities)"];
        var displays = root.All.Where(each => root.HasDisplay(each.Display)).OrderByDescending(each => each.IsShown)
            .GroupBy(each => each.Display).OrderBy(display => display.Key == root.Focused.Display ? -1 : display.Key);
        foreach (var display in displays)
        {
            lines.Add($"Display #{display.Key} (activities from top to bottom):");
            foreach (var supervisor in display)
                AddStacks(lines, supervisor);
            if (display.First().Resumed is { } resumed)
                lines.AddRange(["", $" ResumedActivity:{resumed}", ""]);
        }
        if (root.Focused.Resumed is { } top)
            lines.Add($"  ResumedActivity: {top}");
        return string.Join('\n', lines) + "\n";
    }

    public static string Recents(ActivityRoot root)
    {
        List<string> lines = ["ACTIVITY MANAGER RECENT TASKS (dumpsys activity recents)", "  Recent tasks:"];
        foreach (var (i, entry) in root.All.Select(each => each.User).Distinct()
            .OrderByDescending(user => user == root.CurrentUser).SelectMany(user => root.RecentsOf(user).Entries).Index())
        {
            var task = root.WithTask(entry.Id)?.Stacks[entry.Id] ?? entry;
            lines.AddRange([$"  * Recent #{i}: {Name(task)}", .. Details(task).Select(line => $"    {line}")]);
        }
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>The top activity of each task. As on Android, the one in front comes last.</summary>
    public static string Top(ActivityRoot root) => string.Join('\n',
        from supervisor in root.Of(root.CurrentUser).Reverse()
        from task in supervisor.Stacks.Tasks.Reverse()
        let top = supervisor.Find(task.Top.Token)!
        select $"TASK {task.Affinity ?? "null"} id={task.Id} userId={top.User}\n"
            + $"  ACTIVITY {top.Info.Name} {top.Hash:x} pid={(top.Process is { } app ? $"{app.Pid}" : "(not running)")}\n");

    private static void AddStacks(List<string> lines, ActivitySupervisor supervisor)
    {
        foreach (var task in supervisor.Stacks.Tasks)
        {
            var records = task.Activities.Select(activity => supervisor.Find(activity.Token)!).ToArray();
            lines.AddRange(["", $"  Stack #{StackId(task)}: type={(task.IsHome ? "home" : "standard")} mode=fullscreen"]);
            lines.AddRange([$"    Task id #{task.Id}", $"    * {Name(task)}"]);
            lines.AddRange(Details(task).Select(line => $"      {line}"));
            for (var i = records.Length - 1; i >= 0; i--)
            {
                records[i].TaskId = task.Id;
                lines.Add($"      * Hist #{i}: {records[i]}");
                lines.AddRange(Details(records[i]).Select(line => $"          {line}"));
            }
            var running = records.Where(record => record.Process is not null)
                .Select((record, i) => $"        Run #{i}: {record}").Reverse().ToArray();
            if (running.Length > 0)
                lines.AddRange(["", "    Running activities (most recent first):", $"      {Name(task)}", .. running]);
            if (records.Contains(supervisor.Resumed))
                lines.AddRange(["", $"    mResumedActivity: {supervisor.Resumed}"]);
        }
    }

    /// <summary>Each standard task has a stack of its own.</summary>
    private static int StackId(TaskRecord task) => task.Activities.IsEmpty ? -1 : task.IsHome ? 0 : task.Id;

    private static string Name(TaskRecord task) =>
        $"TaskRecord{{{RecordHash.Of(task.Id + (1L << 27)):x} #{task.Id} "
        + $"{(task.Affinity is null ? $"I={task.Base.Info.RealName}" : $"A={task.Affinity}")}"
        + $" U={Uids.User(task.Base.Uid)} StackId={StackId(task)} sz={task.Activities.Count}}}";

    private static IEnumerable<string> Details(TaskRecord task)
    {
        yield return $"userId={Uids.User(task.Base.Uid)} effectiveUid={Uids.Format(task.Base.Uid)}";
        if (task.Affinity is not null)
            yield return $"affinity={task.Affinity}";
        yield return $"intent={{{IntentText.Fields(task.Base.Intent)}}}";
        yield return $"mActivityComponent={task.Base.Info.RealName}";
    }

    private static string[] Details(ActivityRecord record) =>
    [
        $"packageName={record.Info.Name.Package} processName={record.Info.ProcessName}",
        $"launchedFromUid={record.LaunchedBy.Uid} userId={record.User}",
        $"app={record.Process?.ToString() ?? "null"}",
        record.Intent.ToString(),
        $"taskAffinity={record.Info.TaskAffinity ?? "null"}",
        $"mActivityComponent={record.Info.RealName}",
        $"haveState={Text(record.HasState)} icicle={record.SavedState?.ToString() ?? "null"}",
        $"state={record.State.ToString().ToUpperInvariant()} finishing={Text(record.Finishing)}",
        $"visible={Text(record.Visible)} idle={Text(record.Idle)} launchMode={(int)record.Info.LaunchMode}",
    ];

    private static string Text(bool value) => value ? "true" : "false";
}
