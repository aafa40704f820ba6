using System.Text.RegularExpressions;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Back stacks as <c>expect</c> writes them, top first: <c>[Detail:RESUMED Main] [home]</c>.</summary>
internal sealed partial class StackPattern
{
    public const string Home = "home";

    private readonly string[][] _tasks;

    private StackPattern(string[][] tasks) => _tasks = tasks;

    /// <summary>Home's task counts only if the pattern says where it is.</summary>
    private bool NamesHome => Array.Exists(_tasks, task => task is [Home]);

    /// <exception cref="ArgumentException">The text is no pattern.</exception>
    public static StackPattern Parse(string text)
    {
        if (text.Trim() == "none")
            return new([]);
        var groups = Whole().Match(text).Groups["task"].Captures;
        var tasks = groups.Select(task => task.Value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)).ToArray();
        if (tasks.Length == 0 || Array.Exists(tasks, task => task.Length == 0))
            throw new ArgumentException($"'{text}' is not a list of tasks, such as '[Detail Main] [Other]' or none");
        Array.ForEach([.. tasks.SelectMany(task => task)], word => Split(word));
        return new(tasks);
    }

    /// <summary>The pattern that asks for just these tasks, with their states and Home's place.</summary>
    public static string Exactly(IEnumerable<TaskView> tasks) => new StackPattern([[Home], ["name:state"]]).Describe(tasks);

    /// <summary>A component is named in full, or by the end of its class name.</summary>
    public static bool Names(string name, ComponentName component) => name.Contains('/')
        ? ComponentName.Unflatten(name) == component
        : $".{component.ClassName}".EndsWith($".{name.TrimStart('.')}", StringComparison.Ordinal);

    /// <summary>Reads <c>NAME</c> or <c>NAME:STATE</c>.</summary>
    public static (string Name, ActivityState? State) Split(string word)
    {
        if (word.Split(':', 2) is not [var name, var text])
            return (word, null);
        var states = Enum.GetValues<ActivityState>().ToDictionary(TaskVerbs.StateName);
        return states.TryGetValue(text.ToUpperInvariant(), out var state)
            ? (name, state)
            : throw new ArgumentException($"'{text}' is no state. There are {string.Join(", ", states.Keys)}");
    }

    /// <summary>Where the tasks first depart from the pattern; null if they do not.</summary>
    public string? Difference(IEnumerable<TaskView> all)
    {
        var tasks = Compared(all);
        foreach (var (i, (wanted, task)) in _tasks.Zip(tasks).Index())
        {
            if (Difference(wanted, task) is { } difference)
                return $"task {i + 1} from the top {difference}";
        }
        return tasks.Length == _tasks.Length ? null : $"{Count(tasks.Length, "task", "tasks")} in place of {_tasks.Length}";
    }

    /// <summary>The tasks in this pattern's own notation, ready to be pasted over it.</summary>
    public string Describe(IEnumerable<TaskView> all)
    {
        var tasks = Compared(all);
        var withStates = _tasks.Any(task => task.Any(word => word.Contains(':')));
        var ambiguous = tasks.SelectMany(task => task.Activities).Select(activity => activity.Component).Distinct()
            .CountBy(name => name.SimpleName).Where(entry => entry.Value > 1).Select(entry => entry.Key).ToHashSet();
        return Text(tasks.Select(task => task.IsHome ? [Home] : task.Activities.Select(activity =>
            (ambiguous.Contains(activity.Component.SimpleName) ? $"{activity.Component}" : activity.Component.SimpleName)
            + (withStates ? $":{TaskVerbs.StateName(activity.State)}" : ""))));
    }

    public override string ToString() => Text(_tasks);

    private static string? Difference(string[] wanted, TaskView task)
    {
        if (task.IsHome || wanted is [Home])
            return task.IsHome == wanted is [Home] ? null : task.IsHome ? "is Home's" : "is not Home's";
        foreach (var ((name, state), activity) in wanted.Select(Split).Zip(task.Activities))
        {
            if (!Names(name, activity.Component))
                return $"has {activity.Component} in place of {name}";
            if (state is { } expected && expected != activity.State)
                return $"has {name} {TaskVerbs.StateName(activity.State)}, not {TaskVerbs.StateName(expected)}";
        }
        var count = task.Activities.Length;
        return count == wanted.Length ? null : $"has {Count(count, "activity", "activities")} in place of {wanted.Length}";
    }

    private static string Count(int count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    private static string Text(IEnumerable<IEnumerable<string>> tasks) =>
        string.Join(' ', tasks.Select(task => $"[{string.Join(' ', task)}]").DefaultIfEmpty("none"));

    [GeneratedRegex(@"^\s*(\[(?<task>[^\[\]]*)\]\s*)+\z")]
    private static partial Regex Whole();

    private TaskView[] Compared(IEnumerable<TaskView> tasks) => [.. tasks.Where(task => NamesHome || !task.IsHome)];
}
