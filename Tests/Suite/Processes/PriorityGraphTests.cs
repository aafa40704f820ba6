using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using static AndroidActors.Messages.Processes.ProcState;

namespace AndroidActors.Tests.Processes;

public sealed class PriorityGraphTests
{
    private static readonly ProcessClaim OnTop = new(0, Top, "top-activity", "");
    private static readonly ProcessClaim Pinned = new(-800, Persistent, "fixed", "");

    private static readonly ProcessClaim[] Claims =
    [
        OnTop, new(0, TopSleeping, "top-sleeping", ""), new(100, Top, "vis-activity", ""),
        new(200, LastActivity, "stop-activity", ""),
        new(900, CachedActivity, "cch-act", ""), new(0, Receiver, "broadcast", ""), new(0, Service, "exec-service", ""),
        new(200, ForegroundService, "fg-service", ""), new(500, Service, "started-services", ""), new(600, Home, "home", ""),
        new(700, LastActivity, "previous", ""),
    ];

    private static readonly Dictionary<string, Standing> Clients = new()
    {
        ["persistent"] = OomRules.Own([], Pinned, false, false),
        ["top"] = Own(OnTop),
        ["foreground service"] = Own(Claims[7]),
        ["service"] = Own(Claims[8]),
        ["stopped"] = Own(Claims[4]),
        ["empty"] = Own(),
    };

    [Theory]
    [InlineData("top", BindFlags.AutoCreate, false, 100, "BoundTop")]
    [InlineData("top", BindFlags.Important, false, 0, "BoundTop")]
    [InlineData("top", BindFlags.AboveClient, false, 0, "BoundTop")]
    [InlineData("top", BindFlags.NotPerceptible, false, 250, "BoundTop")]
    [InlineData("top", BindFlags.NotForeground, false, 100, "TransientBackground")]
    [InlineData("top", BindFlags.WaivePriority, false, 900, "CachedActivityClient")]
    [InlineData("top", BindFlags.AllowOomManagement, false, 100, "BoundTop")]
    [InlineData("top", BindFlags.AllowOomManagement, true, 900, "CachedActivityClient")]
    [InlineData("top", null, false, 0, "BoundTop")]
    [InlineData("persistent", BindFlags.AutoCreate, false, 100, "ImportantForeground")]
    [InlineData("persistent", BindFlags.Important, false, -700, "Persistent")]
    [InlineData("persistent", null, false, 0, "BoundForegroundService")]
    [InlineData("foreground service", BindFlags.AutoCreate, true, 200, "ForegroundService")]
    [InlineData("foreground service", null, false, 200, "BoundForegroundService")]
    [InlineData("service", BindFlags.AutoCreate, false, 500, "Service")]
    [InlineData("service", BindFlags.AutoCreate, true, 900, "Service")]
    [InlineData("stopped", BindFlags.AutoCreate, false, 900, "CachedActivityClient")]
    [InlineData("stopped", null, false, 900, "CachedEmpty")]
    [InlineData("empty", BindFlags.Important, false, 900, "CachedEmpty")]
    public void A_binding_or_provider_link_earns_its_host(
        string client, BindFlags? flags, bool hostHasShownUi, int adj, string state)
    {
        var graph = new PriorityGraph();
        graph.SetStanding(Key(0), Clients[client]);
        graph.SetStanding(Key(1), OomRules.Own([], null, hostHasShownUi, false));

        graph.SetLink("link", Link(0, 1, flags));

        Assert.Equal((adj, state), (graph[Key(1)].Adj, graph[Key(1)].State.ToString()));
    }

    [Fact]
    public void A_cycle_rises_with_a_client_and_falls_when_it_goes()
    {
        var graph = new PriorityGraph();
        foreach (var i in Enumerable.Range(0, 3))
        {
            graph.SetStanding(Key(i), Own());
            graph.SetLink($"ring{i}", Link(i, (i + 1) % 3));
        }
        graph.SetStanding(Key(3), Own(OnTop));

        graph.SetLink("outside", Link(3, 0));
        Assert.Equal([100, 100, 100], Enumerable.Range(0, 3).Select(i => graph[Key(i)].Adj));

        graph.SetStanding(Key(3), null);
        Assert.Equal([900, 900, 900], Enumerable.Range(0, 3).Select(i => graph[Key(i)].Adj));
    }

