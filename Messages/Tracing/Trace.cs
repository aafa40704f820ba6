namespace AndroidActors.Messages.Tracing;

/// <summary>Recorded messages, oldest first, with the actions that caused them.</summary>
/// <param name="Actions">Oldest first.</param>
/// <param name="Events">A cause comes before what it caused.</param>
/// <param name="Lanes">The actors that handled them.</param>
/// <param name="Dropped">How many older messages the buffers had no room for.</param>
internal sealed record Trace(
    ImmutableArray<TraceAction> Actions, ImmutableArray<TraceEvent> Events, ImmutableArray<Lane> Lanes, long Dropped);

/// <summary>Something that came from outside the device: a shell command, an install or the boot.</summary>
internal sealed record TraceAction(long Id, string Label, DateTimeOffset Time);

/// <summary>An actor, and the process that it is a thread of.</summary>
internal sealed record Lane(string Name, string Process, int Pid, string Node);

internal enum TraceKind { Message, Call, Oneway, Reply, Post, Timer, Start, Death }

/// <summary>One message, as its recipient handled it.</summary>
/// <param name="Id">Unique over the cluster.</param>
/// <param name="ParentId">The message whose handling sent it; 0 if there is none.</param>
/// <param name="ActionId">0 if no action caused it, as with a lost node, or if its cause came before the trace began.</param>
/// <param name="Time">When its handling began, in real time.</param>
/// <param name="From">The sender's lane; empty if it came from outside the device's actors.</param>
/// <param name="To">The recipient's lane.</param>
/// <param name="Kind">How it travelled.</param>
/// <param name="Name">The method, or the message's type.</param>
/// <param name="Fields">Its values, as text of a bounded length.</param>
internal sealed record TraceEvent(
    long Id, long ParentId, long ActionId, DateTimeOffset Time, string From, Lane To, TraceKind Kind, string Name,
    ImmutableArray<TraceField> Fields)
{
    /// <summary>Until the recipient finished, or first awaited.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>The device's clock.</summary>
    public TimeSpan Uptime { get; init; }

    /// <summary>In a death notice, the uid of the dead actor's path.</summary>
    public long Dead { get; init; }
}

internal sealed record TraceField(string Name, string Text);
