using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>What processes must have in common to be told apart by nothing but their age.</summary>
/// <param name="Adj">Before the LRU position counts.</param>
/// <param name="State">The process state.</param>
/// <param name="BelowService">They have a binding with BIND_ABOVE_CLIENT.</param>
/// <param name="InDoubt">They look empty, but a claim may be on its way.</param>
internal readonly record struct Band(int Adj, ProcState State, bool BelowService, bool InDoubt)
{
    public bool IsCachedActivity => State is ProcState.CachedActivity or ProcState.CachedActivityClient;
}

/// <summary>
/// The running processes by last use, those with activities above all others. Each band is a sorted set that knows the rank of
/// its members, so a position is counted when it is read, and nothing is renumbered when a process comes or goes.
/// </summary>
internal sealed class LruList
{
    private const long WithActivities = 1L << 62;

    private readonly Dictionary<Band, ImmutableSortedSet<long>.Builder> _bands = [];
    private readonly Dictionary<long, ProcessEntry> _byPlace = [];
    private long _lastUse;

    public IEnumerable<ProcessEntry> NewestFirst => _byPlace.OrderByDescending(pair => pair.Key).Select(pair => pair.Value);

    public static bool IsAmongActivities(ProcessEntry entry) => entry.LruPlace >= WithActivities;

    /// <summary>
    /// Adds or moves it. Returns whether it went to the front of its section, as it does when it changes section.
    /// </summary>
    public bool Place(ProcessEntry entry, Band band, bool amongActivities, bool used)
    {
        used |= entry.LruPlace == 0 || amongActivities != IsAmongActivities(entry);
        if (!used && band == entry.Band)
            return false;
        var place = used ? ++_lastUse + (amongActivities ? WithActivities : 0) : entry.LruPlace;
        Remove(entry);
        if (!_bands.TryGetValue(band, out var members))
            _bands[band] = members = ImmutableSortedSet.CreateBuilder<long>();
        members.Add(place);
        (entry.LruPlace, entry.Band, _byPlace[place]) = (place, band, entry);
        return used;
    }

    public void Remove(ProcessEntry entry)
    {
        if (_byPlace.Remove(entry.LruPlace) && _bands[entry.Band].Remove(entry.LruPlace) && _bands[entry.Band].Count == 0)
            _bands.Remove(entry.Band);
    }

    /// <summary>How many are in such bands; with <paramref name="newerThan"/>, only those that were used after it.</summary>
    public int Count(Func<Band, bool> match, ProcessEntry? newerThan = null)
    {
        var count = 0;
        foreach (var (band, members) in _bands)
        {
            if (!match(band))
                continue;
            var index = newerThan is null ? ~0 : members.IndexOf(newerThan.LruPlace);
            count += members.Count - (index < 0 ? ~index : index + 1);
        }
        return count;
    }

    /// <summary>The least recently used eligible process of each such band.</summary>
    public IEnumerable<ProcessEntry> Oldest(Func<Band, bool> match, Func<ProcessEntry, bool>? eligible = null) => _bands
        .Where(pair => match(pair.Key))
        .Select(pair => pair.Value.Select(place => _byPlace[place]).FirstOrDefault(entry => eligible?.Invoke(entry) ?? true))
        .OfType<ProcessEntry>().OrderBy(entry => entry.LruPlace);
}
