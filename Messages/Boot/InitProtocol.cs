using Akka.Actor;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>init's property service.</summary>
[BinderInterface("property_service")]
internal interface IPropertyService
{
    Task<Blob<ImmutableDictionary<string, string>>> GetAllAsync();

    /// <exception cref="ArgumentException">The name or value is illegal, or a read-only property is already set.</exception>
    /// <remarks>
    /// <c>ctl.start</c>, <c>ctl.stop</c> and <c>ctl.restart</c> take a service; <c>sys.powerctl</c> reboots or shuts down.
    /// </remarks>
    Task SetAsync(string name, string value);
}

/// <summary>What <c>/proc</c> and <c>kill</c> are on Android. init keeps it.</summary>
[BinderInterface("proc")]
internal interface IProcessTable
{
    Task<Blob<ImmutableArray<ProcessRow>>> ListAsync();

    /// <summary>False if there is no such process.</summary>
    Task<bool> KillAsync(int pid, int signal);
}

internal sealed record ProcessRow(ProcessIdentity Identity, int ParentPid, string Node, IActorRef Actor);

/// <summary>A zygote tells init of each fork. init watches for the exit itself.</summary>
internal sealed record ProcessStarted(ProcessRow Row);

/// <summary>Ends a process at once, without callbacks. The number is only for the log.</summary>
internal sealed record Signal(int Number = 9);

/// <summary>Makes this node the one that runs system_server, now and after each restart of its zygote.</summary>
/// <param name="Forks">Where fork requests go; null for the node's own zygote.</param>
internal sealed record RunSystemServer(IActorRef? Forks);

/// <summary>Ends every process of this node, and then init.</summary>
internal sealed record PowerOff;

/// <summary>Has init or logd copy its state to its peers on other nodes, so that the state outlives this node.</summary>
internal sealed record MirrorTo(ImmutableArray<IActorRef> Mirrors);

/// <summary>Replaces a mirror's properties, and keeps it from reusing pids should it take over.</summary>
internal sealed record InitCopy(ImmutableDictionary<string, string> Properties, int ReservedPids);

/// <summary>logd and servicemanager keep their actors while their processes come and go. This begins a new life.</summary>
internal sealed record DaemonStarted(ProcessIdentity Identity);

/// <summary>The daemon forgets all it knew.</summary>
internal sealed record DaemonStopped;
