using System.Globalization;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The checks that a soak makes, as commands, so that its script fails where it did.</summary>
internal static class AuditVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("expect invariants", "[--idle]",
            "Asserts that the system's records agree. --idle: also that nothing is under way, and every call is answered",
            InvariantsAsync),
        new("census", "", "Counts the actors, the timers and the entries of each of the system's tables", async call =>
        {
            call.Args.End();
            call.Print((await CensusAsync(call)).Select(row => $"{row.Value} {row.Key}"));
        }),
        new("expect census", "TEXT", "Asserts that no count is higher than in this earlier output of census", CompareAsync),
    ];

    private static async Task InvariantsAsync(Call call)
    {
        var idle = call.Args.Take("--idle");
        call.Args.End();
        var faults = (await (await call.ServiceAsync<IWatchdog>()).AuditAsync(idle)).Value.Faults;
        Report(call, idle ? [.. faults, .. call.OthersWaiting.Select(words => $"'{words}' has not been answered")] : faults);
    }

    private static async Task CompareAsync(Call call)
    {
        var before = new Dictionary<string, int>();
        foreach (var line in call.Only("TEXT").Split('\n'))
        {
            if (line.Split(' ', 2) is not [var number, var name]
                || !int.TryParse(number, CultureInfo.InvariantCulture, out var count))
                throw call.Error($"'{line}' is no line of census", 255);
            before[name] = count;
        }

        Report(call, [.. (await CensusAsync(call)).Where(row => row.Value > before.GetValueOrDefault(row.Key))
            .Select(row => $"{row.Key} has grown from {before.GetValueOrDefault(row.Key)} to {row.Value}")]);
    }

    private static async Task<IEnumerable<KeyValuePair<string, int>>> CensusAsync(Call call)
    {
        var tables = (await (await call.ServiceAsync<IWatchdog>()).AuditAsync(idle: true)).Value.Census;
        var nodes = await call.Device.Host.NodesAsync(call.Context.Cancellation);
        return nodes.SelectMany(node => Tree(node.Actors)).CountBy(actor => $"actors of the type {actor.Type}")
            .Concat(tables).OrderBy(row => row.Key, StringComparer.Ordinal);
    }

    private static IEnumerable<ActorView> Tree(ActorView actor) => actor.Children.SelectMany(Tree).Prepend(actor);

    private static void Report(Call call, ImmutableArray<string> faults)
    {
        if (!faults.IsEmpty)
            throw call.Error(string.Join("\n  - ", faults.Prepend($"{faults.Length} not as expected")));
    }
}
