using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.Services;

// Bound services: connections, and the calls of onBind, onUnbind and onRebind that they share.
internal sealed partial class ActiveServices
{
    private readonly Dictionary<AppProcess, List<ConnectionRecord>> _byClient = [];

    public async Task<ServiceAnswer> BindServiceAsync(Intent intent, string package, int connection, BindFlags flags)
    {
        const string Limit = "android.services.max-connections";
        EnforceNotIsolated("bindService");
        var (caller, client) = (CallerAs(package), await CallingProcessAsync());
        var (info, refusal) = Resolve(intent, caller, "bind to");
        if (info is null)
            return refusal!;
        var (own, most) = (_byClient.GetValueOrDefault(client) ?? [], _settings.GetInt("max-connections"));
        if (own.Count >= most)
            throw new InvalidOperationException($"{client.Key.Name} already has {most} bindings ({Limit})");

        var service = Retrieve(info, intent);
        if (service.Bindings.Find(known => known.Intent.FilterEquals(intent)) is not { } binding)
        {
            if (service.Bindings.Count >= most)
                throw new InvalidOperationException($"{service.Name} has been bound with {most} different intents ({Limit})");
            service.Bindings.Add(binding = new IntentBinding(service.Bindings.Count, intent));
        }
        var record = new ConnectionRecord(++_lastNumber, client, connection, flags, service, binding);
        binding.Connections.Add(record);
        (_byClient[client] = own).Add(record);
        Link(record);
        var how = flags.HasFlag(BindFlags.AutoCreate) ? Want(service, caller, intent)
            : service.Phase == ServicePhase.Running ? $"it was already running in {service.ProcessName}"
            : "it was not running, and without BIND_AUTO_CREATE the client waits until something starts it";
        Explain(caller, [$"{Capital(caller)} bound to {service.Name}: {how}"]);
        if (service.Phase != ServicePhase.Running)
            return new(ServiceOutcome.Done, service.Name);
        if (binding.Received)
            Connect(record);
        if (!binding.Requested || binding.DoRebind)
            RequestBinding(service, binding, again: binding.Requested, IsForeground(caller));
        return new(ServiceOutcome.Done, service.Name);
    }

    public Task UnbindServiceAsync(int connection)
    {
        if (Hosts.Find(Binder.Caller) is { } client)
            Disconnect(client, connection);
        return Task.CompletedTask;
    }

    private void RequestBinding(ServiceRecord service, IntentBinding binding, bool again, bool forForeground)
    {
        (binding.Requested, binding.HasBound, binding.DoRebind) = (true, true, false);
        Execute(service, new ServiceStep.Bind(service.Name, binding.Id, binding.Intent, again), forForeground);
    }

    private void OnBindingReport(ServiceRecord service, ServiceReport report)
    {
        if (report is ServiceReport.Bound(var id, var binder)
            && service.Bindings.ElementAtOrDefault(id) is { Received: false } bound)
        {
            (bound.Received, bound.Binder) = (true, binder);
            bound.Connections.ForEach(Connect);
        }
        else if (report is ServiceReport.WantsRebind(var unboundId)
            && service.Bindings.ElementAtOrDefault(unboundId) is { } unbound)
        {
            // A new client may have come while onUnbind ran.
            if (unbound.Connections is [var first, ..])
                RequestBinding(service, unbound, again: true, StateOf(first.Client.Key.Uid) == UidState.Foreground);
            else
                unbound.DoRebind = true;
        }
    }

    private void Connect(ConnectionRecord connection) =>
        Hosts.ThreadOf<IServiceThread>(connection.Client)
            .ServiceConnected(connection.Id, connection.Service.Name, connection.Binding.Binder);

    /// <summary>Ends one connection of a client, or with null all of them.</summary>
    private void Disconnect(AppProcess client, int? id)
    {
        foreach (var connection in (_byClient.GetValueOrDefault(client) ?? []).FindAll(own => id is null || own.Id == id))
        {
            var (service, binding) = (connection.Service, connection.Binding);
            if (!binding.Connections.Remove(connection))
                continue;
            Drop(connection);
            // A client that dies takes the services of its own process with it, and they are told nothing.
            if (id is null && service.Instance?.Process == client)
                continue;
            if (binding.Connections.Count == 0)
                Unbind(service, binding);
            if (connection.Flags.HasFlag(BindFlags.AutoCreate) || !service.Connections.Any())
                BringDownIfUnneeded(service);
        }
    }

    private void Unbind(ServiceRecord service, IntentBinding binding)
    {
        if (!binding.HasBound || service.Instance is null)
            return;
        (binding.HasBound, binding.DoRebind) = (false, false);
        Execute(service, new ServiceStep.Unbind(service.Name, binding.Id, binding.Intent), forForeground: false);
    }

    /// <summary>Its process has died. The clients stay bound, and connect again if it comes back.</summary>
    private void SuspendBindings(ServiceRecord service)
    {
        foreach (var connection in service.Connections)
        {
            Unlink(connection);
            Hosts.ThreadOf<IServiceThread>(connection.Client).ServiceDisconnected(connection.Id, service.Name, forGood: false);
        }
        foreach (var binding in service.Bindings)
        {
            binding.Binder = null;
            binding.Requested = binding.Received = binding.HasBound = binding.DoRebind = false;
        }
    }

    private void EndBindings(ServiceRecord service)
    {
        foreach (var connection in service.Connections)
        {
            Drop(connection);
            if (Hosts.Find(connection.Client.Key) == connection.Client)
                Hosts.ThreadOf<IServiceThread>(connection.Client).ServiceDisconnected(connection.Id, service.Name, forGood: true);
        }
        foreach (var binding in service.Bindings)
        {
            binding.Connections.Clear();
            Unbind(service, binding);
        }
    }

    private void Drop(ConnectionRecord connection)
    {
        Unlink(connection);
        if (_byClient[connection.Client].Remove(connection) && _byClient[connection.Client].Count == 0)
            _byClient.Remove(connection.Client);
    }

    private void Link(ConnectionRecord connection)
    {
        if (connection.Service is { Phase: ServicePhase.Pending or ServicePhase.Running, Host: { } host } service
            && host != connection.Client.Key)
            Hosts.Tell(new SetLink(
                LinkId(connection), new(connection.Client.Key, host, LinkKind.Binding, connection.Flags, service.Name)));
    }

    private void Unlink(ConnectionRecord connection) => Hosts.Tell(new SetLink(LinkId(connection), null));

    private static string LinkId(ConnectionRecord connection) => $"binding {connection.Number}";
}
