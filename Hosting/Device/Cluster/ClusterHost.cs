using Akka.Actor;
using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>A device that runs on other processes. This one is a member too, but hosts no app and no system_server.</summary>
internal sealed class ClusterHost : IDeviceHost
{
    private static readonly TimeSpan LeaveLimit = TimeSpan.FromSeconds(10);

    private readonly ClusterMember _member;
    private readonly Quiescence _quiescence;
    private readonly LocalNodes? _children;

    private ClusterHost(ClusterMember member, LocalNodes? children) =>
        (_member, _quiescence, _children) = (member, new Quiescence(member), children);

    public ActorSystem System => _member.Node.System;

    public OsEnvironment Environment { get; private set; } = null!;

    public bool IsBooted { get; private set; }

    public IEnumerable<string> NodeNames =>
        _member.Peers.Values.Where(peer => peer.Daemons is not null).Select(peer => peer.Name);

    /// <summary>The nodes that this process started; null if it only joined.</summary>
    public LocalNodes? Children => _children;

    public IReadOnlyDictionary<string, TraceSource> TraceSources =>
        _member.Peers.Values.ToImmutableDictionary(peer => peer.Agent.Path.ToSerializationFormat(), SourceOf)
            .Add("", _member.Node.ReadTraceAsync);

    /// <summary>Joins a cluster that is already running. It has no vote, since it comes and goes.</summary>
    public static async Task<IDeviceHost> AttachAsync(
        Config config, MemberOptions options, Action<string> warn, CancellationToken cancellation)
    {
        var member = await ClusterMember.StartAsync(config, options with { Name = "the shell", Roles = [] }, new BootPlan(), warn)
            .ConfigureAwait(false);
        return await new ClusterHost(member, null).ConnectAsync(cancellation).ConfigureAwait(false);
    }

    /// <summary>
    /// Founds a cluster on loopback, with child processes as its nodes. It has a vote, so even two nodes survive the loss of one.
    /// </summary>
    public static async Task<IDeviceHost> StartLocalAsync(
        Config config, MemberOptions options, int nodes, NodeProgram program, Action<string> warn, CancellationToken cancellation)
    {
        options = options with { Name = "the shell", Roles = [MemberOptions.VoterRole] };
        var member = await ClusterMember.StartAsync(config, options, new BootPlan(), warn).ConfigureAwait(false);
        var children = new LocalNodes(program, nodes, member);
        return await new ClusterHost(member, children).ConnectAsync(cancellation).ConfigureAwait(false);
    }

    public async Task SettleAsync(CancellationToken cancellation)
    {
        try
        {
            var primary = (await _quiescence.SettleAsync(cancellation).ConfigureAwait(false))
                .Single(node => node.Runtime is not null);
            (Environment, IsBooted) = (primary.Runtime!, primary.Booted);
        }
        catch (OperationCanceledException)
            when (Environment is not null && !_member.Peers.ContainsKey(Environment.Init.Path.Address))
        {
            throw new DeviceException("system_server's node was lost, and no other node has taken over yet.");
        }
    }

    public async Task<ImmutableArray<NodeView>> NodesAsync(CancellationToken cancellation)
    {
        // A node that was lost just now never answers. The next attempt is without it.
        for (var attempt = 0; attempt < 3; attempt++)
        {
            _member.ThrowIfEnded();
            if (await Quiescence.WhilePeersStayAsync(_member, DescribeAsync, cancellation).ConfigureAwait(false) is { } views)
                return [.. views.OrderBy(view => view.Name, StringComparer.Ordinal)];
        }
        throw new DeviceException("A node did not answer. It may just have been lost; try again.");

        Task<NodeView[]> DescribeAsync(CancellationToken limit) =>
            Task.WhenAll(_member.Peers.Values.Select(peer => peer.Agent.Ask<NodeView>(new DescribeNode(), limit)));
    }

    public Task SetTracingAsync(bool on, CancellationToken cancellation)
    {
        _member.Node.Kernel.SetTracing(on);
        return Task.WhenAll(_member.Peers.Values.Select(peer => AskAsync<Flushed>(peer, new SetTracing(on), cancellation)));
    }

    /// <summary>For a cluster whose members are <see cref="MemberOptions.Cuttable"/>.</summary>
    public void CutOff(string node, TimeSpan duration) =>
        _member.Peers.Values.FirstOrDefault(peer => peer.Name == node)?.Agent.Tell(new CutOff(duration));

    public async Task<NodeUse[]> MeasureAsync(CancellationToken cancellation) => await Quiescence.WhilePeersStayAsync(
        _member, limit => Task.WhenAll(_member.Peers.Values.Select(peer => peer.Agent.Ask<NodeUse>(new MeasureNode(), limit))),
        cancellation).ConfigureAwait(false) ?? throw new DeviceException("A node did not answer.");

    public async Task DrainAsync(string node, CancellationToken cancellation)
    {
        var peers = _member.Peers.Values.ToArray();
        var agent = Array.FindAll(peers, peer => peer.Name == node || $"{Endpoint.Of(peer.Agent.Path.Address)}" == node) switch
        {
            [] => throw new DeviceException(
                $"There is no node '{node}'. There are: {string.Join(", ", peers.Select(peer => peer.Name).Order())}."),
            [_] when peers.Length == 1 =>
                throw new DeviceException($"{node} is the last node, so its processes have nowhere to go."),
            [var only] => only.Agent,
            _ => throw new DeviceException($"Several nodes are named '{node}'. Give its address."),
        };
        agent.Tell(new Drain());
        // Only a real actor hears of a removed node, so the agent's list of peers is watched here, and not the peer.
        while (_member.Peers.ContainsKey(agent.Path.Address) && !_member.Ended.IsCompleted)
            await Task.Delay(TimeSpan.FromMilliseconds(20), cancellation).ConfigureAwait(false);
    }

    /// <summary>A cluster of this process's own is not left in good order, which takes seconds, but ended.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_children is not null)
        {
            _children.Dispose();
            ((ExtendedActorSystem)System).Abort();
        }
        else
        {
            _member.Leave();
            await Task.WhenAny(_member.Ended, Task.Delay(LeaveLimit)).ConfigureAwait(false);
        }
        _member.Node.Kernel.Dispose();
    }

    private TraceSource SourceOf(Hello peer) =>
        (skip, cancellation) => AskAsync<NodeTrace>(peer, new ReadTrace(skip), cancellation);

    /// <summary>Null if the node has been lost.</summary>
    private async Task<T?> AskAsync<T>(Hello peer, object question, CancellationToken cancellation) where T : class
    {
        for (var attempt = 0; attempt < 3 && _member.Peers.ContainsKey(peer.Agent.Path.Address); attempt++)
        {
            if (await Quiescence.WhilePeersStayAsync(_member, limit => peer.Agent.Ask<T>(question, limit), cancellation)
                .ConfigureAwait(false) is { } answer)
                return answer;
        }
        return null;
    }

    private async Task<IDeviceHost> ConnectAsync(CancellationToken cancellation)
    {
        var limit = _member.Node.Kernel.Settings.GetTimeSpan("cluster.join-timeout");
        using var boot = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            await _member.WhenUpAsync(cancellation).ConfigureAwait(false);
            boot.CancelAfter(limit);
            await SettleAsync(boot.Token).ConfigureAwait(false);
            return this;
        }
        catch (Exception exception)
        {
            await DisposeAsync().ConfigureAwait(false);
            if (exception is OperationCanceledException && !cancellation.IsCancellationRequested)
                throw new DeviceException($"The cluster's device had not booted after {limit.TotalSeconds:0} s.");
            throw;
        }
    }
}
