using Akka.Actor;
using Akka.Cluster.Sharding;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>The cluster singleton: the node that has it runs system_server. It ends only with its node.</summary>
internal sealed class RuntimeSingleton(ClusterMember member, IActorRef region) : UntypedActor, IWithTimers
{
    private const string Poll = "poll";
    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(50);

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(Poll, Poll, TimeSpan.Zero, PollEvery);

    /// <summary>
    /// The boot waits until every node is known and takes shards, or the first apps would all land on this one.
    /// </summary>
    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Poll when member.HasHadMinNodes && member.AgreedMembers(member.Peers) is not null:
                region.Tell(GetCurrentRegions.Instance);
                break;
            case CurrentRegions { Regions: var regions } when Timers.IsTimerActive(Poll)
                && Array.TrueForAll(member.DeviceMembers, node => regions.Contains(node.Address)):
                Timers.Cancel(Poll);
                var daemons = member.Node.Status!.Environment;
                var placement = Context.ActorOf(
                    Spawn.SystemActor(() => new Placement(new ProcessIdentity(1, Uids.Root, "init"), daemons, region)),
                    "placement");
                member.Agent.Tell(new NodeAgent.RuntimeIsHere());
                member.Node.Status.Storage.Tell(new TakeOverStorage());
                daemons.Init.Tell(new RunSystemServer(placement));
                break;
        }
    }
}
