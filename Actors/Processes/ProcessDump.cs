using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary><c>dumpsys activity processes</c> in Android 10's layout, with the details that are modelled.</summary>
internal static class ProcessDump
{
    private static readonly ImmutableArray<(int Adj, string Label)> AdjLabels =
    [
        (900, "cch"), (800, "svcb"), (700, "prev"), (600, "home"), (500, "svc"), (400, "hvy"), (300, "bkup"), (250, "prcl"),
        (200, "prcp"), (100, "vis"), (0, "fore"), (-700, "psvc"), (-800, "pers"), (-900, "sys"), (-1000, "ntv"),
    ];

    private static readonly ImmutableArray<string> StateLabels =
    [
        "PER", "PERU", "TOP", "FGSL", "BTOP", "FGS", "BFGS", "IMPF", "IMPB", "TRNB", "BKUP", "SVC", "RCVR", "TPSL", "HVY", "HOME",
        "LAST", "CAC", "CACC", "CRE", "CEM", "NONE",
    ];

    public static string AdjLabel(int adj)
    {
        var (level, label) = AdjLabels.First(entry => adj >= entry.Adj);
        return adj == level ? label : $"{label}+{adj - level}";
    }

    public static string StateLabel(ProcState state) => StateLabels[(int)state].PadRight(4);

    public static string Of(ProcessList processes)
    {
        var all = processes.All.Select(entry => (Entry: entry, Priority: processes.Priorities.Of(entry))).ToArray();
        List<string> lines = ["ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)", "  All known processes:"];
        foreach (var (entry, priority) in all)
        {
            lines.Add($"  {(entry.Fixed is null ? "*APP*" : "*PERS*")} UID {entry.Key.Uid} {entry}");
            lines.Add($"    packageList={{{entry.Package}}}");
            lines.Add($"    pid={entry.Pid} starting={(entry.Process is null ? "true" : "false")}");
            lines.Add($"    oom: cur={priority.Adj} set={priority.Adj}");
            lines.Add($"    curProcState={(int)priority.State} setProcState={(int)priority.State}");
            lines.Add($"    startSeq={entry.StartSequence}");
        }
        lines.AddRange(["", $"  Process LRU list (sorted by oom_adj, {all.Length} total):"]);
        foreach (var (i, (entry, priority)) in all.OrderBy(process => process.Priority.Adj).Index())
        {
            lines.Add($"    {(entry.Fixed is null ? "Proc" : "PERS")} #{i,2}: {AdjLabel(priority.Adj),-6} {StateLabel(priority.State)} "
                + $"{entry.Pid}:{entry.Key} ({priority.Type})");
        }
        return string.Join('\n', lines) + "\n";
    }
}
