using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Providers;

/// <summary>Who refers to which provider, and what that earns the provider's process with the activity manager.</summary>
/// <param name="hosts">The processes.</param>
/// <param name="linger">How long an app keeps a connection after its last reference.</param>
/// <param name="recent">How long a process counts as recently used after that.</param>
internal sealed class ProviderConnections(ComponentHosts hosts, TimeSpan linger, TimeSpan recent)
{
    private static readonly ProcessClaim External =
        new(OomAdj.Foreground, ProcState.ImportantForeground, "ext-provider", "the shell or the system is using its provider");

    private static readonly ProcessClaim Recent =
        new(OomAdj.Previous, ProcState.LastActivity, "recent-provider", "an app used its provider a moment ago");

    private readonly Dictionary<long, ProviderConnection> _byId = [];
    private readonly Dictionary<CallingIdentity, HashSet<ProviderConnection>> _byCaller = [];
    private readonly Dictionary<ProcessKey, int> _externals = [];
    private readonly Dictionary<ProcessKey, IDisposable> _recent = [];
    private long _lastId;

    public ProviderConnection? Find(long id, CallingIdentity caller) =>
        _byId.GetValueOrDefault(id) is { } connection && connection.Caller == caller ? connection : null;

    public bool IsOpen(ProviderConnection connection) => _byId.ContainsKey(connection.Id);

    public ProviderConnection Acquire(ProviderRecord record, CallingIdentity caller, AppProcess? client, bool stable)
    {
        if (!record.Connections.TryGetValue(caller, out var connection))
        {
            connection = new ProviderConnection(++_lastId, record, caller, client);
            _byId[connection.Id] = record.Connections[caller] = connection;
            if (!_byCaller.TryGetValue(caller, out var own))
                _byCaller[caller] = own = [];
            own.Add(connection);
            Announce(connection, open: true);
        }
        connection.Linger?.Dispose();
        _ = stable ? connection.Stable++ : connection.Unstable++;
        return connection;
    }

    public void Release(ProviderConnection connection, bool stable)
    {
        if (!IsOpen(connection) || (stable ? connection.Stable : connection.Unstable) == 0)
            return;
        _ = stable ? connection.Stable-- : connection.Unstable--;
        if (connection.Stable + connection.Unstable > 0)
            return;
        if (connection.Client is null || connection.Record.Binder is null)
            Close(connection);
        else
            connection.Linger = hosts.After(linger, () => Retire(connection));
    }

    public void Close(ProviderConnection connection)
    {
        if (!_byId.Remove(connection.Id))
            return;
        connection.Linger?.Dispose();
        connection.Record.Connections.Remove(connection.Caller);
        if (_byCaller[connection.Caller].Remove(connection) && _byCaller[connection.Caller].Count == 0)
            _byCaller.Remove(connection.Caller);
        Announce(connection, open: false);
        connection.Wake();
    }

    public void CloseAllOf(CallingIdentity caller) => Array.ForEach([.. _byCaller.GetValueOrDefault(caller) ?? []], Close);

    public void ForgetRecentUse(ProcessKey host)
    {
        if (!_recent.Remove(host, out var timeout))
            return;
        timeout.Dispose();
        Claim(host);
    }

    private void Retire(ProviderConnection connection)
    {
        var host = connection.Record.Key;
        if (connection.Client!.Key != host)
        {
            _recent.GetValueOrDefault(host)?.Dispose();
            _recent[host] = hosts.After(recent, () => ForgetRecentUse(host));
            Claim(host);
        }
        Close(connection);
    }

    private void Announce(ProviderConnection connection, bool open)
    {
        var (host, name) = (connection.Record.Key, connection.Record.Provider.Info.Name);
        if (connection.Client is not { Key: var client })
        {
            if ((_externals[host] = _externals.GetValueOrDefault(host) + (open ? 1 : -1)) == 0)
                _externals.Remove(host);
            Claim(host);
        }
        else if (client != host)
        {
            hosts.Tell(new SetLink(
                $"provider:{connection.Id}", open ? new ProcessLink(client, host, LinkKind.Provider, default, name) : null));
        }
    }

    private void Claim(ProcessKey host)
    {
        if (host != ProcessKey.System)
            hosts.Claim(host, _externals.ContainsKey(host) ? [External] : _recent.ContainsKey(host) ? [Recent] : []);
    }
}
