using Akka.Actor;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device;

/// <summary>Where a device runs: in this process, or across a cluster.</summary>
internal interface IDeviceHost : IAsyncDisposable
{
    /// <summary>The ActorSystem of this process.</summary>
    ActorSystem System { get; }

    /// <summary>The daemons of system_server's node, as of the last time that the device settled.</summary>
    OsEnvironment Environment { get; }

    /// <summary>Whether the runtime was up then.</summary>
    bool IsBooted { get; }

    /// <summary>The nodes' traces, by a key that no later node has.</summary>
    IReadOnlyDictionary<string, TraceSource> TraceSources { get; }

    Task SetTracingAsync(bool on, CancellationToken cancellation);

    /// <summary>The nodes that can run processes, as far as this process knows without asking them.</summary>
    IEnumerable<string> NodeNames { get; }

    /// <summary>Completes when nothing more happens without time passing.</summary>
    Task SettleAsync(CancellationToken cancellation);

    Task<ImmutableArray<NodeView>> NodesAsync(CancellationToken cancellation);

    /// <summary>Has a node hand over its processes and leave.</summary>
    Task DrainAsync(string node, CancellationToken cancellation);
}
