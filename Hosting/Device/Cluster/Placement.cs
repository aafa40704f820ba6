using Akka.Actor;
using Akka.Cluster;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// Stands where the zygote does on a single node. It gives each fork request its pid and its shard, and sends it until it is
/// answered, since sharding loses what was on its way to a node that died.
/// </summary>
internal sealed class Placement(ProcessIdentity identity, OsEnvironment environment, IActorRef region)
    : DeviceActor(identity, environment)
{
    private static readonly TimeSpan ResendAfter = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<int, (Place Place, IActorRef Record)> _unanswered = [];
    private readonly int _shards = Kernel.Of(Context.System).Settings.GetInt("cluster.shards");
    private long _generation;
    private IDisposable? _resend;
    private WorkHold _hold;

    protected override void OnStarted()
    {
        NextGeneration();
        Akka.Cluster.Cluster.Get(Context.System)
            .Subscribe(Self, ClusterEvent.InitialStateAsSnapshot, typeof(ClusterEvent.MemberUp));
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case ForkRequest request:
                var shard = ShardAllocation.ShardOf(request, _generation, _shards);
                var place = new Place(shard, request with { Pid = Kernel.NextPid() }) { Cause = Thread.Cause };
                _unanswered[place.Request.Pid] = (place, Sender);
                Thread.LinkToDeath(Sender, () => _unanswered.Remove(place.Request.Pid));
                region.Tell(place);
                _resend ??= After(ResendAfter, Resend);
                break;
            case Placed(var pid, var outcome) when _unanswered.Remove(pid, out var waiting):
                waiting.Record.Tell(outcome);
                break;
            case ClusterEvent.MemberUp { Member: var member } when member.HasRole(MemberOptions.DeviceRole):
                NextGeneration();
                break;
        }
    }

    protected override Cause? CauseFromOutside(object? message) =>
        message is Placed placed && _unanswered.TryGetValue(placed.Pid, out var waiting) ? waiting.Place.Cause : null;

    /// <summary>Sharding's actors are not the kernel's, so a request among them would not count as pending work.</summary>
    protected override void AfterMessage() => _hold.Set(Kernel.Work, _unanswered.Count > 0);

    protected override void PostStop() => _hold.Set(Kernel.Work, false);

    /// <summary>
    /// Shards never move, since that would kill their processes. New shards are how a node that joins gets new processes.
    /// </summary>
    private void NextGeneration() => _generation = Math.Max(_generation + 1, Clock.Now.ToUnixTimeMilliseconds());

    private void Resend()
    {
        foreach (var (place, _) in _unanswered.Values)
            region.Tell(place);
        _resend = _unanswered.Count > 0 ? After(ResendAfter, Resend) : null;
    }
}
