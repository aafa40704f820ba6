using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>Renews this node's <see cref="Lease"/> with the voters, and confirms the leases of others.</summary>
/// <param name="lease">Null on a shell's member, which runs nothing that could act twice.</param>
internal sealed class LeaseKeeper(Lease? lease) : UntypedActor, IWithTimers
{
    public const string Name = "lease";

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<Address, long> _confirmed = [];

    public ITimerScheduler Timers { get; set; } = null!;

    private IEnumerable<Member> Voters => _cluster.State.Members.Where(member =>
        member.HasRole(MemberOptions.VoterRole) && member.Status is MemberStatus.Up or MemberStatus.Leaving or MemberStatus.Down);

    protected override void PreStart()
    {
        if (lease is not null)
            Timers.StartPeriodicTimer(Name, Tick.Instance, TimeSpan.Zero, _cluster.Settings.HeartbeatInterval);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Tick when _cluster.SelfMember.Status is MemberStatus.Up or MemberStatus.Leaving:
                var request = new LeaseRequest(Stopwatch.GetTimestamp());
                foreach (var voter in Voters)
                    Context.ActorSelection(Self.Path.ToStringWithAddress(voter.Address)).Tell(request);
                break;
            case LeaseRequest(var stamp) when IsInGoodStanding(AddressOfSender()):
                Sender.Tell(new LeaseGranted(stamp));
                break;
            case LeaseGranted(var stamp):
                _confirmed[AddressOfSender()] = stamp;
                lease?.Renew([.. Voters.Select(voter => _confirmed.GetValueOrDefault(voter.Address))]);
                break;
        }
    }

    private Address AddressOfSender() => Sender.Path.Address.HasLocalScope ? _cluster.SelfAddress : Sender.Path.Address;

    /// <summary>Once any member finds a node unreachable, the time until it may be downed is already running.</summary>
    private bool IsInGoodStanding(Address address) =>
        _cluster.State.Members.Any(member => member.Address == address && member.Status != MemberStatus.Down)
        && !_cluster.State.Unreachable.Any(member => member.Address == address);

    private sealed class Tick : INoSerializationVerificationNeeded
    {
        public static readonly Tick Instance = new();
    }
}
