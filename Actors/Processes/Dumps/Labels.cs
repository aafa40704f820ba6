using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Dumps;

/// <summary>The names of oom_adj levels and process states: Android's short ones, and plain words.</summary>
internal static class Labels
{
    private static readonly ImmutableArray<(int Adj, string Label, string Level)> Levels =
    [
        (900, "cch", "cached"), (800, "svcb", "B service"), (700, "prev", "previous"), (600, "home", "home"),
        (500, "svc", "service"), (400, "hvy", "heavy weight"), (300, "bkup", "backup"), (250, "prcl", "perceptible low"),
        (200, "prcp", "perceptible"), (100, "vis", "visible"), (0, "fore", "foreground"), (-700, "psvc", "persistent service"),
        (-800, "pers", "persistent"), (-900, "sys", "system"), (-1000, "ntv", "native"),
    ];

    private static readonly ImmutableArray<string> States =
    [
        "PER", "PERU", "TOP", "FGSL", "BTOP", "FGS", "BFGS", "IMPF", "IMPB", "TRNB", "BKUP", "SVC", "RCVR", "TPSL", "HVY", "HOME",
        "LAST", "CAC", "CACC", "CRE", "CEM", "NONE",
    ];

    /// <summary>As in <c>cch+5</c>; in columns, <c>cch+ 5</c>.</summary>
    public static string Adj(int adj, bool inColumns = false)
    {
        var (level, label, _) = Levels.FirstOrDefault(entry => adj >= entry.Adj);
        var text = label is null ? $"{adj}" : adj == level ? label : $"{label}+{$"{adj - level}".PadLeft(inColumns ? 2 : 0)}";
        return inColumns ? text.PadRight(6) : text;
    }

    public static string Level(int adj) => Levels.FirstOrDefault(entry => adj >= entry.Adj).Level ?? "starting";

    public static string State(ProcState state) => States[(int)state].PadRight(4);

    public static string Flag(bool value) => value ? "true" : "false";

    public static string Text(IEnumerable<string> lines) => string.Join('\n', lines) + "\n";
}
