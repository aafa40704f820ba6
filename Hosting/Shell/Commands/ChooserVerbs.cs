using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The user's choice among activities that match equally well.</summary>
internal static class ChooserVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("chooser", "", "Lists what the open chooser offers", ListAsync),
        new("chooser pick", "N|PACKAGE|COMPONENT [--always]", "Picks one, just once or from now on", PickAsync),
        new("chooser clear", "PACKAGE", "Forgets each \"Always\" given to the package, as \"Clear defaults\" does", ClearAsync),
        new("pm set-home-activity", "[--user USER] PACKAGE|COMPONENT", "Chooses the home screen", SetHomeAsync),
    ];

    private static Task ListAsync(Call call)
    {
        call.Args.End();
        return PerformAsync(call, new AppCommand.Draw());
    }

    private static Task PickAsync(Call call)
    {
        var always = call.Args.Take("--always");
        var target = call.Args.NextRequired("N, PACKAGE or COMPONENT");
        always |= call.Args.Take("--always");
        call.Args.End();
        return PerformAsync(call, new AppCommand.Click(always ? target + ResolverActivity.Always : target));
    }

    private static async Task PerformAsync(Call call, AppCommand command)
    {
        var top = await (await call.ServiceAsync<IActivityTaskShell>()).GetTopActivityAsync();
        if (top?.Component != SystemPackages.Resolver.Name)
            throw call.Error($"no chooser is open{(top is null ? "" : $": {top.Component} is on top")}");
        await AppVerbs.PerformAsync(call, command);
    }

    private static async Task ClearAsync(Call call)
    {
        var (package, packages) = (call.Only("PACKAGE"), await call.ServiceAsync<IPackageManager>());
        _ = await packages.GetPackageAsync(package) ?? throw call.Error($"{package} is not installed");
        await packages.ClearPreferredActivitiesAsync(package);
    }

    private static async Task SetHomeAsync(Call call)
    {
        _ = call.Args.Take("--user") && call.ReadUser();
        var target = call.Only("PACKAGE or COMPONENT");
        // On Android 10 the home screen is a role, which a package holds: the class does not count.
        var package = ComponentName.Unflatten(target)?.Package ?? target;
        var (home, packages) = (Launcher.HomeIntent, await call.ServiceAsync<IPackageManager>());
        var screens = await packages.QueryAsync(ComponentKind.Activity, home with { Package = package }, defaultOnly: true);
        if (screens.Value is not [var first, ..])
        {
            call.Print("Error: Failed to set default home.");
            throw call.Error($"{package} has no enabled activity with action MAIN and the categories HOME and DEFAULT");
        }
        await packages.SetPreferredActivityAsync(home, first.Component.Name);
        call.Print("Success");
    }
}
