using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>What the other services claim for each process, and the priority that follows from it.</summary>
internal sealed class ProcessPriorities
{
    private static readonly ProcessClaim Empty = new(OomAdj.CachedMin, ProcState.CachedEmpty, "cch-empty", "no component runs in it");

    private readonly Dictionary<ProcessKey, ImmutableDictionary<string, ImmutableArray<ProcessClaim>>> _claims = [];

    public void Set(SetClaims claims)
    {
        var bySource = _claims.GetValueOrDefault(claims.Key, []);
        bySource = claims.Claims.IsEmpty ? bySource.Remove(claims.Source) : bySource.SetItem(claims.Source, claims.Claims);
        if (bySource.IsEmpty)
            _claims.Remove(claims.Key);
        else
            _claims[claims.Key] = bySource;
    }

    /// <summary>The best adj and the best state among its claims, with the reason of the adj.</summary>
    public ProcessClaim Of(ProcessEntry entry)
    {
        ProcessClaim[] claims = [.. _claims.GetValueOrDefault(entry.Key, []).Values.SelectMany(list => list), entry.Fixed ?? Empty];
        return claims.MinBy(claim => claim.Adj)! with { State = claims.Min(claim => claim.State) };
    }
}
