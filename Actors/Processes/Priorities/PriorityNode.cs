using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>The two measures of a process. They pass along links by different rules. On both, lower matters more.</summary>
internal enum Scale { Adj, State }

/// <summary>A process in the <see cref="PriorityGraph"/>.</summary>
internal sealed class PriorityNode(ProcessKey key)
{
    private readonly (int Level, PriorityEdge? Via, SortedSet<Offer>? Offers)[] _scales =
        new (int, PriorityEdge?, SortedSet<Offer>?)[2];

    public ProcessKey Key => key;

    /// <summary>Null while it does not run. It then takes nothing and passes nothing on.</summary>
    public Standing? Standing { get; set; }

    public HashSet<PriorityEdge> Clients { get; } = [];

    public HashSet<PriorityEdge> Hosts { get; } = [];

    /// <summary>How many of its own bindings have BIND_ABOVE_CLIENT.</summary>
    public int BindingsAbove { get; set; }

    /// <summary>How many bindings to it come from processes with activities.</summary>
    public int ClientsWithActivities { get; set; }

    /// <summary>Before the LRU position counts: every cached process has 900, and every service 500.</summary>
    public int Adj => _scales[(int)Scale.Adj].Level;

    public ProcState State => (ProcState)_scales[(int)Scale.State].Level;

    /// <summary>The link that earned it its level; null if it has earned that itself. Following these never loops.</summary>
    public PriorityEdge? Via(Scale scale) => _scales[(int)scale].Via;

    /// <summary>The best of its own level and of what its links offer now.</summary>
    public (int Level, PriorityEdge? Via) Best(Scale scale)
    {
        var own = scale == Scale.Adj ? Standing!.ByAdj.Adj : (int)Standing!.ByState.State;
        return _scales[(int)scale].Offers is { Count: > 0, Min: var best } && best.Level < own
            ? (best.Level, best.Edge)
            : (own, null);
    }

    public void Settle(Scale scale) => (_scales[(int)scale].Level, _scales[(int)scale].Via) = Best(scale);

    /// <summary>Offers are kept sorted, so that a host with many clients need not look at them all.</summary>
    public void Replace(Scale scale, PriorityEdge edge, int? old, int? level)
    {
        ref var offers = ref _scales[(int)scale].Offers;
        if (old is not null)
            offers!.Remove(new Offer(old.Value, edge));
        if (level is not null)
            (offers ??= []).Add(new Offer(level.Value, edge));
    }

    private readonly record struct Offer(int Level, PriorityEdge Edge) : IComparable<Offer>
    {
        public int CompareTo(Offer other) => (Level, Edge.Number).CompareTo((other.Level, other.Edge.Number));
    }
}

/// <summary>A binding or provider link, and what it offers its host.</summary>
internal sealed class PriorityEdge(ProcessLink link, PriorityNode client, PriorityNode host, long number)
{
    private readonly int?[] _offered = new int?[2];
    private bool _fromActivities;

    public ProcessLink Link => link;

    public PriorityNode Client => client;

    public PriorityNode Host => host;

    /// <summary>Of two equal offers, the older link's counts.</summary>
    public long Number => number;

    public void Offer(Scale scale)
    {
        if (client.Standing is not { } from || host.Standing is not { IsFixed: false } to)
            Withdraw(scale);
        else if (scale == Scale.Adj)
            Set(scale, OomRules.PassAdj(link, client.Adj, to), false);
        else
            Set(scale, (int?)OomRules.PassState(link, client.State, from, to), from.HasActivities);
    }

    public void Withdraw(Scale scale) => Set(scale, null, false);

    private void Set(Scale scale, int? level, bool fromActivities)
    {
        host.Replace(scale, this, _offered[(int)scale], level);
        _offered[(int)scale] = level;
        if (scale != Scale.State || link.Kind != LinkKind.Binding || fromActivities == _fromActivities)
            return;
        host.ClientsWithActivities += fromActivities ? 1 : -1;
        _fromActivities = fromActivities;
    }
}
