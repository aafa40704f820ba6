using Akka.Actor;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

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

    /// <summary>Set for a persistent process, whose priority never changes.</summary>
    public ProcessClaim? Fixed { get; init; }

    /// <summary>Why it is dying, once that is known.</summary>
    public string? DeathCause { get; set; }

    /// <summary>The priority that it had when the activity manager killed it; null if that has not happened.</summary>
    public ProcessClaim? KilledAt { get; set; }

    /// <summary>Its task was removed, so it is killed as soon as nothing in it matters.</summary>
    public bool AwaitsKill { get; set; }

    /// <summary>Its node is leaving.</summary>
    public bool AwaitsEvacuation { get; set; }

    public override string ToString() => $"ProcessRecord{{{RecordHash.Of(startSequence):x} {Pid}:{key}}}";
}
