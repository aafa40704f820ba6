using System.Text.Json.Nodes;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The back stacks, and what a user does with them.</summary>
internal static class TaskVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("tasks", "[--json] [--user USER]", "Prints the back stacks, top first", TasksAsync),
        new("tap", "PACKAGE|COMPONENT", "Goes home and has the Launcher start the app's icon", TapAsync) { OnHost = true },
        new("recents", "", "Lists the recent tasks", RecentsAsync),
        Recent("recents open", "Returns to a task through Recents", (tasks, id) => tasks.OpenRecentAsync(id)),
        Recent("recents remove", "Swipes a task away", (tasks, id) => tasks.RemoveTaskAsync(id)),
        new("why", "", "Gives the reasons behind the last start, Back, broadcast, bind, death or configuration change", WhyAsync),
    ];

    public static string StateName(ActivityState state) => state.ToString().ToUpperInvariant();

    /// <summary>What happened last, and then the rules that decided it.</summary>
    public static async Task<IEnumerable<string>> ReasonsAsync(Call call) =>
        (await (await call.ServiceAsync<IActivityManager>()).ExplainLastAsync())
            .Select((line, i) => i == 0 ? line : $"  - {line}");

    private static IEnumerable<string> Lines(IEnumerable<TaskView> tasks) => tasks.SelectMany(task => task.Activities
        .Select(activity => $"  {StateName(activity.State),-12} {activity.Component}")
        .Prepend($"Task {task.Id} ({(task.IsHome ? "home" : task.Affinity ?? "no affinity")})"
            + (task.Display == 0 ? "" : $" on display {task.Display}") + (task.User == 0 ? "" : $" of user {task.User}")));

    private static async Task TasksAsync(Call call)
    {
        var json = call.Args.Take("--json");
        _ = call.Args.Take("--user") && call.ReadUser();
        json |= Json.IsWanted(call);
        var tasks = (await (await call.ServiceAsync<IActivityTaskShell>()).GetTasksAsync()).Value;
        call.Print(!json ? Lines(tasks) : [Json.Text(Json.Array(tasks, task => new JsonObject
        {
            ["id"] = task.Id,
            ["type"] = task.IsHome ? "home" : "standard",
            ["affinity"] = task.Affinity,
            ["activities"] = Json.Array(task.Activities, activity => new JsonObject
            {
                ["component"] = activity.Component.Flatten(),
                ["state"] = StateName(activity.State),
            }),
            ["display"] = task.Display,
            ["user"] = task.User,
        }))]);
    }

    private static async Task TapAsync(Call call)
    {
        var target = call.Only("PACKAGE");
        Intent icon = null!;
        await call.StepAsync(async _ =>
        {
            icon = await FindIconAsync(call, target);
            await InputVerbs.InjectAsync(call, new InputEvent(InputEvent.Home));
        }).ConfigureAwait(false);
        await call.StepAsync(async _ =>
        {
            // Home may still be waiting for a busy app to pause.
            var home = await (await call.ServiceAsync<IActivityTaskShell>()).WaitForTopAsync();
            await AppVerbs.PerformAsync(call, home?.Component == SystemPackages.Launcher.Name
                ? new AppCommand.Click(icon.Component!.Flatten())
                : new AppCommand.Start(icon, -1, false));
        }).ConfigureAwait(false);
    }

    private static async Task<Intent> FindIconAsync(Call call, string target)
    {
        var named = ComponentName.Unflatten(target);
        var (packages, package) = (await call.ServiceAsync<IPackageManager>(), named?.Package ?? target);
        var icons = await packages.QueryAsync(ComponentKind.Activity, Launcher.IconIntent with { Package = package }, false);
        return icons.Value.FirstOrDefault(icon => named is null || icon.Component.Name == named) is { } found
            ? Launcher.IconIntent with { Component = found.Component.Name }
            : throw call.Error(await WhyNoIconAsync(packages, package, named));
    }

    private static async Task<string> WhyNoIconAsync(IPackageManager packages, string name, ComponentName? named)
    {
        if (await packages.GetPackageAsync(name) is not { } package)
        {
            var user = Uids.User((await packages.GetPackageAsync(SystemPackages.Android))!.Uid);
            var option = user == 0 ? "" : $" --user {user}";
            return $"{name} is {MissText.NotInstalled(user)}. 'pm list packages{option}' shows what is";
        }
        var disabled = package.Info.Components.OfType<ActivityInfo>().FirstOrDefault(activity =>
            (named is null || activity.Name == named)
            && activity.Filters.Any(filter => FilterMatcher.Match(filter, Launcher.IconIntent).IsMatch));
        return disabled is null
            ? $"{named?.ToString() ?? name} has no icon, which takes an enabled activity with action MAIN and category LAUNCHER"
            : $"{name} has no icon, since {disabled.Name} is disabled: {MissText.WhyDisabled(package, disabled)}";
    }

    private static async Task RecentsAsync(Call call)
    {
        call.Args.End();
        call.Print((await (await call.ServiceAsync<IActivityTaskShell>()).GetRecentsAsync()).Select(task => task.Top is null
            ? $"{task.Id} {task.BaseIntent.Component} (no activities left)"
            : $"{task.Id} {task.BaseIntent.Component} ({task.Size} activit{(task.Size == 1 ? "y" : "ies")}, top {task.Top})"));
    }

    private static Verb Recent(string words, string summary, Func<IActivityTaskShell, int, Task> act) =>
        new(words, "ID", summary, async call =>
        {
            var id = call.Args.NextInt("ID");
            call.Args.End();
            await act(await call.ServiceAsync<IActivityTaskShell>(), id);
        });

    private static async Task WhyAsync(Call call)
    {
        call.Args.End();
        call.Print(await ReasonsAsync(call));
    }
}
