using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Os;

/// <summary>What the threads of one process share: its identity and its Binder objects. Safe on any thread.</summary>
internal sealed class ProcessState(Kernel kernel, ProcessIdentity identity, OsEnvironment environment, IActorRef endpoint)
{
    private const int RootId = 0;
    private const int DeathsRemembered = 1024;

    private readonly Lock _gate = new();
    private ImmutableList<(object Target, BinderContract Contract)> _objects = [];
    private ImmutableDictionary<Type, object> _services = [];
    [History]
    private ImmutableHashSet<IActorRef> _deadPeers = [];
    private volatile bool _dead;
    private int _bytesSent;

    public Kernel Kernel => kernel;

    /// <summary>Set only by a daemon whose actor outlives its process.</summary>
    public ProcessIdentity Identity { get; set; } = identity;

    public CallingIdentity AsCaller { get; } = new(identity.Uid, identity.Pid);

    public OsEnvironment Environment { get; set; } = environment;

    /// <summary>The actor that stands for the process, and serves <see cref="Root"/>.</summary>
    public IActorRef Endpoint => endpoint;

    /// <summary>The object that callers reach by the endpoint alone, through any Binder interface that it implements.</summary>
    public object? Root { get; set; }

    /// <summary>What a call to an interface that <see cref="Root"/> lacks is told, if that is not the caller's fault.</summary>
    public string? Refusal { get; set; }

    /// <summary>Set in a process that can start loopers and run app code.</summary>
    public IThreadHost? Host { get; set; }

    /// <summary>The actor that serves exported objects; null until there is one.</summary>
    public IActorRef? ObjectServer { get; private set; }

    /// <summary>Once set, a thread that is still running app code can no longer be heard.</summary>
    public bool IsDead
    {
        get => _dead;
        set => _dead = value;
    }

    public FloodLimits Limits => LazyInitializer.EnsureInitialized(ref field, () => new FloodLimits(this));

    public IServiceManager ServiceManager => ProxyOf<IServiceManager>(Environment.ServiceManager);

    public static BinderHandle RootHandle<T>(IActorRef actor) where T : class =>
        new(actor, RootId, BinderContract.Of(typeof(T)).Descriptor);

    public T ProxyOf<T>(IActorRef actor) where T : class => (T)Import(RootHandle<T>(actor), typeof(T));

    /// <summary>A system service, looked up once per process by the name on its interface.</summary>
    /// <exception cref="InvalidOperationException">It is not running.</exception>
    public async ValueTask<T> GetServiceAsync<T>() where T : class
    {
        if (_services.TryGetValue(typeof(T), out var known))
            return (T)known;
        var name = BinderContract.Of(typeof(T)).Service ?? throw new ArgumentException($"{typeof(T)} is no system service");
        var handle = await ServiceManager.CheckServiceAsync(name)
            ?? throw new InvalidOperationException($"Can't find service: {name}");
        return (T)ImmutableInterlocked.GetOrAdd(ref _services, typeof(T), Import(handle, typeof(T)));
    }

    /// <summary>The same object always gets the same handle.</summary>
    public BinderHandle Export(object target, Type contractType)
    {
        if (target is BinderProxy proxy)
            return proxy.Handle;
        var contract = BinderContract.Of(contractType);
        lock (_gate)
        {
            // App code may block in a call, which must not stop the endpoint from hearing a kill.
            ObjectServer ??= Host?.StartLooper("binder").Actor ?? endpoint;
            var index = _objects.FindIndex(entry => ReferenceEquals(entry.Target, target) && entry.Contract == contract);
            if (index < 0)
                (index, _objects) = (_objects.Count, _objects.Add((target, contract)));
            return new BinderHandle(endpoint, index + 1, contract.Descriptor, ObjectServer);
        }
    }

    /// <summary>The object itself if it lives here, as on Android; otherwise a proxy.</summary>
    public object Import(BinderHandle handle, Type contractType)
    {
        var local = handle.Id != RootId && handle.Owner.Equals(endpoint) ? _objects[handle.Id - 1].Target : null;
        return contractType.IsInstanceOfType(local) ? local : BinderProxy.Create(this, handle, BinderContract.Of(contractType));
    }

    /// <summary>The target of an incoming transaction, once its interface token has been checked.</summary>
    public (object Target, BinderContract Contract) Resolve(Transaction transaction)
    {
        var contract = ContractOf(transaction);
        if (contract is null && Refusal is not null)
            throw new NotSupportedException(Refusal);
        transaction.Data.EnforceInterface(contract?.Descriptor);
        return (transaction.ObjectId == RootId ? Root! : _objects[transaction.ObjectId - 1].Target, contract!);
    }

    public BinderContract? ContractOf(Transaction transaction) => transaction.ObjectId == RootId
        ? BinderContract.ImplementedBy(Root!.GetType(), transaction.Data.InterfaceToken)
        : _objects[transaction.ObjectId - 1].Contract;

    /// <summary>
    /// Counts bytes on their way out. True from when an app has sent enough for <see cref="Limits"/> to matter.
    /// </summary>
    public bool IsLimited(int bytes) =>
        Host is not null && Uids.IsApp(Identity.Uid)
            && (_bytesSent >= FloodLimits.Step || (_bytesSent += bytes) >= FloodLimits.Step);

    public bool KnowsDead(IActorRef peer) => _deadPeers.Contains(peer);

    public void RememberDead(IActorRef peer) =>
        ImmutableInterlocked.Update(ref _deadPeers, dead => (dead.Count < DeathsRemembered ? dead : []).Add(peer));
}
