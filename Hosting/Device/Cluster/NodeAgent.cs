using Akka.Actor;
using Akka.Cluster;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>A member's face to the others: it knows its peers, points the mirrors at them, and answers for its node.</summary>
internal sealed class NodeAgent(ClusterMember member) : UntypedActor
{
    public const string Name = "node";

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private ImmutableDictionary<Address, Hello> _peers = [];

    protected override void PreStart()
    {
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        Context.System.EventStream.Subscribe(Self, typeof(Refusal));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.MemberUp { Member: var up }:
                // A peer that comes up first has greeted too early, so each greets all that it knows once it is up itself.
                foreach (var other in up.Address == _cluster.SelfAddress ? _cluster.State.Members : [up])
                    Greet(other);
                member.OnMemberUp(up);
                break;
            case ClusterEvent.MemberDowned { Member: var down } when down.Address == _cluster.SelfAddress:
                member.End("the rest of the cluster could not be reached, or gave this node up");
                break;
            case Hello hello when _peers.GetValueOrDefault(hello.Agent.Path.Address) != hello:
                _peers = _peers.SetItem(hello.Agent.Path.Address, hello);
                Context.Watch(hello.Agent).Tell(OwnHello());
                OnPeersChanged();
                break;
            case Terminated { ActorRef: var agent } when agent.Equals(_peers.GetValueOrDefault(agent.Path.Address)?.Agent):
                _peers = _peers.Remove(agent.Path.Address);
                OnPeersChanged();
                break;
            case RuntimeIsHere:
                member.RunsRuntime = true;
                OnPeersChanged();
                break;
            case Flush:
                Sender.Tell(new Flushed());
                break;
            case AwaitQuiet:
                _ = Quiescence.AwaitLocalAsync(member).PipeTo(Sender, failure: _ => new Quiet(member.Name, 0, null, null));
                break;
            case DescribeNode:
                Sender.Tell(member.Node.View() with { Address = member.Endpoint.ToString() });
                break;
            case Drain:
                member.Leave();
                break;
            case Refusal(var cause):
                member.Warn($"Refused a message: {cause}");
                break;
        }
    }

    private Hello OwnHello() => new(member.Name, Self, member.Node.Status?.Environment, member.Node.Status?.Storage);

    /// <summary>Shells have no business with each other.</summary>
    private void Greet(Member other)
    {
        if (other.Address != _cluster.SelfAddress && other.Status == MemberStatus.Up && _cluster.SelfMember.Status == MemberStatus.Up
            && (member.Options.HostsDevice || other.HasRole(MemberOptions.DeviceRole)))
        {
            Context.ActorSelection(Self.Path.ToStringWithAddress(other.Address)).Tell(OwnHello());
        }
    }

    private void OnPeersChanged()
    {
        if (member.Node.Status is { } own)
        {
            var devices = _peers.Values.Where(peer => peer.Daemons is not null).ToArray();
            own.Storage.Tell(new MirrorTo([.. devices.Select(peer => peer.Storage!)]));
            if (member.RunsRuntime)
            {
                own.Environment.Logd.Tell(new MirrorTo([.. devices.Select(peer => peer.Daemons!.Logd)]));
                own.Environment.Init.Tell(new MirrorTo([.. devices.Select(peer => peer.Daemons!.Init)]));
            }
        }
        member.Peers = _peers;
    }

    /// <summary>From the singleton: this node's log and properties are the device's from now on.</summary>
    internal sealed record RuntimeIsHere;
}
