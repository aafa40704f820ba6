using Akka.Actor;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>What system_server inherits from its zygote.</summary>
internal sealed record SystemLinks(OsEnvironment Environment, IActorRef Storage, IActorRef Forks, int ZygotePid);

/// <summary>What every system service is given: its process, and the way to the other services.</summary>
internal sealed class SystemContext(ProcessIdentity identity, SystemLinks links, IActorRef systemServer)
{
    private ImmutableDictionary<string, IActorRef> _services = [];
    private ImmutableDictionary<Type, ImmutableArray<IActorRef>> _subscribers = [];

    /// <summary>The order of a dictionary of strings is another in each run of the program.</summary>
    private ImmutableArray<IActorRef> _inOrder = [];

    public ProcessIdentity Identity => identity;

    public SystemLinks Links => links;

    public required BootMode Mode { get; init; }

    public ImmutableArray<PackageInfo> SystemApps { get; init; } = [];

    public ImmutableArray<PackageInfo> Apps { get; init; } = [];

    public IActorRef SystemServer => systemServer;

    public IActorRef ActivityManager => this[ServiceTable.Activity];

    public IActorRef ActivityTaskManager => this[ServiceTable.ActivityTask];

    /// <summary>Serves <see cref="Messages.Broadcasts.IBroadcastManagerInternal"/>.</summary>
    public IActorRef Broadcasts => this[ServiceTable.Broadcasts];

    /// <summary>Serves <see cref="Messages.Services.IActiveServicesInternal"/>.</summary>
    public IActorRef ActiveServices => this[ServiceTable.Services];

    public IActorRef PackageManager => this[ServiceTable.Package];

    public IActorRef this[string service] => _services[service];

    public IEnumerable<string> Names => _services.Keys.Order(StringComparer.Ordinal);

    /// <summary>Called for every service before any is started.</summary>
    public void Register(ServiceRow row, IActorRef actor)
    {
        _services = _services.Add(row.Name, actor);
        _inOrder = _inOrder.Add(actor);
        foreach (var type in row.Hears)
            _subscribers = _subscribers.SetItem(type, _subscribers.GetValueOrDefault(type, []).Add(actor));
    }

    /// <summary>Sends the message to every service whose row names its type.</summary>
    public void Publish(object message)
    {
        foreach (var subscriber in _subscribers.GetValueOrDefault(message.GetType(), []))
            subscriber.Tell(message);
    }

    public void PublishToAll(object message)
    {
        foreach (var service in _inOrder)
            service.Tell(message);
    }

    /// <summary>
    /// Sends a process event to the subscriber after <paramref name="previous"/>, or to the first. Passing it along gives a new
    /// process its components in Android's order, and no event can overtake another.
    /// </summary>
    public void Relay(IProcessEvent news, IActorRef? previous = null)
    {
        var subscribers = _subscribers[typeof(IProcessEvent)];
        var next = previous is null ? 0 : subscribers.IndexOf(previous) + 1;
        if (next < subscribers.Length)
            subscribers[next].Tell(news);
        else if (news is RollCall(var sequence))
            ActivityManager.Tell(new RollCalled(sequence));
    }
}
