using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device;

/// <summary>A whole device in this process. It opens no socket, and loads nothing of Akka.Cluster.</summary>
internal sealed class LocalHost(DeviceNode node) : IDeviceHost
{
    public ActorSystem System => node.System;

    public OsEnvironment Environment => node.Status!.Environment;

    public bool IsBooted => node.Status!.Booted;

    public IReadOnlyDictionary<string, TraceSource> TraceSources =>
        new Dictionary<string, TraceSource> { [""] = node.ReadTraceAsync };

    public IEnumerable<string> NodeNames => [node.Kernel.Node];

    public static async Task<IDeviceHost> StartAsync(DeviceNode node, BootPlan plan, Action<Delivery>? tap)
    {
        node.Kernel.Tap = tap;
        try
        {
            await node.StartInitAsync(plan).ConfigureAwait(false);
            return new LocalHost(node);
        }
        catch
        {
            await node.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public Task SettleAsync(CancellationToken cancellation) => node.Kernel.Work.WhenIdleAsync(cancellation);

    public Task<ImmutableArray<NodeView>> NodesAsync(CancellationToken cancellation) =>
        Task.FromResult<ImmutableArray<NodeView>>([node.View()]);

    public Task SetTracingAsync(bool on, CancellationToken cancellation)
    {
        node.Kernel.SetTracing(on);
        return Task.CompletedTask;
    }

    public Task DrainAsync(string node, CancellationToken cancellation) =>
        throw new DeviceException("The device has only this node. Start it with --nodes N to drain one.");

    public ValueTask DisposeAsync() => node.DisposeAsync();
}
