namespace AndroidActors.Messages.Cluster;

/// <summary>A node, and its real actors from init down.</summary>
internal sealed record NodeView(string Name, int OsPid, bool RunsSystemServer, ActorView Actors)
{
    /// <summary>HOST:PORT, by which others can join it; null on a single node.</summary>
    public string? Address { get; init; }
}

internal sealed record ActorView(string Name, string Type, ImmutableArray<ActorView> Children);
