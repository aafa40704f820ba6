using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App.Services;

/// <summary>
/// The connections that a process has bound. They are added and removed on any thread, and called on the main looper.
/// </summary>
internal sealed class ConnectionClient
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, Dispatcher> _dispatchers = [];
    private int _lastId;

    public ServiceConnection[] BoundBy(Context context)
    {
        lock (_gate)
            return [.. _dispatchers.Values.Where(dispatcher => dispatcher.Context == context)
                .Select(dispatcher => dispatcher.Connection)];
    }

    /// <summary>The same connection of the same context keeps its number.</summary>
    public int Add(Context context, ServiceConnection connection)
    {
        lock (_gate)
        {
            if (IdOf(context, connection) is { } known)
                return known;
            _dispatchers[++_lastId] = new Dispatcher(context, connection);
            return _lastId;
        }
    }

    public int Remove(Context context, ServiceConnection connection)
    {
        lock (_gate)
        {
            var id = IdOf(context, connection) ?? throw new ArgumentException($"Service not registered: {connection}");
            _dispatchers.Remove(id);
            return id;
        }
    }

    public async Task ReleaseAsync(Context context, string kind)
    {
        foreach (var connection in BoundBy(context))
        {
            if (connection is not StandInConnection)
                Log.Error("ActivityThread", $"{kind} {context.GetType().FullName} has leaked ServiceConnection {connection} "
                    + "that was originally bound here");
            await context.UnbindServiceAsync(connection);
        }
    }

    public async Task OnConnectedAsync(int id, ComponentName service, BinderHandle? binder)
    {
        if (Find(id) is not { } dispatcher || (binder is not null && dispatcher.Active.GetValueOrDefault(service) == binder))
            return;
        await OnDisconnectedAsync(id, service, forGood: false);
        if (binder is null)
            await dispatcher.Connection.OnNullBindingAsync(service);
        else
            await dispatcher.Connection.OnServiceConnectedAsync(service, dispatcher.Active[service] = binder);
    }

    public async Task OnDisconnectedAsync(int id, ComponentName service, bool forGood)
    {
        if (Find(id) is not { } dispatcher)
            return;
        if (dispatcher.Active.Remove(service))
            await dispatcher.Connection.OnServiceDisconnectedAsync(service);
        if (!forGood)
            return;
        await dispatcher.Connection.OnBindingDiedAsync(service);
        await dispatcher.Connection.OnNullBindingAsync(service);
    }

    private Dispatcher? Find(int id)
    {
        lock (_gate)
            return _dispatchers.GetValueOrDefault(id);
    }

    private int? IdOf(Context context, ServiceConnection connection) => _dispatchers
        .Where(entry => entry.Value.Context == context && ReferenceEquals(entry.Value.Connection, connection))
        .Select(entry => (int?)entry.Key).FirstOrDefault();

    private sealed record Dispatcher(Context Context, ServiceConnection Connection)
    {
        /// <summary>The services that it is connected to now.</summary>
        public Dictionary<ComponentName, BinderHandle> Active { get; } = [];
    }
}
