using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Logging;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace AndroidActors.Hosting.Cli.Demo;

/// <summary>Draws the screen, the back stacks and the events.</summary>
internal static class Panels
{
    /// <summary>The events worth a newcomer's time. <c>logcat -b events</c> has the rest.</summary>
    private static readonly ImmutableDictionary<string, Style> EventStyles = new Dictionary<string, Style>
    {
        ["am_proc_start"] = Look.Born,
        ["am_proc_bound"] = Look.Born,
        ["am_on_create_called"] = Style.Plain,
        ["am_on_activity_result_called"] = Style.Plain,
        ["am_on_resume_called"] = Style.Plain,
        ["am_on_paused_called"] = Style.Plain,
        ["am_on_stop_called"] = Style.Plain,
        ["am_on_destroy_called"] = Style.Plain,
        ["am_anr"] = Look.Dead,
        ["am_crash"] = Look.Dead,
        ["am_kill"] = Look.Dead,
        ["am_proc_died"] = Look.Dead,
    }.ToImmutableDictionary();

    public static IRenderable Screen(ShellResult screen) => Look.Text((screen.Output + screen.Error).TrimEnd('\n'));

    public static IRenderable Stacks(IEnumerable<TaskView> tasks) => new Rows(tasks.SelectMany(task => task.Activities
        .Select(activity => new Paragraph()
            .Append($"  {TaskVerbs.StateName(activity.State),-10} ", StyleOf(activity.State))
            .Append(Look.Printable(activity.Component.SimpleName)))
        .Prepend(new Paragraph()
            .Append($"Task {task.Id} ", Look.Strong)
            .Append(Look.Printable(task.IsHome ? "home" : task.Affinity ?? ""), Look.Quiet))));

    public static (string Tag, Style Style, string Values)[] Events(IEnumerable<LogEntry> events) =>
        [.. events.Where(entry => EventStyles.ContainsKey(entry.Tag)).Select(entry =>
            (entry.Tag, EventStyles[entry.Tag], entry.Text))];

    private static Style StyleOf(ActivityState state) => state switch
    {
        ActivityState.Resumed => Look.Born,
        ActivityState.Destroyed => Look.Dead,
        _ => Look.Waiting,
    };
}
