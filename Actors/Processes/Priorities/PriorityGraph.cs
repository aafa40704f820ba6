using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>
/// Passes priority from clients to hosts. A change recomputes only what lies downstream of it. There, all offers are withdrawn
/// and the processes are settled best first, as in a shortest-path search, so a cycle falls once nothing outside holds it.
/// </summary>
internal sealed class PriorityGraph
{
    private static readonly ImmutableArray<Scale> Scales = [Scale.Adj, Scale.State];

    private readonly Dictionary<ProcessKey, PriorityNode> _nodes = [];
    private readonly Dictionary<string, PriorityEdge> _edges = [];
    private long _lastEdge;

    public int Count => _nodes.Count;

    public PriorityNode this[ProcessKey key] => _nodes[key];

    /// <summary>With null, the process no longer runs. Returns the processes that were recomputed.</summary>
    public List<PriorityNode> SetStanding(ProcessKey key, Standing? standing)
    {
        var node = NodeOf(key);
        var before = node.Standing;
        node.Standing = standing;
        if ((before?.IsFixed, before?.HoldsUi) != (standing?.IsFixed, standing?.HoldsUi))
        {
            foreach (var edge in node.Clients)
                OfferBoth(edge);
        }
        List<PriorityNode> visited = before == standing ? [node] : Recompute(node);
        Prune(node);
        return visited;
    }

    /// <summary>With null, the link has ended. Returns the processes that were recomputed, and the link's client.</summary>
    public List<PriorityNode> SetLink(string id, ProcessLink? link)
    {
        List<PriorityNode> visited = [];
        if (_edges.Remove(id, out var old))
        {
            foreach (var scale in Scales)
                old.Withdraw(scale);
            old.Client.Hosts.Remove(old);
            old.Host.Clients.Remove(old);
            Changed(old, -1);
            Prune(old.Client);
            Prune(old.Host);
        }
        if (link is not null && link.Client != link.Host)
        {
            var edge = _edges[id] = new PriorityEdge(link, NodeOf(link.Client), NodeOf(link.Host), ++_lastEdge);
            edge.Client.Hosts.Add(edge);
            edge.Host.Clients.Add(edge);
            OfferBoth(edge);
            Changed(edge, +1);
        }
        return visited;

        void Changed(PriorityEdge edge, int count)
        {
            if (edge.Link.Kind == LinkKind.Binding && edge.Link.Flags.HasFlag(BindFlags.AboveClient))
                edge.Client.BindingsAbove += count;
            visited.Add(edge.Client);
            if (edge.Host.Standing is { IsFixed: false })
                visited.AddRange(Recompute(edge.Host));
        }
    }

    private static void OfferBoth(PriorityEdge edge)
    {
        foreach (var scale in Scales)
            edge.Offer(scale);
    }

    private static List<PriorityNode> Recompute(PriorityNode root)
    {
        List<PriorityNode> region = [root];
        if (root is { Hosts.Count: 0, Standing: not null })
        {
            root.Settle(Scale.Adj);
            root.Settle(Scale.State);
            return region;
        }
        HashSet<PriorityNode> seen = [root];
        for (var i = 0; i < region.Count; i++)
        {
            foreach (var edge in region[i].Hosts)
            {
                foreach (var scale in Scales)
                    edge.Withdraw(scale);
                if (edge.Host.Standing is { IsFixed: false } && seen.Add(edge.Host))
                    region.Add(edge.Host);
            }
        }
        foreach (var scale in Scales)
            SettleBestFirst(region, scale);
        return region;
    }

    private static void SettleBestFirst(List<PriorityNode> region, Scale scale)
    {
        var open = region.Where(node => node.Standing is not null).ToHashSet();
        // A persistent client can offer more than its own level, and depends on nobody, so it goes first.
        var queue = new PriorityQueue<PriorityNode, int>(
            open.Select(node => (node, node.Standing!.IsFixed ? int.MinValue : node.Best(scale).Level)));
        while (queue.TryDequeue(out var node, out _))
        {
            if (!open.Remove(node))
                continue;
            node.Settle(scale);
            foreach (var edge in node.Hosts)
            {
                edge.Offer(scale);
                if (open.Contains(edge.Host))
                    queue.Enqueue(edge.Host, edge.Host.Best(scale).Level);
            }
        }
    }

    private PriorityNode NodeOf(ProcessKey key) => _nodes.TryGetValue(key, out var node) ? node : _nodes[key] = new(key);

    private void Prune(PriorityNode node)
    {
        if (node is { Standing: null, Clients.Count: 0, Hosts.Count: 0 })
            _nodes.Remove(node.Key);
    }
}
