using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Memory;

/// <summary>
/// lmkd with its minfree levels: while too little is free, the process with the highest oom_adj dies, unwarned.
/// </summary>
internal sealed class LowMemoryKiller(ProcessState process, ProcessList processes, MemoryModel memory)
{
    private static readonly TimeSpan StraightBack = TimeSpan.FromSeconds(1);

    [History]
    private readonly Dictionary<ProcessKey, TimeSpan> _takenOffScreen = [];

    /// <summary>While set, gets a line for each kill.</summary>
    public List<string>? Report { get; set; }

    /// <summary>
    /// What is on screen is restarted at once. Killing it each time would go on for ever, with no time passing.
    /// </summary>
    public void OnAttached(ProcessEntry entry) => entry.IsBackFromLowMemory =
        _takenOffScreen.Remove(entry.Key, out var killed) && process.Kernel.Clock.Uptime - killed < StraightBack;

    /// <summary>Returns whether it killed.</summary>
    public bool KillOne()
    {
        var (free, priorities) = (memory.Free, processes.Priorities);
        var (lowestAdj, limit) = memory.KillLevels.FirstOrDefault(level => free < level.Free);
        if (limit == 0)
            return false;
        var victim = priorities.Lru
            .Oldest(band => !band.InDoubt, entry => !entry.IsBackFromLowMemory || entry.Band.Adj > OomAdj.Visible)
            .MaxBy(entry => priorities.Of(entry).Adj);
        if (victim is null || priorities.Of(victim).Adj is var adj && adj < lowestAdj)
            return false;
        if (victim.Band.Adj <= OomAdj.Visible)
            NoteTakenOffScreen(victim.Key, process.Kernel.Clock.Uptime);
        var line = $"Kill '{victim.Key.Name}' ({victim.Pid}), uid {victim.Key.Uid}, oom_adj {adj} to free {victim.Size}kB";
        new ProcessLog(process).Write(LogBuffer.Main, LogPriority.Info, "lowmemorykiller", line);
        Report?.Add(line);
        process.Kernel.Metrics?.Killed(victim.Key.Name, "low memory");
        processes.SendSignal(victim, $"the low-memory killer chose it: {MemoryModel.Text(Math.Max(free, 0))} was free, below the "
            + $"{MemoryModel.Text(limit)} at which oom_adj {lowestAdj} and up may die, "
            + $"and its {adj} ({Labels.Level(adj)}) was the highest");
        return true;
    }

    private void NoteTakenOffScreen(ProcessKey key, TimeSpan now)
    {
        // Those that did not come back are forgotten here.
        foreach (var (stale, _) in _takenOffScreen.Where(kill => now - kill.Value >= StraightBack).ToArray())
            _takenOffScreen.Remove(stale);
        _takenOffScreen[key] = now;
    }
}
