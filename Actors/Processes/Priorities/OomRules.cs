using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>What a running process is worth by its own components, before any client counts.</summary>
/// <param name="ByAdj">The claim that earns the best oom_adj.</param>
/// <param name="ByState">The claim that earns the best process state.</param>
/// <param name="IsFixed">It is persistent, so no client can raise it.</param>
/// <param name="HasActivities">It has activities, shown or not.</param>
/// <param name="HoldsUi">It has shown UI and is not Home. That memory is wanted back, so weak reasons do not keep it.</param>
internal sealed record Standing(ProcessClaim ByAdj, ProcessClaim ByState, bool IsFixed, bool HasActivities, bool HoldsUi);

/// <summary>
/// Android 10's rules for oom_adj and process state. No link makes its host better than its client (a persistent client aside),
/// which is why a cycle cannot hold itself up.
/// </summary>
internal static class OomRules
{
    public const string RecentlyTop = "fg-service-act";

    public static ProcessClaim Empty { get; } =
        new(OomAdj.CachedMin, ProcState.CachedEmpty, "cch-empty", "no component runs in it");

    public static bool IsActivity(ProcessClaim claim) =>
        claim.Type is "top-activity" or "top-sleeping" or "vis-activity" or "pause-activity" or "stop-activity" or "cch-act";

    public static bool IsForegroundService(ProcessClaim claim) =>
        claim.State is ProcState.ForegroundService or ProcState.ForegroundServiceLocation;

    /// <summary>What the user would notice if it were killed.</summary>
    public static bool IsNoticed(ProcessClaim claim) =>
        IsForegroundService(claim) || (IsActivity(claim) && claim.State is ProcState.Top or ProcState.TopSleeping
            && claim.Type != "top-sleeping");

    public static Standing Own(ProcessClaim[] claims, ProcessClaim? fixedAt, bool hasShownUi, bool wasJustTop)
    {
        var hasActivities = Array.Exists(claims, IsActivity);
        if (fixedAt is not null)
        {
            var claim = Persistent(fixedAt, claims);
            return new Standing(claim, claim, IsFixed: true, hasActivities, HoldsUi: false);
        }
        var holdsUi = hasShownUi && !Array.Exists(claims, claim => claim.State == ProcState.Home);
        var (byAdj, byState) = (Empty, Empty);
        foreach (var made in claims)
        {
            var claim = Weigh(made, holdsUi, wasJustTop);
            byAdj = (claim.Adj, claim.State).CompareTo((byAdj.Adj, byAdj.State)) < 0 ? claim : byAdj;
            byState = (claim.State, claim.Adj).CompareTo((byState.State, byState.Adj)) < 0 ? claim : byState;
        }
        return new Standing(byAdj, byState, IsFixed: false, hasActivities, holdsUi);
    }

    /// <summary>The oom_adj that a link earns its host; null for none.</summary>
    public static int? PassAdj(ProcessLink link, int clientAdj, Standing host) => link switch
    {
        _ when Ignores(link, host) || clientAdj >= OomAdj.CachedMin || (host.HoldsUi && clientAdj > OomAdj.Perceptible) => null,
        { Kind: LinkKind.Provider } => Math.Max(clientAdj, OomAdj.Foreground),
        _ when IsImportant(link) => Math.Max(clientAdj, OomAdj.PersistentService),
        _ when Has(link, BindFlags.NotPerceptible) && clientAdj < OomAdj.Perceptible => OomAdj.PerceptibleLow,
        _ => Math.Max(clientAdj, OomAdj.Visible),
    };

    /// <summary>The process state that a link earns its host; null for none.</summary>
    public static ProcState? PassState(ProcessLink link, ProcState state, Standing client, Standing host) => link switch
    {
        _ when Ignores(link, host) || state >= ProcState.CachedActivity =>
            link.Kind == LinkKind.Binding && client.HasActivities ? ProcState.CachedActivityClient : null,
        { Kind: LinkKind.Provider } =>
            state == ProcState.Top ? ProcState.BoundTop : AtBest(state, ProcState.BoundForegroundService),
        _ when client.IsFixed && IsImportant(link) => ProcState.Persistent,
        _ when Has(link, BindFlags.NotForeground) => AtBest(state, ProcState.TransientBackground),
        _ when state < ProcState.Top => ProcState.ImportantForeground,
        _ => state == ProcState.Top ? ProcState.BoundTop : AtBest(state, ProcState.ForegroundService),
    };

    /// <summary>A client that binds with BIND_ABOVE_CLIENT drops a level, so that it dies before the service.</summary>
    public static int BelowItsService(int adj) => adj switch
    {
        < OomAdj.Foreground => adj,
        < OomAdj.Visible => OomAdj.Visible,
        < OomAdj.Perceptible => OomAdj.Perceptible,
        < OomAdj.PerceptibleLow => OomAdj.PerceptibleLow,
        < OomAdj.CachedMin => OomAdj.CachedMin,
        _ => Math.Min(adj + 1, OomAdj.CachedMax),
    };

    /// <summary>Cached processes share ten slots, newest first. Empty ones lie halfway between those with activities.</summary>
    /// <param name="hasActivities">Which of the two rows it is in.</param>
    /// <param name="newer">How many in its row were used more recently.</param>
    /// <param name="spread">How many the slots are to hold.</param>
    public static int CachedSlot(bool hasActivities, int newer, int spread)
    {
        const int Slots = 10, Width = 10;
        var perSlot = Math.Max(1, (spread + Slots - 1) / Slots);
        return Math.Min(OomAdj.CachedMin + (hasActivities ? 0 : Width / 2) + (newer / perSlot * Width), OomAdj.CachedMax);
    }

    /// <summary>The newest third of the service processes, and one more, make the A list. The rest go below Home.</summary>
    public static bool IsOnBList(int newer, int services) => newer > services / 3;

    private static ProcessClaim Weigh(ProcessClaim claim, bool holdsUi, bool wasJustTop) => claim switch
    {
        { Adj: OomAdj.Service } when holdsUi => new(
            OomAdj.CachedMin, claim.State, "cch-started-ui-services", $"{claim.Reason}, but the process has shown UI"),
        _ when wasJustTop && IsForegroundService(claim) && claim.Adj > OomAdj.RecentForeground => new(
            OomAdj.RecentForeground, claim.State, RecentlyTop, $"{claim.Reason}, and the app was on top a moment ago"),
        _ => claim,
    };

    private static ProcessClaim Persistent(ProcessClaim fixedAt, ProcessClaim[] claims) =>
        Array.Find(claims, claim => IsActivity(claim) && claim.Adj <= OomAdj.Visible) is not { } shown ? fixedAt : fixedAt with
        {
            State = shown.State == ProcState.Top ? ProcState.PersistentUi : ProcState.BoundForegroundService,
            Type = shown.Adj == OomAdj.Foreground ? "pers-top-activity" : fixedAt.Type,
        };

    private static bool Ignores(ProcessLink link, Standing host) =>
        Has(link, BindFlags.WaivePriority) || (host.HoldsUi && Has(link, BindFlags.AllowOomManagement));

    private static bool IsImportant(ProcessLink link) => Has(link, BindFlags.Important | BindFlags.AboveClient);

    private static bool Has(ProcessLink link, BindFlags any) => link.Kind == LinkKind.Binding && (link.Flags & any) != 0;

    private static ProcState AtBest(ProcState state, ProcState limit) => state < limit ? limit : state;
}
