using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Hosting.Device;

/// <summary>An ActorSystem with its kernel and, once started, its init. A single-node device is one of these.</summary>
internal sealed class DeviceNode : IAsyncDisposable
{
    public const string SystemName = "android";
    private static readonly TimeSpan PowerOffLimit = TimeSpan.FromSeconds(5);

    private readonly bool _isGuest;
    private volatile NodeStatus? _status;

    public DeviceNode(Config config, Clock clock, string name, params Setup[] setups)
    {
        Kernel = new Kernel(config, clock, name);
        System = ActorSystem.Create(
            SystemName, ActorSystemSetup.Create([BootstrapSetup.Create().WithConfig(config), Kernel, .. setups]));
    }

    /// <summary>A node in somebody else's ActorSystem, which it never ends.</summary>
    public DeviceNode(ActorSystem system) => (System, Kernel, _isGuest) = (system, Kernel.Of(system), true);

    public Kernel Kernel { get; }

    public ActorSystem System { get; }

    /// <summary>Null on a node that runs no init.</summary>
    public NodeStatus? Status => _status;

    /// <summary>Completes once init runs, from when on the kernel's count of pending work covers the boot.</summary>
    public Task StartInitAsync(BootPlan plan)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var observed = plan with
        {
            Observer = status =>
            {
                _status = status;
                started.TrySetResult();
            },
        };
        Kernel.Hooks = plan.Hooks;
        Kernel.Metrics = plan.Hooks.MetricsName is { } name ? new DeviceMetrics(name) : null;
        var init = System.ActorOf(Spawn.SystemActor(() => new InitActor(observed)), "init");
        Kernel.Metrics?.Init = init;
        init.WatchAsync().ContinueWith(
            _ => started.TrySetException(new DeviceException("init failed as it started.")), TaskScheduler.Default);
        return started.Task;
    }

    public Task<NodeTrace?> ReadTraceAsync(long skip, CancellationToken _) => Task.FromResult(Kernel.Tracer?.Read(skip));

    public NodeView View()
    {
        var actors = Describe((ActorRefWithCell)_status!.Environment.Init);
        var hasSystemServer = actors.Children.SelectMany(child => child.Children)
            .Any(child => child.Type == nameof(SystemServer));
        return new NodeView(Kernel.Node, Environment.ProcessId, hasSystemServer, actors);
    }

    /// <summary>
    /// Ends every process of this node, without waiting for threads that apps block. False if that took too long.
    /// </summary>
    public async Task<bool> PowerOffAsync()
    {
        if (_status?.Environment.Init is not { } init)
            return true;
        init.Tell(new PowerOff());
        var ended = init.WatchAsync();
        return await Task.WhenAny(ended, System.WhenTerminated, Task.Delay(PowerOffLimit)).ConfigureAwait(false) == ended;
    }

    public async ValueTask DisposeAsync()
    {
        await PowerOffAsync().ConfigureAwait(false);
        if (_isGuest)
        {
            System.ActorSelection($"/user/{ShellProcess.ActorName}").Tell(PoisonPill.Instance, ActorRefs.NoSender);
            return;
        }
        await System.Terminate().ConfigureAwait(false);
        Kernel.Dispose();
    }

    private static ActorView Describe(ActorRefWithCell actor) => new(
        actor.Path.Name,
        actor.Underlying.Props?.Type.Name ?? "",
        [.. actor.Children.OfType<ActorRefWithCell>().Select(Describe).OrderBy(child => child.Name, StringComparer.Ordinal)]);
}
