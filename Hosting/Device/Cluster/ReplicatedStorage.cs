using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Cluster;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// A data partition in the memory of every node. Only system_server's node writes, and a write completes once each other node
/// has it or has been removed, so whichever node takes over has every write that was acknowledged.
/// </summary>
internal sealed class ReplicatedStorage(ProcessIdentity identity, OsEnvironment environment)
    : DeviceActor(identity, environment), IStorage, IReplica
{
    private readonly Dictionary<string, Versioned> _entries = [];
    private ImmutableArray<IActorRef> _replicas = [];
    private long _version;
    private Task? _caughtUp;

    public static BootPlan Apply(BootPlan plan) =>
        plan with { Storage = (identity, environment) => Spawn.SystemActor(() => new ReplicatedStorage(identity, environment)) };

    public async Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix)
    {
        // The last writer may have died with a write half spread.
        await (_caughtUp ??= OnEachReplicaAsync(CatchUpAsync));
        return new(_entries
            .Where(entry => entry.Value.Value is not null && entry.Key.StartsWith(prefix, StringComparison.Ordinal))
            .ToImmutableDictionary(entry => entry.Key, entry => entry.Value.Value!));
    }

    public async Task WriteAsync(string key, Blob<object?> value)
    {
        await (_caughtUp ??= OnEachReplicaAsync(CatchUpAsync));
        var entry = _entries[key] = new Versioned(++_version, value.Value);
        await OnEachReplicaAsync(replica => replica.PutAsync(key, entry));
    }

    public Task PutAsync(string key, Versioned entry)
    {
        if (IsNews(key, entry.Version))
            _entries[key] = entry;
        _version = Math.Max(_version, entry.Version);
        return Task.CompletedTask;
    }

    public Task<Versioned?> GetAsync(string key) => Task.FromResult(_entries.GetValueOrDefault(key));

    public Task<Blob<ImmutableDictionary<string, long>>> GetVersionsAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<string, long>>(
            _entries.ToImmutableDictionary(entry => entry.Key, entry => entry.Value.Version)));

    public Task CatchUpAsync(BinderHandle source) => UnlessRemovedAsync(CatchUpAsync(ProxyOf<IReplica>(source.Owner)));

    protected override void Handle(object message)
    {
        if (message is TakeOverStorage)
            _caughtUp = null;
        if (message is not MirrorTo(var replicas))
            return;
        foreach (var added in replicas.Except(_replicas))
            Detach(ProxyOf<IReplica>(added).CatchUpAsync(ProcessState.RootHandle<IReplica>(Self)));
        _replicas = replicas;
    }

    private static async Task UnlessRemovedAsync(Task call)
    {
        try
        {
            await call;
        }
        catch (DeadObjectException)
        {
            // That node is no longer part of the device.
        }
    }

    private bool IsNews(string key, long version) => version > (_entries.GetValueOrDefault(key)?.Version ?? 0);

    private Task OnEachReplicaAsync(Func<IReplica, Task> call) =>
        Task.WhenAll(_replicas.Select(replica => UnlessRemovedAsync(call(ProxyOf<IReplica>(replica)))));

    /// <summary>Entry by entry, so that no frame is larger than one package.</summary>
    private async Task CatchUpAsync(IReplica source)
    {
        foreach (var (key, version) in (await source.GetVersionsAsync()).Value)
        {
            if (IsNews(key, version) && await source.GetAsync(key) is { } entry)
                await PutAsync(key, entry);
        }
    }
}
