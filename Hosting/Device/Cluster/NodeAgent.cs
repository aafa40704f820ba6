using Akka.Actor;
using Akka.Cluster;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>A member's face to the others: it knows its peers, points the mirrors at them, and answers for its node.</summary>
internal sealed class NodeAgent(ClusterMember member) : UntypedActor, IWithTimers
{
    public const string Name = "node";
    private const string GreetAgain = "greet again";

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly HashSet<Address> _tracedFor = [];
    private ImmutableDictionary<Address, Hello> _peers = [];

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Members that are up and have not said hello. Shells have no business with each other.</summary>
    private IEnumerable<Address> Strangers => member.Members
        .Where(other => other.Status == MemberStatus.Up)
        .Where(other => member.Options.HostsDevice || other.HasRole(MemberOptions.DeviceRole))
        .Select(other => other.Address).Where(address => address != _cluster.SelfAddress && !_peers.ContainsKey(address));

    protected override void PreStart()
    {
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        Context.System.EventStream.Subscribe(Self, typeof(Refusal));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.MemberDowned { Member: var down } when down.Address == _cluster.SelfAddress:
                member.End("the rest of the cluster could not be reached, or gave this node up");
                break;
            case ClusterEvent.IMemberEvent { Member: var changed }:
                // Akka's own view of the members may lag behind these events.
                var others = member.Members.Remove(changed);
                member.Members = changed.Status == MemberStatus.Removed ? others : others.Add(changed);
                GreetStrangers();
                break;
            case GreetAgain:
                GreetStrangers();
                break;
            case WhoAreYou:
                var (own, options) = (member.Node.Status, member.Options);
                Sender.Tell(new Hello(member.Name, options.ProfileInForce, Self, own?.Environment, own?.Storage, options.Store));
                break;
            case Hello { Daemons: not null } hello
                when member.Options.HostsDevice && hello.Store != member.Options.Store && IsOlder(hello):
                // Were it to take over, the device would come up without its data.
                member.Refuse($"the cluster keeps its data in {hello.Store ?? "memory"}, "
                    + $"and this node in {member.Options.Store ?? "memory"}");
                break;
            case Hello hello when hello.Profile != member.Options.ProfileInForce && IsOlder(hello):
                // A quick member could give up a patient one whose lease still holds.
                member.Refuse($"the cluster has the profile {hello.Profile}. Give --profile {hello.Profile}");
                break;
            case Hello hello when Strangers.Contains(hello.Agent.Path.Address) && member.IsUp:
                _peers = _peers.Add(Context.Watch(hello.Agent).Path.Address, hello);
                if (!member.Options.HostsDevice && member.Node.Kernel.Tracer is not null)
                    hello.Agent.Tell(new SetTracing(true));
                OnPeersChanged();
                break;
            case Terminated { ActorRef: var agent } when agent.Equals(_peers.GetValueOrDefault(agent.Path.Address)?.Agent):
                _peers = _peers.Remove(agent.Path.Address);
                SetTracing(agent.Path.Address, on: false);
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
            case SetTracing(var on):
                SetTracing(Sender.Path.Address, on);
                Sender.Tell(new Flushed());
                break;
            case ReadTrace(var skip):
                Sender.Tell(member.Node.Kernel.Tracer?.Read(skip) ?? new NodeTrace([], [], [], skip, skip));
                break;
            case CutOff(var duration):
                _ = Partition.CutOffAsync(member, duration);
                break;
            case MeasureNode:
                Sender.Tell(new NodeUse(member.Node.Kernel.Workers.ThreadCount, GC.GetTotalMemory(forceFullCollection: true)));
                break;
            case Drain:
                member.Leave();
                break;
            case HostFault(var text):
                member.Warn(text);
                break;
            case Refusal(var cause):
                member.Warn($"Refused a message: {cause}");
                break;
        }
    }

    private void SetTracing(Address shell, bool on)
    {
        if (on ? _tracedFor.Add(shell) : _tracedFor.Remove(shell))
            member.Node.Kernel.SetTracing(_tracedFor.Count > 0);
    }

    private void GreetStrangers()
    {
        foreach (var address in Strangers)
        {
            Context.ActorSelection(Self.Path.ToStringWithAddress(address)).Tell(new WhoAreYou());
            Timers.StartSingleTimer(GreetAgain, GreetAgain, TimeSpan.FromMilliseconds(500));
        }
    }

    private bool IsOlder(Hello peer) =>
        member.Members.FirstOrDefault(other => other.Address == _cluster.SelfAddress) is { Status: not MemberStatus.Joining } self
        && member.Members.FirstOrDefault(other => other.Address == peer.Agent.Path.Address)?.IsOlderThan(self) == true;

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
