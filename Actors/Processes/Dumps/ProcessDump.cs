using AndroidActors.Actors.Processes.Errors;
using AndroidActors.Actors.Processes.Memory;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Dumps;

/// <summary><c>dumpsys activity processes|oom|lru</c> in Android 10's layout, with the details that are modelled.</summary>
internal sealed class ProcessDump(
    ProcessList processes, UidStates uids, CrashHistory crashes, AppErrors errors, MemoryModel memory)
{
    private static readonly ImmutableArray<(int Adj, string Name)> OomLevels =
    [
        (-900, "SYSTEM"), (-800, "PERSISTENT_PROC"), (-700, "PERSISTENT_SERVICE"), (0, "FOREGROUND_APP"), (100, "VISIBLE_APP"),
        (200, "PERCEPTIBLE_APP"), (250, "PERCEPTIBLE_LOW_APP"), (300, "BACKUP_APP"), (400, "HEAVY_WEIGHT_APP"), (500, "SERVICE"),
        (600, "HOME_APP"), (700, "PREVIOUS_APP"), (800, "SERVICE_B"), (900, "CACHED_APP_MIN"), (999, "CACHED_APP_MAX"),
    ];

    private ProcessPriorities Priorities => processes.Priorities;

    public string Processes() => Labels.Text(
    [
        "ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)", "  All known processes:",
        .. processes.All.SelectMany(Details),
        "", "  UID states:",
        .. uids.All.Select(uid => $"    UID {Uids.Format(uid.Uid)}: UidRecord{{{RecordHash.Of(uid.Uid):x} {Uids.Format(uid.Uid)} "
            + $"{Labels.State(uid.Best)}{(uid.State == UidState.Idle ? " idle" : "")} procs:{uid.Processes}}}"),
        "", .. ByAdj("Process LRU list (sorted by oom_adj, ", withDetails: false),
        "", "  PID mappings:",
        .. processes.All.Where(entry => entry.Pid != 0).OrderBy(entry => entry.Pid)
            .Select(entry => $"    PID #{entry.Pid}: {entry}"),
        .. crashes.Bad.Any() ? ["", "  Bad processes:"] : Array.Empty<string>(),
        .. crashes.Bad.Select(key => $"    Bad process {key.Name} uid {key.Uid}"),
        "", .. Roles(),
    ]);

    public string Oom() => Labels.Text(
    [
        "  OOM levels:",
        .. OomLevels.Select(level => $"    {level.Adj,4}: {level.Name}_ADJ ({MemoryModel.Text(KillLevel(level.Adj)),10})"),
        "", .. ByAdj("Process OOM control (", withDetails: true), "", .. Roles(),
    ]);

    public string Lru()
    {
        var all = Priorities.Lru.NewestFirst.ToArray();
        List<string> lines = ["ACTIVITY MANAGER LRU PROCESSES (dumpsys activity lru)"];
        foreach (var (i, entry) in all.Index())
        {
            if (i == 0 || LruList.IsAmongActivities(entry) != LruList.IsAmongActivities(all[i - 1]))
                lines.Add(LruList.IsAmongActivities(entry) ? "  Activities:" : "  Other:");
            var ((adj, state, _), node) = (Priorities.Of(entry), Priorities.NodeOf(entry)!);
            string?[] kinds =
                [node.Standing!.HasActivities ? "activities" : null, node.ClientsWithActivities > 0 ? "client" : null];
            lines.Add($"  #{all.Length - 1 - i,2}: {Labels.Adj(adj, inColumns: true)} {Labels.State(state)} "
                + $"{entry.Pid}:{entry.Key}"
                + (LruList.IsAmongActivities(entry) ? $" act:{string.Join('|', kinds.OfType<string>())}" : ""));
        }
        return Labels.Text(lines);
    }

    private long KillLevel(int adj) => memory.KillLevels.FirstOrDefault(level => adj <= level.Adj, memory.KillLevels[^1]).Free;

    private IEnumerable<string> Details(ProcessEntry entry)
    {
        var (adj, state, _) = Priorities.Of(entry);
        yield return $"  {(entry.Fixed is null ? "*APP*" : "*PERS*")} UID {entry.Key.Uid} {entry}";
        yield return $"    packageList={{{entry.Package}}}";
        yield return $"    pid={entry.Pid} starting={Labels.Flag(entry.Process is null)}";
        yield return $"    {OomLine(entry, adj)}";
        yield return $"    trimMemoryLevel={(int)entry.TrimLevel}";
        yield return $"    curProcState={(int)state} setProcState={(int)state}";
        yield return $"    hasShownUi={Labels.Flag(entry.HasShownUi)} pendingUiClean={Labels.Flag(entry.HasUiToRelease)}";
        yield return $"    startSeq={entry.StartSequence}";
        if (errors.NotResponding.ContainsKey(entry))
            yield return "    mNotResponding=true";
    }

    private string OomLine(ProcessEntry entry, int adj)
    {
        var raw = entry.Process is null ? adj : Priorities.ByPosition(entry);
        return $"oom: max={entry.Fixed?.Adj ?? OomAdj.CachedMax + 2} curRaw={raw} setRaw={raw} cur={adj} set={adj}";
    }

    private IEnumerable<string> ByAdj(string title, bool withDetails)
    {
        var all =
            Priorities.Lru.NewestFirst.Select((entry, i) => (Index: i, Entry: entry, Priority: Priorities.Of(entry))).ToArray();
        var activities = all.Count(process => LruList.IsAmongActivities(process.Entry));
        yield return $"  {title}{all.Length} total, non-act at {activities}, non-svc at {activities}):";
        foreach (var (i, entry, (adj, state, type)) in all.OrderBy(process => (process.Priority.Adj, process.Priority.State)))
        {
            var claims = Priorities.ClaimsOf(entry.Key);
            var group = type is "top-activity" or "pers-top-activity" ? 'T' : state <= ProcState.ImportantForeground ? 'F' : 'B';
            var shown = claims.Any(claim => OomRules.IsActivity(claim) && claim.Adj <= OomAdj.Perceptible) ? 'A'
                : claims.Any(OomRules.IsForegroundService) ? 'S' : ' ';
            yield return $"    {(entry.Fixed is null ? "Proc" : "PERS")} #{i,2}: {Labels.Adj(adj, inColumns: true)} "
                + $"{group}/{shown}/{Labels.State(state)} trm:{(int)entry.TrimLevel,2} {entry.Pid}:{entry.Key} ({type})";
            if (Priorities.NodeOf(entry) is { } node && (node.Via(Scale.Adj) ?? node.Via(Scale.State)) is { } edge)
                yield return $"        {edge.Link.Component}<=Proc{{{Priorities.EntryOf(edge.Client).Pid}:{edge.Client.Key}}}";
            if (!withDetails)
                continue;
            yield return $"        {OomLine(entry, adj)}";
            yield return $"        state: cur={Labels.State(state)} set={Labels.State(state)}".TrimEnd();
            yield return $"        cached={Labels.Flag(entry.Band.Adj >= OomAdj.CachedMin)} "
                + $"empty={Labels.Flag(state == ProcState.CachedEmpty)} hasAboveClient={Labels.Flag(entry.Band.BelowService)}";
        }
    }

    private IEnumerable<string> Roles() => [$"  mHomeProcess: {Holder("home")}", $"  mPreviousProcess: {Holder("previous")}"];

    private string Holder(string role) =>
        processes.All.FirstOrDefault(entry => Priorities.ClaimsOf(entry.Key).Any(claim => claim.Type == role))?.ToString()
            ?? "null";
}
