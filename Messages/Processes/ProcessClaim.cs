namespace AndroidActors.Messages.Processes;

/// <summary>One reason why a process matters. Its priority is the best of its claims.</summary>
/// <param name="Adj">The oom_adj that the reason earns.</param>
/// <param name="State">The process state that it earns.</param>
/// <param name="Type">Android's label for it, such as <c>top-activity</c>.</param>
/// <param name="Reason">The same in plain words.</param>
internal sealed record ProcessClaim(int Adj, ProcState State, string Type, string Reason);

/// <summary>Tells the activity manager all that one source (activities, services, ...) now claims for a process.</summary>
internal sealed record SetClaims(ProcessKey Key, string Source, ImmutableArray<ProcessClaim> Claims);

/// <summary>Android's oom_adj levels. Higher ones are killed first.</summary>
internal static class OomAdj
{
    /// <summary>Of a process that has not attached.</summary>
    public const int Invalid = -10000;
    public const int System = -900;
    public const int Persistent = -800;
    public const int PersistentService = -700;
    public const int Foreground = 0;
    public const int RecentForeground = 50;
    public const int Visible = 100;
    public const int Perceptible = 200;
    public const int PerceptibleLow = 250;
    public const int Service = 500;
    public const int Home = 600;
    public const int Previous = 700;
    public const int ServiceB = 800;
    public const int CachedMin = 900;
    public const int CachedMax = 999;
}

/// <summary>Android 10's PROCESS_STATE values. Lower ones matter more.</summary>
internal enum ProcState
{
    Persistent, PersistentUi, Top, ForegroundServiceLocation, BoundTop, ForegroundService, BoundForegroundService,
    ImportantForeground, ImportantBackground, TransientBackground, Backup, Service, Receiver, TopSleeping, HeavyWeight,
    Home, LastActivity, CachedActivity, CachedActivityClient, CachedRecent, CachedEmpty, Nonexistent,
}
