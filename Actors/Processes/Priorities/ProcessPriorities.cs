using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>A process's oom_adj and state as they are read, with Android's label for the reason.</summary>
internal sealed record ProcessPriority(int Adj, ProcState State, string Type);

/// <summary>
/// Turns what the other services claim and link into each running process's priority and place in the LRU list.
/// </summary>
internal sealed class ProcessPriorities(BinderThread thread, ProcessSettings settings, UidStates uids)
{
    private readonly Dictionary<ProcessKey, ImmutableSortedDictionary<string, ImmutableArray<ProcessClaim>>> _claims = [];
    private readonly Dictionary<ProcessKey, ProcessEntry> _running = [];
    private readonly PriorityGraph _graph = new();

    public LruList Lru { get; } = new();

    /// <summary>The processes that the activity manager has yet to look at again.</summary>
    public Queue<ProcessEntry> Changed { get; } = [];

    public IEnumerable<ProcessKey> ClaimedButNotRunning => _claims.Keys.Where(key => !_running.ContainsKey(key));

    private TimeSpan Now => thread.Process.Kernel.Clock.Uptime;

    public ProcessClaim[] ClaimsOf(ProcessKey key) =>
        _claims.TryGetValue(key, out var bySource) ? [.. bySource.Values.SelectMany(claims => claims)] : [];

    /// <summary>Null unless it has attached, and is alive.</summary>
    public PriorityNode? NodeOf(ProcessEntry entry) => _running.GetValueOrDefault(entry.Key) == entry ? _graph[entry.Key] : null;

    public ProcessEntry EntryOf(PriorityNode node) => _running[node.Key];

    public ProcessPriority Of(ProcessEntry entry)
    {
        if (NodeOf(entry) is not { Standing: { } own } node)
            return entry.LastPriority ?? new ProcessPriority(OomAdj.Invalid, ProcState.Nonexistent, "starting");
        var adj = ByPosition(entry);
        var type = (node.Via(Scale.Adj) ?? node.Via(Scale.State))?.Link.Kind switch
        {
            null => own.ByAdj.Type,
            _ when node.State == ProcState.CachedActivityClient => "cch-client-act",
            LinkKind.Binding => node.Adj < OomAdj.CachedMin ? "service" : "cch-bound-ui-services",
            _ => node.Adj < OomAdj.CachedMin ? "provider" : "cch-ui-provider",
        };
        return new ProcessPriority(entry.Band.BelowService ? OomRules.BelowItsService(adj) : adj, node.State, type);
    }

    /// <summary>Its oom_adj with its cached slot or service list, which follow from its place in the LRU list.</summary>
    public int ByPosition(ProcessEntry entry)
    {
        var (adj, withActivities) = (entry.Band.Adj, entry.Band.IsCachedActivity);
        if (adj is not (OomAdj.Service or >= OomAdj.CachedMin))
            return adj;
        var (newer, all) = Position(entry);
        return adj == OomAdj.Service
            ? OomRules.IsOnBList(newer, all) ? OomAdj.ServiceB : adj
            : OomRules.CachedSlot(withActivities, newer, withActivities ? all : Math.Min(all, settings.MaxCached));
    }

    /// <summary>Its place among the processes that it competes with.</summary>
    public (int Newer, int All) Position(ProcessEntry entry)
    {
        return (Lru.Count(Competes, entry), Lru.Count(Competes));

        bool Competes(Band band) => band.Adj == entry.Band.Adj && band.IsCachedActivity == entry.Band.IsCachedActivity;
    }

    public void Set(SetClaims update)
    {
        var bySource = _claims.GetValueOrDefault(update.Key)
            ?? ImmutableSortedDictionary.Create<string, ImmutableArray<ProcessClaim>>(StringComparer.Ordinal);
        var before = bySource.GetValueOrDefault(update.Source, []);
        bySource = update.Claims.IsEmpty ? bySource.Remove(update.Source) : bySource.SetItem(update.Source, update.Claims);
        if (bySource.IsEmpty)
            _claims.Remove(update.Key);
        else
            _claims[update.Key] = bySource;
        if (!_running.TryGetValue(update.Key, out var entry))
            return;
        Reassess(entry);
        // Coming to the top is a use. So is other work, but it does not move a process with activities past the user's order.
        if (update.Claims.FirstOrDefault(claim => claim.Adj == OomAdj.Foreground && !before.Contains(claim)) is { } work
            && (OomRules.IsActivity(work) || !LruList.IsAmongActivities(entry)))
        {
            Use(_graph[entry.Key]);
        }
    }

    public void Set(SetLink update)
    {
        Refresh(_graph.SetLink(update.Id, update.Link));
        if (update.Link is { } link && _running.ContainsKey(link.Host)
            && _graph[link.Host] is { Standing.HasActivities: false } host)
            Refresh(host, used: true);
    }

    public void OnAttached(ProcessEntry entry)
    {
        _running[entry.Key] = entry;
        Reassess(entry);
    }

    public void OnGone(ProcessEntry entry)
    {
        entry.LastPriority = Of(entry);
        if (NodeOf(entry) is null)
            return;
        _running.Remove(entry.Key);
        entry.TopGrace?.Dispose();
        Lru.Remove(entry);
        uids.Set(entry.Key, null);
        Refresh(_graph.SetStanding(entry.Key, null));
    }

    public void Reassess(ProcessEntry entry)
    {
        var claims = ClaimsOf(entry.Key);
        var isTop = Array.Exists(claims, claim => claim.State == ProcState.Top);
        if (isTop || entry.TopUntil == TimeSpan.MaxValue)
            entry.TopUntil = isTop ? TimeSpan.MaxValue : Now + settings.TopGrace;
        entry.HasShownUi |= Array.Exists(claims, OomRules.IsActivity);
        entry.HasUiToRelease |= isTop;
        var standing = OomRules.Own(claims, entry.Fixed, entry.HasShownUi, wasJustTop: Now < entry.TopUntil);
        entry.TopGrace?.Dispose();
        entry.TopGrace = !isTop && standing.ByAdj.Type == OomRules.RecentlyTop
            ? thread.After(entry.TopUntil - Now, () => Reassess(entry))
            : null;
        Refresh(_graph.SetStanding(entry.Key, standing));
    }

    /// <summary>What a process depends on is as recent as the process, and comes right behind it.</summary>
    private void Use(PriorityNode node)
    {
        if (!node.Standing!.IsFixed)
        {
            foreach (var edge in node.Hosts.Where(edge => edge.Host.Standing is { HasActivities: false, IsFixed: false }))
                Refresh(edge.Host, used: true);
        }
        Refresh(node, used: true);
    }

    private void Refresh(List<PriorityNode> nodes) => nodes.ForEach(node => Refresh(node, used: false));

    private void Refresh(PriorityNode node, bool used)
    {
        if (!_running.TryGetValue(node.Key, out var entry))
            return;
        var need = node.State != ProcState.CachedEmpty ? Need.Some
            : node.Clients.Count > 0 || _claims.ContainsKey(node.Key) ? Need.Empty
            : Need.Unclaimed;
        entry.NeedsRollCall |= need > entry.Need;
        entry.Need = need;
        var inDoubt = need != Need.Some && (entry.NeedsRollCall || entry.RollCalls > 0);
        var band = new Band(node.Adj, node.State, node.BindingsAbove > 0, inDoubt);
        if (Lru.Place(entry, band, node.Standing!.HasActivities || node.ClientsWithActivities > 0, used))
            entry.LastUsed = Now;
        uids.Set(node.Key, node.State);
        Changed.Enqueue(entry);
    }
}