    [Fact]
    public void The_death_of_one_client_among_thousands_visits_only_it_and_its_host()
    {
        var graph = new PriorityGraph();
        graph.SetStanding(Key(0), Own());
        foreach (var i in Enumerable.Range(1, 5000))
        {
            graph.SetStanding(Key(i), Own(i == 7 ? OnTop : Claims[8]));
            graph.SetLink($"{i}", Link(i, 0));
        }

        var visited = graph.SetStanding(Key(7), null);

        Assert.Equal([Key(7), Key(0)], visited.Select(node => node.Key));
        Assert.Equal(500, graph[Key(0)].Adj);
    }

    [Fact]
    public void Incremental_updates_equal_a_full_recomputation_on_random_graphs()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var (size, graph) = (random.Next(2, 12), new PriorityGraph());
            var (running, links) = (new Dictionary<ProcessKey, Standing>(), new Dictionary<string, ProcessLink>());
            for (var step = 0; step < 100; step++)
            {
                var (key, id, removes) = (Key(random.Next(size)), $"{random.Next(size * 3)}", random.Next(5) == 0);
                if (random.Next(2) == 0)
                    graph.SetStanding(key, Put(running, key, removes ? null : RandomStanding(random)));
                else
                    graph.SetLink(id, Put(links, id, removes ? null : RandomLink(random, size)));

                var (adjs, states) =
                    (FromScratch(running, links.Values, Scale.Adj), FromScratch(running, links.Values, Scale.State));
                foreach (var process in running.Keys)
                {
                    var node = graph[process];
                    Assert.Equal(
                        (seed, step, process, adjs[process], states[process]), (seed, step, process, node.Adj, (int)node.State));
                    Assert.Equal(node.Adj, AdjByItsReasons(node, size));
                }
            }
            running.Keys.ToList().ForEach(key => graph.SetStanding(key, null));
            links.Keys.ToList().ForEach(id => graph.SetLink(id, null));
            Assert.Equal(0, graph.Count);
        }
    }

    /// <summary>
    /// Keeps nothing between calls: it fixes the best process that is left, again and again, looking at every link.
    /// </summary>
    private static Dictionary<ProcessKey, int> FromScratch(
        Dictionary<ProcessKey, Standing> running, ICollection<ProcessLink> links, Scale scale)
    {
        var known = running.Where(process => process.Value.IsFixed)
            .ToDictionary(process => process.Key, process => OwnLevel(process.Key));
        while (known.Count < running.Count)
        {
            var next = running.Keys.Except(known.Keys).MinBy(Level)!;
            known[next] = Level(next);
        }
        return known;

        int OwnLevel(ProcessKey key) => scale == Scale.Adj ? running[key].ByAdj.Adj : (int)running[key].ByState.State;

        int Level(ProcessKey host) => links.Where(link => link.Host == host && known.ContainsKey(link.Client))
            .Select(link => scale == Scale.Adj
                ? OomRules.PassAdj(link, known[link.Client], running[host])
                : (int?)OomRules.PassState(link, (ProcState)known[link.Client], running[link.Client], running[host]))
            .Append(OwnLevel(host)).Min()!.Value;
    }

    private static int AdjByItsReasons(PriorityNode node, int stepsLeft)
    {
        Assert.True(stepsLeft > 0, "The chain of reasons loops.");
        return node.Via(Scale.Adj) is { } edge
            ? OomRules.PassAdj(edge.Link, AdjByItsReasons(edge.Client, stepsLeft - 1), node.Standing!)!.Value
            : node.Standing!.ByAdj.Adj;
    }

    private static TValue? Put<TKey, TValue>(Dictionary<TKey, TValue> all, TKey key, TValue? value)
        where TKey : notnull where TValue : class
    {
        all.Remove(key);
        return value is null ? null : all[key] = value;
    }

    private static Standing RandomStanding(Random random) => OomRules.Own(
        random.GetItems(Claims, random.Next(3)), random.Next(8) == 0 ? Pinned : null, random.Next(3) == 0, random.Next(4) == 0);

    private static ProcessLink RandomLink(Random random, int size) => Link(random.Next(size), random.Next(size),
        random.Next(4) == 0
            ? null
            : random.GetItems(Enum.GetValues<BindFlags>(), random.Next(3)).Aggregate(BindFlags.None, (a, b) => a | b));

    private static Standing Own(params ProcessClaim[] claims) => OomRules.Own(claims, null, false, false);

    private static ProcessKey Key(int number) => new($"p{number}", 10000 + number);

    /// <summary>With no flags, a provider link.</summary>
    private static ProcessLink Link(int client, int host, BindFlags? flags = BindFlags.AutoCreate) =>
        new(Key(client), Key(host), flags is null ? LinkKind.Provider : LinkKind.Binding, flags ?? 0, new("a.b", "a.b.S"));
}
