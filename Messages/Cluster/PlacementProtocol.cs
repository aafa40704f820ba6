using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Messages.Cluster;

/// <summary>
/// A fork request on its way to the sharded entity of its process. It is sent again until <see cref="Placed"/> comes.
/// </summary>
internal sealed record Place(string Shard, ForkRequest Request)
{
    public Cause? Cause { get; init; }

    public string Entity => $"{Request.NiceName}@{Request.Uid}";
}

/// <summary>The zygote's answer: <see cref="Forked"/> or <see cref="ForkFailed"/>.</summary>
internal sealed record Placed(int Pid, object Outcome);
