namespace AndroidActors.Messages.Tracing;

/// <summary>From a shell to a node. The node records for as long as one shell that is still there wants it to.</summary>
internal sealed record SetTracing(bool On);

/// <summary>Answered with <see cref="NodeTrace"/>.</summary>
/// <param name="Skip">How many of the events that the node has ever recorded the asker does not need.</param>
internal sealed record ReadTrace(long Skip);

/// <summary>A part of one node's buffers. It is small enough for one frame.</summary>
/// <param name="Actions">The actions that began on this node.</param>
/// <param name="Events">Oldest first.</param>
/// <param name="Endings">The actors that ended.</param>
/// <param name="First">How many events came before these.</param>
/// <param name="Recorded">How many there have been in all.</param>
internal sealed record NodeTrace(
    ImmutableArray<TraceAction> Actions, ImmutableArray<TraceEvent> Events, ImmutableArray<Ending> Endings, long First,
    long Recorded);

/// <summary>Why an actor ended. Akka's death notices cannot carry that, so they are matched with it afterwards.</summary>
internal sealed record Ending(long Actor, Cause Cause);
