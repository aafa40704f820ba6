using System.Security;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>The servicemanager daemon. A service's name goes when its process does.</summary>
internal sealed class ServiceManagerActor(ProcessIdentity identity, OsEnvironment environment)
    : DeviceActor(identity, environment), IServiceManager
{
    private readonly Dictionary<string, BinderHandle> _services = [];
    private readonly Dictionary<string, List<TaskCompletionSource<BinderHandle?>>> _awaited = [];

    public Task AddServiceAsync(string name, BinderHandle service)
    {
        if (Uids.IsApp(Binder.CallingUid))
            throw new SecurityException($"uid {Binder.CallingUid} may not add the service {name}: apps cannot register services");
        _services[name] = service;
        Thread.LinkToDeath(service.Owner, () =>
        {
            if (_services.GetValueOrDefault(name) == service && _services.Remove(name) && IsListed(name))
                Log.Info("ServiceManager", $"service '{name}' died");
        });
        if (_awaited.Remove(name, out var waiters))
            waiters.ForEach(waiter => waiter.SetResult(service));
        return Task.CompletedTask;
    }

    public Task<BinderHandle?> GetServiceAsync(string name)
    {
        if (_services.TryGetValue(name, out var service))
            return Task.FromResult<BinderHandle?>(service);
        if (!_awaited.TryGetValue(name, out var waiters))
            _awaited[name] = waiters = [];
        var found = new TaskCompletionSource<BinderHandle?>();
        waiters.Add(found);
        After(Kernel.Settings.GetTimeSpan("binder.get-service-timeout"), () =>
        {
            if (!found.Task.IsCompleted && waiters.Remove(found) && waiters.Count == 0)
                _awaited.Remove(name);
            found.TrySetResult(null);
        });
        return found.Task;
    }

    public Task<BinderHandle?> CheckServiceAsync(string name) => Task.FromResult(_services.GetValueOrDefault(name));

    public Task<string[]> ListServicesAsync() =>
        Task.FromResult<string[]>([.. _services.Keys.Where(IsListed).Order(StringComparer.Ordinal)]);

    protected override void Handle(object message)
    {
        if (message is DaemonStarted(var life))
            Process.Identity = life;
        if (message is DaemonStopped)
            _services.Clear();
    }

    private static bool IsListed(string name) => !name.Contains('/');
}
