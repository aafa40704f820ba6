using System.Globalization;
using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>The device's values in the shapes that Page/types.js declares.</summary>
internal static class Views
{
    public static object Icons(IEnumerable<ResolveInfo> icons) => icons.Select(icon => icon.Component)
        .Select(activity => new { Component = $"{activity.Name}", Label = activity.Label ?? activity.Name.ClassName })
        .OrderBy(icon => icon.Label, StringComparer.OrdinalIgnoreCase).ThenBy(icon => icon.Component, StringComparer.Ordinal);

    public static object Activities(InstalledPackage? package) => (package?.Info.Activities ?? []).Select(activity => new
    {
        Component = $"{activity.Name}",
        LaunchMode = Camel(activity.LaunchMode),
        Enabled = package!.IsComponentEnabled(activity),
    }).ToArray();

    public static object Phone(
        object? top, Configuration configuration, bool awake, IEnumerable<RecentView> recents, ProcessOverview overview) => new
        {
            top,
            awake,
            configuration.Landscape,
            Recents = recents.Select(task => new
            {
                task.Id,
                task.Size,
                Component = $"{task.BaseIntent.Component}",
                Top = task.Top?.SimpleName,
            }),
            NotResponding = overview.Processes.Where(process => process.NotResponding is not null)
                .Select(process => new { process.Key.Name, Reason = process.NotResponding }),
        };

    public static object Notifications(IEnumerable<NotificationView> posted) => posted.Select(view => new
    {
        view.Number,
        view.Package,
        view.Notification.Title,
        view.Notification.Text,
        Ongoing = view.IsOngoing,
        Tappable = view.Notification.ContentIntent is not null,
    });

    public static object Tasks(IEnumerable<TaskView> tasks, string[] why) => new
    {
        why,
        Tasks = tasks.Select(task => new
        {
            task.Id,
            task.IsHome,
            task.Affinity,
            task.Display,
            Activities = task.Activities.Select(activity => new
            {
                activity.Token,
                Component = $"{activity.Component}",
                Name = activity.Component.SimpleName,
                State = TaskVerbs.StateName(activity.State),
                activity.Process?.Pid,
            }),
        }),
    };

    /// <summary>One that init's table does not have has just died.</summary>
    public static object Processes(ProcessOverview overview, IEnumerable<ProcessRow> table)
    {
        var rows = table.DistinctBy(row => row.Identity.Pid).ToDictionary(row => row.Identity.Pid);
        var clients = overview.Processes.SelectMany(process => process.Links).ToLookup(link => link.Host);
        return new
        {
            overview.Memory,
            Processes = overview.Processes.Where(process => rows.ContainsKey(process.Pid)).OrderBy(process => process.Adj)
                .Select(process => new
                {
                    rows[process.Pid].Identity.Name,
                    rows[process.Pid].Node,
                    process.Pid,
                    process.Adj,
                    process.Type,
                    Level = Labels.Level(process.Adj),
                    Uses = Links(process.Links, link => link.Host),
                    UsedBy = Links(clients[process.Key], link => link.Client),
                }),
        };
    }

    public static object Boot(BootReport report)
    {
        var steps = report.Steps.OrderBy(step => step.Began).ThenBy(step => step.Depth).ToList();
        return steps.Select(step => new
        {
            step.Name,
            step.Depth,
            step.Failure,
            At = (step.Began - steps[0].Began).TotalMilliseconds,
            Took = step.Took.TotalMilliseconds,
        });
    }

    public static object Log(LogEntry entry) => new
    {
        Time = entry.Time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        Buffer = Camel(entry.Buffer),
        Priority = (int)entry.Priority,
        entry.Pid,
        entry.Tag,
        entry.Text,
    };

    private static string Camel(Enum value) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName($"{value}");

    private static object Links(IEnumerable<ProcessLink> links, Func<ProcessLink, ProcessKey> other) => links.Select(link => new
    {
        Process = other(link).Name,
        Component = link.Component.SimpleName,
        Kind = Camel(link.Kind),
        Flags = link.Flags == BindFlags.None ? "" : $"{link.Flags}",
    }).Distinct();
}
