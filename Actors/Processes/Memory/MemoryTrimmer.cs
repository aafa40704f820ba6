using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Memory;

/// <summary>Decides who gets onTrimMemory. A process hears of a level only if it is above the one that it last had.</summary>
internal sealed class MemoryTrimmer(ProcessState process, LruList lru, MemoryModel memory)
{
    private MemoryFactor _factor;

    /// <summary>
    /// Android 10 goes through the background processes from the most recently used down, in three groups, and asks the first
    /// group for the most. That is the reverse of what its documentation says.
    /// </summary>
    /// <param name="newer">How many background processes were used more recently.</param>
    /// <param name="all">How many there are.</param>
    /// <param name="roles">How many of Home and the previous app there are.</param>
    public static TrimMemoryLevel InBackground(int newer, int all, int roles) => (newer / Math.Max(all / 3, 2 + roles)) switch
    {
        0 => TrimMemoryLevel.Complete,
        1 => TrimMemoryLevel.Moderate,
        _ => TrimMemoryLevel.Background,
    };

    /// <summary>Visits every process, but only when the memory factor has changed.</summary>
    public void FollowFactor()
    {
        if (memory.Factor == _factor)
            return;
        new ProcessLog(process).Event("am_mem_factor", (int)memory.Factor, (int)_factor);
        _factor = memory.Factor;
        foreach (var entry in lru.NewestFirst)
            Update(entry);
    }

    public void Update(ProcessEntry entry)
    {
        var state = entry.Band.State;
        if (entry.Band.InDoubt)
            return;
        var isTrimmedByAge = _factor != MemoryFactor.Normal && IsBackground(entry.Band);
        if (entry.HasUiToRelease && !isTrimmedByAge
            && (state >= ProcState.ImportantBackground || (entry.Fixed is not null && state == ProcState.Persistent)))
        {
            entry.HasUiToRelease = false;
            Send(entry, TrimMemoryLevel.UiHidden);
        }
        var level = _factor switch
        {
            _ when isTrimmedByAge => InBackground(lru.Count(IsBackground, entry), lru.Count(IsBackground), Roles()),
            MemoryFactor.Critical => TrimMemoryLevel.RunningCritical,
            MemoryFactor.Low => TrimMemoryLevel.RunningLow,
            MemoryFactor.Moderate => TrimMemoryLevel.RunningModerate,
            _ => default,
        };
        Send(entry, level);
        entry.TrimLevel = level;
    }

    /// <summary><c>am send-trim-memory</c>, with Android's refusals.</summary>
    public void Force(ProcessEntry entry, TrimMemoryLevel level)
    {
        if (level <= entry.TrimLevel)
            throw new ArgumentException("Unable to set a higher trim level than current level");
        if (level >= TrimMemoryLevel.UiHidden && entry.Band.State <= ProcState.ImportantForeground)
            throw new ArgumentException("Unable to set a background trim level on a foreground process");
        Send(entry, level);
        entry.TrimLevel = level;
    }

    private static bool IsBackground(Band band) => band.State >= ProcState.Home;

    private int Roles() => 1 + Math.Min(1, lru.Count(band => band.Adj == OomAdj.Previous));

    private void Send(ProcessEntry entry, TrimMemoryLevel level)
    {
        if (level > entry.TrimLevel)
            process.ProxyOf<IProcessControl>(entry.Process!.Thread).ScheduleTrimMemory(level);
    }
}
