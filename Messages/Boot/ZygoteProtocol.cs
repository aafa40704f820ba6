using Akka.Actor;

namespace AndroidActors.Messages.Boot;

/// <summary>Asks a zygote for a process. The sender gets <see cref="Forked"/> or <see cref="ForkFailed"/>.</summary>
/// <param name="PeerUid">The uid of the process that asks. Only the system may.</param>
/// <param name="Uid">The new process's uid.</param>
/// <param name="Gids">Its supplementary groups.</param>
/// <param name="NiceName">Its name.</param>
/// <param name="EntryPoint">The class whose main method it runs.</param>
/// <param name="StartSequence">The number by which the activity manager recognises it when it attaches.</param>
/// <param name="Environment">The daemons it talks to.</param>
/// <param name="SystemServer">The process that it must not outlive.</param>
internal sealed record ForkRequest(
    int PeerUid, int Uid, ImmutableArray<int> Gids, string NiceName, string EntryPoint, long StartSequence,
    OsEnvironment Environment, IActorRef SystemServer)
{
    public const string ActivityThread = "android.app.ActivityThread";

    /// <summary>In a cluster, system_server's node picks the pid, so that pids are unique. Otherwise 0.</summary>
    public int Pid { get; init; }

    /// <summary>The zygote that <c>ps</c> shows as the parent: the one of system_server's node.</summary>
    public int ParentPid { get; init; }

    /// <summary>In a cluster, the sharded entity that the process must not outlive.</summary>
    public IActorRef? Guardian { get; init; }
}

internal sealed record Forked(int Pid, IActorRef Process, string Node);

internal sealed record ForkFailed(string Cause);
