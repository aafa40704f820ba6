using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using Akka.Configuration;
using Akka.Event;
using Akka.Remote;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// Tells a dead peer from a slow one. The operating system closes the sockets of a process that dies, while one that is
/// compiling, collecting or waiting for a core keeps them. So a silent peer gets much longer while its connection stands.
/// </summary>
/// <remarks>The base class is only the way to learn the peer: Akka sets the address on no other kind of detector.</remarks>
internal sealed class ConnectionFailureDetector(Config config, EventStream events) : PhiAccrualFailureDetector(config, events)
{
    private readonly EventStream _events = events;
    private readonly TimeSpan _interval = config.GetTimeSpan("heartbeat-interval");
    private readonly TimeSpan _pause = config.GetTimeSpan("acceptable-heartbeat-pause");
    private readonly TimeSpan _connectedPause = config.GetTimeSpan("acceptable-pause-while-connected");
    private long _lastHeartbeat;
    private volatile bool _disconnected;

    public override bool IsMonitoring => Volatile.Read(ref _lastHeartbeat) != 0;

    public override bool IsAvailable
    {
        get
        {
            var silence = Stopwatch.GetElapsedTime(Volatile.Read(ref _lastHeartbeat)) - _interval;
            return !IsMonitoring || silence < _pause || (!_disconnected && silence < _connectedPause);
        }
    }

    /// <summary>The subscriptions are made before the node joins, so that no detector is missed.</summary>
    public static void StartInformer(ActorSystem system)
    {
        var informer = system.ActorOf(Props.Create<Informer>(), "connections");
        system.EventStream.Subscribe(informer, typeof(ConnectionFailureDetector));
        system.EventStream.Subscribe(informer, typeof(AssociationEvent));
        Akka.Cluster.Cluster.Get(system).Subscribe(informer, typeof(ClusterEvent.MemberRemoved));
    }

    public override void HeartBeat()
    {
        _disconnected = false;
        if (Interlocked.Exchange(ref _lastHeartbeat, Stopwatch.GetTimestamp()) == 0)
            _events.Publish(this);
    }

    /// <summary>Passes the transport's news to the detectors, which announce themselves on the event stream.</summary>
    internal sealed class Informer : UntypedActor
    {
        private readonly Dictionary<string, ConnectionFailureDetector> _detectors = [];

        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case ConnectionFailureDetector detector:
                    _detectors[detector.Address] = detector;
                    break;
                case AssociationEvent { RemoteAddress: var peer } and (DisassociatedEvent or AssociationErrorEvent):
                    _detectors.GetValueOrDefault(peer.ToString())?._disconnected = true;
                    break;
                case ClusterEvent.MemberRemoved removed:
                    _detectors.Remove(removed.Member.Address.ToString());
                    break;
            }
        }
    }
}
