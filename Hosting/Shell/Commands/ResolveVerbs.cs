using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>What an intent resolves to, and why.</summary>
internal static class ResolveVerbs
{
    private const string Arguments = "[--brief] [--components] [--user USER] INTENT";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("pm resolve-activity", Arguments, "Prints the best activity. Unlike a start, it needs no DEFAULT", ResolveAsync),
        Query(ComponentKind.Activity, "activities"),
        Query(ComponentKind.Service, "services"),
        Query(ComponentKind.Receiver, "receivers"),
        new("why resolve", "[--service|--receiver] INTENT", "Lists the matches and near misses, as a start sees them", WhyAsync),
    ];

    /// <summary>The remaining arguments as an intent, for an activity unless an option among them says otherwise.</summary>
    public static (ComponentKind Kind, Intent Intent) ReadQuery(Call call, Func<string, bool>? other = null)
    {
        var kind = ComponentKind.Activity;
        var intent = call.ReadIntent(option =>
        {
            if (option is not ("--service" or "--receiver"))
                return other?.Invoke(option) == true;
            kind = option == "--service" ? ComponentKind.Service : ComponentKind.Receiver;
            return true;
        });
        // Every broadcast gets this flag on its way.
        return (kind, kind == ComponentKind.Receiver ? intent.WithFlags(IntentFlags.ExcludeStoppedPackages) : intent);
    }

    private static async Task WhyAsync(Call call)
    {
        var (kind, intent) = ReadQuery(call);
        intent = kind == ComponentKind.Activity ? await ContentVerbs.WithResolvedTypeAsync(call, intent) : intent;
        call.Print(await (await call.ServiceAsync<IPackageManager>()).ExplainAsync(kind, intent));
    }

    private static async Task ResolveAsync(Call call)
    {
        var (intent, detail) = Read(call);
        var packages = await call.ServiceAsync<IPackageManager>();
        var best = await packages.ResolveActivityAsync(intent, defaultOnly: false);
        call.Print(best is null ? ["No activity found"] : await DescribeAsync(packages, best, detail));
    }

    private static Verb Query(ComponentKind kind, string plural) =>
        new($"pm query-{plural}", Arguments, $"Lists the {plural} that match, best first", async call =>
        {
            var (intent, detail) = Read(call);
            var packages = await call.ServiceAsync<IPackageManager>();
            var found = (await packages.QueryAsync(kind, intent, defaultOnly: false)).Value;
            if (found.IsEmpty || detail != Detail.Component)
                call.Print($"{(found.IsEmpty ? "No" : $"{found.Length}")} {plural} found{(found.IsEmpty ? "" : ":")}");
            foreach (var (i, match) in found.Index())
            {
                var lines = await DescribeAsync(packages, match, detail);
                call.Print(detail == Detail.Component ? lines : [$"  {kind} #{i}:", .. lines.Select(line => $"    {line}")]);
            }
        });

    private static (Intent Intent, Detail Detail) Read(Call call)
    {
        var (brief, components) = (false, false);
        var intent = call.ReadIntent(option => option switch
        {
            "--brief" => brief = true,
            "--components" => components = true,
            _ => false,
        });
        return (intent, components ? Detail.Component : brief ? Detail.Brief : Detail.Full);
    }

    private static async Task<string[]> DescribeAsync(IPackageManager packages, ResolveInfo match, Detail detail) => detail switch
    {
        Detail.Component => [$"{match.Component.Name}"],
        Detail.Brief => [ResolveInfoText.Rank(match), $"{match.Component.Name}"],
        _ => [.. ResolveInfoText.Dump(match, await packages.GetPackageAsync(match.Component.Name.Package))],
    };

    private enum Detail { Full, Brief, Component }
}
