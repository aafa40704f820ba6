using Akka.Actor;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Boot;

/// <summary>What the host chooses about a node before it boots.</summary>
internal sealed record BootPlan
{
    /// <summary>False in a cluster, where the singleton sends <see cref="RunSystemServer"/> to one node.</summary>
    public bool RunsSystemServer { get; init; } = true;

    public RcScript Script { get; init; } = RcScript.Standard;

    public ImmutableArray<ServiceRow> Services { get; init; } = ServiceTable.Standard;

    /// <summary>Apps that are added to the system image.</summary>
    public ImmutableArray<PackageInfo> SystemApps { get; init; } = [];

    /// <summary>Ordinary apps that are installed during each boot, for a node that has no shell to do that.</summary>
    public ImmutableArray<PackageInfo> Apps { get; init; } = [];

    public HostHooks Hooks { get; init; } = new();

    /// <summary>Makes the actor that serves <see cref="IStorage"/>.</summary>
    public Func<ProcessIdentity, OsEnvironment, Props> Storage { get; init; } =
        (identity, environment) => Spawn.SystemActor(() => new MemoryStorage(identity, environment));

    /// <summary>Changes a request that the zygote has accepted, so that a test can give a process a hard start.</summary>
    public Func<ForkRequest, ForkRequest> BeforeFork { get; init; } = request => request;

    /// <summary>Told of the node's daemons, and whenever its runtime has booted or gone down. Called on init's thread.</summary>
    public Action<NodeStatus>? Observer { get; init; }
}

internal sealed record NodeStatus(OsEnvironment Environment, IActorRef Storage, bool Booted)
{
    /// <summary>
    /// This is system_server's node, but the runtime is stopped or cannot boot, so there is nothing to wait for.
    /// </summary>
    public bool IsDown { get; init; }
}
