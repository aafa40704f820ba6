using Akka.Actor;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Messages.Cluster;

/// <summary>A node agent asks this of each member that comes up, until it is answered with <see cref="Hello"/>.</summary>
internal sealed record WhoAreYou;

/// <summary>A shell's member has no daemons.</summary>
internal sealed record Hello(
    string Name, string Profile, IActorRef Agent, OsEnvironment? Daemons, IActorRef? Storage, string? Store);

/// <summary>
/// Answered with <see cref="Flushed"/>. Messages between two nodes keep their order, so the answer shows that all sent before
/// have reached their mailboxes.
/// </summary>
internal sealed record Flush;

internal sealed record Flushed;

/// <summary>
/// Asks a peer to confirm that it still counts the sender as a member. The stamp is the sender's own, and comes back.
/// </summary>
internal sealed record LeaseRequest(long Stamp);

internal sealed record LeaseGranted(long Stamp);

/// <summary>Answered with <see cref="Quiet"/> once the node is idle and all that it sent has arrived.</summary>
internal sealed record AwaitQuiet;

/// <summary>Two equal rounds of these, from every node, mean that the device has settled.</summary>
/// <param name="Node">The node's name.</param>
/// <param name="BusySpells">Grows whenever the node does anything.</param>
/// <param name="Members">The nodes that it knows, as one text; null while its view of them is changing.</param>
/// <param name="Runtime">Its daemons, if it runs a system_server that has booted, or its init knows that none is coming.</param>
internal sealed record Quiet(string Node, long BusySpells, string? Members, OsEnvironment? Runtime)
{
    public bool Booted { get; init; }
}

/// <summary>Answered with a <see cref="NodeView"/>.</summary>
internal sealed record DescribeNode;

/// <summary>Has the node hand over its processes and leave.</summary>
internal sealed record Drain;

/// <summary>From a node to each shell: something is wrong with that host, which only the user can put right.</summary>
internal sealed record HostFault(string Text);

/// <summary>Has a node that was started for a soak lose its network for so long.</summary>
internal sealed record CutOff(TimeSpan Duration);

/// <summary>Answered with a <see cref="NodeUse"/>, after a full collection.</summary>
internal sealed record MeasureNode;

internal sealed record NodeUse(int Threads, long Heap);
