using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>This process as a member of a cluster: a node of the device, or a shell that only talks to it.</summary>
internal sealed class ClusterMember
{
    private readonly TaskCompletionSource _up = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<string?> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _leaving = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Action<string> _warn;
    private readonly Akka.Cluster.Cluster _cluster;
    private volatile ImmutableDictionary<Address, Hello> _peers = [];
    private volatile ImmutableSortedSet<Member> _members = [];
    private volatile string? _refusedCertificate;
    private volatile string? _misfit;
    private volatile TaskCompletionSource _peersChanged = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private ClusterMember(Config config, MemberOptions options, Action<string> warn)
    {
        (Options, _warn) = (options, warn);
        config = options.Apply(config).WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig())
            .WithFallback(Akka.DistributedData.DistributedData.DefaultConfig());
        Setup[] tls = options.Certificate is { } path ? [ClusterCertificate.Pin(path, OnCertificateRefused)] : [];
        Node = new DeviceNode(config, new RealClock(), options.Name ?? "", tls);
        _cluster = Akka.Cluster.Cluster.Get(Node.System);
        Endpoint = Endpoint.Of(_cluster.SelfAddress);
        Node.Kernel.Node = options.Name ?? Endpoint.ToString();
        Node.Kernel.IsClustered = true;
        Node.Kernel.OnHostFault = TellShells;
    }

    public MemberOptions Options { get; }

    public DeviceNode Node { get; }

    public Endpoint Endpoint { get; }

    public string Name => Node.Kernel.Node;

    public IActorRef Agent { get; private set; } = ActorRefs.Nobody;

    /// <summary>The members that have said hello, and have not been removed since.</summary>
    public ImmutableDictionary<Address, Hello> Peers
    {
        get => _peers;
        set
        {
            _peers = value;
            Interlocked.Exchange(ref _peersChanged, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }
    }

    /// <summary>Completes at the next change of <see cref="Peers"/>. Read it before them.</summary>
    public Task PeersChanged => _peersChanged.Task;

    /// <summary>All members, as the agent has heard of them.</summary>
    public ImmutableSortedSet<Member> Members
    {
        get => _members;
        set
        {
            _members = value;
            HasHadMinNodes |= DeviceMembers.Length >= Options.MinNodes;
            if (value.Any(member => member.Address == _cluster.SelfAddress && member.Status == MemberStatus.Up))
                _up.TrySetResult();
        }
    }

    public bool IsUp => _up.Task.IsCompleted;

    /// <summary>Whether the singleton, and so system_server, is here.</summary>
    public bool RunsRuntime { get; set; }

    /// <summary>Whether as many nodes as the first boot waits for have been up at once.</summary>
    public bool HasHadMinNodes { get; private set; }

    public Member[] DeviceMembers =>
        [.. Members.Where(member => member.HasRole(MemberOptions.DeviceRole) && member.Status != MemberStatus.Joining)];

    /// <summary>Gives null once it has left in good order, and otherwise why it ended.</summary>
    public Task<string?> Ended => _ended.Task;

    /// <summary>Starts listening and joining. <see cref="WhenUpAsync"/> tells when it has joined.</summary>
    /// <param name="config">The device's settings.</param>
    /// <param name="options">How to join.</param>
    /// <param name="plan">What to boot.</param>
    /// <param name="warn">Told of each refused peer or message.</param>
    public static async Task<ClusterMember> StartAsync(Config config, MemberOptions options, BootPlan plan, Action<string> warn)
    {
        ClusterMember member;
        try
        {
            member = new ClusterMember(config, options, warn);
        }
        catch (Exception exception) when (Causes(exception).OfType<SocketException>().FirstOrDefault() is { } cause)
        {
            throw new DeviceException($"Cannot listen on {options.Listen}: {cause.Message}", exception);
        }
        await member.JoinAsync(plan).ConfigureAwait(false);
        return member;
    }

    /// <exception cref="DeviceException">It could not join in time, or was turned away.</exception>
    public async Task WhenUpAsync(CancellationToken cancellation)
    {
        var limit = Node.Kernel.Settings.GetTimeSpan("cluster.join-timeout");
        await Task.WhenAny(_up.Task, Ended, Task.Delay(limit, cancellation)).ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        ThrowIfEnded();
        if (!_up.Task.IsCompleted)
        {
            throw new DeviceException(
                $"No cluster at {string.Join(" or ", Options.Seeds)} took this node within {limit.TotalSeconds:0} s. "
                + "Check the address as the seed itself gives it, that the seed can call this node back, "
                + "and that both or neither have the certificate.");
        }
    }

    public void ThrowIfEnded()
    {
        if (Ended.IsCompleted)
        {
            var fate = _up.Task.IsCompleted ? "is no longer part of" : "could not join";
            throw new DeviceException($"{Name} {fate} the cluster: {Ended.Result ?? "it has left"}.");
        }
    }

    /// <summary>Hands over its processes, and then leaves.</summary>
    public void Leave()
    {
        _leaving.TrySetResult();
        _ = CoordinatedShutdown.Get(Node.System).Run(CoordinatedShutdown.ClusterLeavingReason.Instance);
    }

    /// <summary>Leaves a cluster that it does not fit into.</summary>
    public void Refuse(string cause)
    {
        _misfit = cause;
        Leave();
    }

    public void End(string? cause) => _ended.TrySetResult(cause);

    public void Warn(string text) => _warn(text);

    /// <summary>Has a member removed without a vote. Only for one whose process is known to have ended.</summary>
    public void GiveUp(Endpoint dead) => _cluster.Down(dead.Like(_cluster.SelfAddress));

    /// <summary>The device's nodes as one text, if all are up and these peers are exactly they; otherwise null.</summary>
    public string? AgreedMembers(ImmutableDictionary<Address, Hello> peers)
    {
        var members = DeviceMembers;
        var greeted = peers.Where(peer => peer.Value.Daemons is not null).Select(peer => peer.Key).ToHashSet();
        return Array.TrueForAll(members, member => member.Status == MemberStatus.Up)
            && greeted.SetEquals(members.Select(member => member.Address).Where(address => address != _cluster.SelfAddress))
            ? string.Join(' ', members.Select(member => member.Address))
            : null;
    }

    private static IEnumerable<Exception> Causes(Exception exception) => exception is AggregateException all
        ? all.InnerExceptions.SelectMany(Causes)
        : exception.InnerException is { } inner ? [exception, .. Causes(inner)] : [exception];

    private async Task JoinAsync(BootPlan plan)
    {
        var system = Node.System;
        var shutdown = CoordinatedShutdown.Get(system);
        shutdown.AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "outlive-handshakes", OutliveFailedHandshakeAsync);
        var lease = Options.HostsDevice ? new Lease(Lease.Duration(system.Settings.Config.GetConfig("akka.cluster"))) : null;
        if (lease is not null)
        {
            await Node.StartInitAsync(plan with { RunsSystemServer = false }).ConfigureAwait(false);
            Node.Kernel.Workers.Fence = lease.Wait;
            // The runtime restarts when its node leaves, so there is nothing to hand over. Other nodes hand over first.
            shutdown.AddTask(CoordinatedShutdown.PhaseBeforeClusterShutdown, "end-runtime", () =>
                PowerOffAsync(when: RunsRuntime));
            shutdown.AddTask(CoordinatedShutdown.PhaseClusterLeave, "power-off", () => PowerOffAsync(when: true));
        }
        Agent = system.ActorOf(Props.Create<NodeAgent>(this), NodeAgent.Name);
        system.ActorOf(Props.Create<LeaseKeeper>([lease]), LeaseKeeper.Name);
        ConnectionFailureDetector.StartInformer(system);
        _ = system.WhenTerminated.ContinueWith(
            _ => End(_leaving.Task.IsCompleted ? _misfit : "its ActorSystem ended"), TaskScheduler.Default);

        if (Options.Seeds.IsEmpty)
            _cluster.Join(_cluster.SelfAddress);
        else
            _cluster.JoinSeedNodes(Options.Seeds.Select(seed => seed.Like(_cluster.SelfAddress)));
        if (!Options.HostsDevice)
            return;
        var runtime = Props.Create<RuntimeSingleton>(this, ProcessEntity.StartRegion(this));
        var settings = ClusterSingletonManagerSettings.Create(system).WithRole(MemberOptions.DeviceRole);
        system.ActorOf(ClusterSingletonManager.Props(runtime, PoisonPill.Instance, settings), "runtime");
    }

    /// <summary>
    /// Akka shuts down when a TLS handshake that it began fails. That suits a node that is joining. A member must outlive a
    /// peer that dies in a handshake or comes back with the wrong certificate, so the shutdown, which runs only once, is held
    /// until it is wanted.
    /// </summary>
    private async Task<Akka.Done> OutliveFailedHandshakeAsync()
    {
        if (CoordinatedShutdown.Get(Node.System).ShutdownReason?.GetType().Name != "TlsHandshakeFailureReason")
            return Akka.Done.Instance;
        if (!_up.Task.IsCompleted)
            End(_refusedCertificate ?? "the TLS handshake with a seed failed. Every node needs the same --certificate");
        await Task.WhenAny(_leaving.Task, Ended).ConfigureAwait(false);
        return Akka.Done.Instance;
    }

    private void TellShells(string text)
    {
        foreach (var shell in Peers.Values.Where(peer => peer.Daemons is null))
            shell.Agent.Tell(new HostFault(text));
    }

    private async Task<Akka.Done> PowerOffAsync(bool when)
    {
        // With no process left, the lease guards nothing, and the last actors must be able to stop after it has run out.
        if (when && await Node.PowerOffAsync().ConfigureAwait(false))
            Node.Kernel.Workers.Fence = null;
        return Akka.Done.Instance;
    }

    private void OnCertificateRefused(string cause)
    {
        _refusedCertificate = cause;
        _warn($"Refused a connection: {cause}");
    }
}
