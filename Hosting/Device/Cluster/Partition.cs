using Akka.Actor;
using Akka.Remote;
using Akka.Remote.Transport;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// Cuts a node off from the others, through Akka's throttling transport adapter. It needs no right over the network.
/// </summary>
internal static class Partition
{
    public const string Adapter = "trttl";

    /// <summary>
    /// Packets are held back and not dropped, since TCP delivers all of them once a network has healed. Does nothing unless the
    /// node was started as <see cref="MemberOptions.Cuttable"/>.
    /// </summary>
    public static async Task CutOffAsync(ClusterMember member, TimeSpan duration)
    {
        if (!member.Options.Cuttable)
            return;
        var transport = ((IRemoteActorRefProvider)((ExtendedActorSystem)member.Node.System).Provider).Transport;
        var self = Akka.Cluster.Cluster.Get(member.Node.System).SelfAddress;
        var others = member.Members.Select(other => other.Address).Where(address => address != self).ToArray();
        await ThrottleAsync(new TokenBucket(capacity: 0, tokensPerSecond: 0.01, nanoTimeOfLastSend: 0, availableTokens: 0))
            .ConfigureAwait(false);
        await Task.Delay(duration).ConfigureAwait(false);
        await ThrottleAsync(Unthrottled.Instance).ConfigureAwait(false);

        Task ThrottleAsync(ThrottleMode mode) => Task.WhenAll(others.Select(
            other => transport.ManagementCommand(new SetThrottle(other, ThrottleTransportAdapter.Direction.Both, mode))));
    }
}
