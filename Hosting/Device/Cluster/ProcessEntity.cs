using Akka.Actor;
using Akka.Cluster.Sharding;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// The sharded entity of one process name and uid. It has its node's zygote fork the process, and each ends with the other.
/// </summary>
internal sealed class ProcessEntity(IActorRef init) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMilliseconds(200);

    private (ForkRequest Request, IActorRef Placement)? _current;
    private Forked? _forked;
    private bool _handingOff;
    private bool _released;

    public ITimerScheduler Timers { get; set; } = null!;

    public static IActorRef StartRegion(ClusterMember member)
    {
        var (system, allocation) = (member.Node.System, new ShardAllocation());
        var settings = ClusterShardingSettings.Create(system).WithRole(MemberOptions.DeviceRole);
        var entity = Props.Create<ProcessEntity>(member.Node.Status!.Environment.Init);
        return ClusterSharding.Get(system).Start("process", entity, settings, allocation, allocation, HandOff.Instance);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Place when _released:
                // The shard keeps it for the next entity of this name.
                Context.Parent.Forward(message);
                break;
            case Place(_, var request) { Cause: var cause } when _current is null && !_handingOff:
                _current = (request, Sender);
                var guarded = request with { Guardian = Self };
                init.Tell(cause is null ? guarded : new Caused(cause, guarded));
                break;
            case Place(_, var request) when _forked is not null && request.Pid == _forked.Pid:
                Sender.Tell(new Placed(request.Pid, _forked));
                break;
            case Place(_, var request) when _forked is not null && request.Pid > _forked.Pid:
                // The system has given up the last life. The request comes again, and is served once that life has ended.
                _forked.Process.Tell(new Signal());
                break;
            case Forked forked:
                _current?.Placement.Tell(new Placed(forked.Pid, _forked = forked));
                Context.Watch(forked.Process);
                break;
            case ForkFailed failed:
                _current?.Placement.Tell(new Placed(_current.Value.Request.Pid, failed));
                OnProcessGone();
                break;
            case Terminated:
                OnProcessGone();
                break;
            case HandOff when _current is { Request: var request }:
                // Repeated, since the activity manager may not know this pid yet.
                _handingOff = true;
                request.SystemServer.Tell(new EvacuateProcess(new ProcessKey(request.NiceName, request.Uid), request.Pid));
                Timers.StartSingleTimer(message, message, RepeatAfter);
                break;
            case HandOff or Release:
                Context.Stop(Self);
                break;
        }
    }

    private void OnProcessGone()
    {
        (_current, _forked, _released) = (null, null, true);
        if (_handingOff)
            Context.Stop(Self);
        else
            Context.Parent.Tell(new Passivate(Release.Instance));
    }

    /// <summary>The node is leaving.</summary>
    private sealed class HandOff
    {
        public static readonly HandOff Instance = new();
    }

    /// <summary>The shard's answer to an entity that has no process any more.</summary>
    private sealed class Release
    {
        public static readonly Release Instance = new();
    }
}
