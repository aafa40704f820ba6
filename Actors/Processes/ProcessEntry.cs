using Akka.Actor;
using AndroidActors.Actors.Processes.Priorities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>How little a process is needed.</summary>
internal enum Need { Some, Empty, Unclaimed }

/// <summary>The activity manager's own notes on one life of a process.</summary>
internal sealed class ProcessEntry(ProcessKey key, string package, long startSequence, IActorRef record)
{
    public ProcessKey Key => key;

    public string Package => package;

    public long StartSequence => startSequence;

    /// <summary>Its <see cref="ProcessRecord"/>.</summary>
    public IActorRef Record => record;

    /// <summary>0 until it has been forked.</summary>
    public int Pid { get; set; }

    /// <summary>Null until it has attached.</summary>
    public AppProcess? Process { get; set; }

    /// <summary>Set while it has called in, but waits for the roll call of its start.</summary>
    public AppProcess? Arrived { get; set; }

    /// <summary>Set for a persistent process, whose oom_adj never changes.</summary>
    public ProcessClaim? Fixed { get; init; }

    /// <summary>Why it is dying, once that is known.</summary>
    public string? DeathCause { get; set; }

    /// <summary>The priority that it died with; null while it counts as alive.</summary>
    public ProcessPriority? LastPriority { get; set; }

    public bool KilledByManager { get; set; }

    /// <summary>Its task was removed, so it is killed as soon as nothing in it matters.</summary>
    public bool AwaitsKill { get; set; }

    /// <summary>Its node is leaving.</summary>
    public bool AwaitsEvacuation { get; set; }

    public Need Need { get; set; }

    public bool NeedsRollCall { get; set; }

    /// <summary>How many <see cref="RollCall"/>s for it are under way.</summary>
    public int RollCalls { get; set; }

    /// <summary>Higher is more recent; 0 until it has attached.</summary>
    public long LruPlace { get; set; }

    public Band Band { get; set; }

    public TimeSpan LastUsed { get; set; }

    public bool HasShownUi { get; set; }

    /// <summary>It has shown UI since it was last sent UI_HIDDEN.</summary>
    public bool HasUiToRelease { get; set; }

    /// <summary>Until when it counts as having just been on top.</summary>
    public TimeSpan TopUntil { get; set; }

    public IDisposable? TopGrace { get; set; }

    /// <summary>What the memory model counts for it, in KiB.</summary>
    public long Size { get; set; }

    public TrimMemoryLevel TrimLevel { get; set; }

    /// <summary>It came straight back after the low-memory killer took it off the screen.</summary>
    public bool IsBackFromLowMemory { get; set; }

    public bool IsCrashing { get; set; }

    public bool CrashedTooOften { get; set; }

    public override string ToString() => $"ProcessRecord{{{RecordHash.Of(startSequence):x} {Pid}:{key}}}";
}
