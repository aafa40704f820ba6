using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

// A provider's life: its launch, its publication, and what its death does to its clients.
internal sealed partial class ProviderService
{
    private readonly Dictionary<ProcessKey, List<ProviderRecord>> _records = [];
    private readonly Dictionary<ProcessKey, IDisposable> _publishTimeouts = [];
    private long _lastRecord;

    public async Task PublishContentProvidersAsync(PublishedProvider[] providers)
    {
        var process = await CallingProcessAsync();
        foreach (var (name, binder) in providers)
        {
            // One that was disabled meanwhile is recorded too, since the process will not publish it a second time.
            if (Packages.FindComponent(ComponentKind.Provider, name) is not ProviderInfo info
                || new InstalledProvider(info, Packages.Find(name.Package)!) is var provider && provider.Key != process.Key)
            {
                continue;
            }
            var record = RecordOf(provider);
            record.Binder = binder;
            Array.ForEach([.. record.Connections.Values], connection => connection.Wake());
        }
        if (Launching(process.Key).Length == 0)
            StopPublishTimeout(process.Key);
    }

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case ProcessAttached(var process) when Launching(process.Key) is { Length: > 0 } launching:
                // bindApplication has carried them, unless they were enabled just after it.
                Array.ForEach(launching,
                    record => Hosts.ThreadOf<IProviderThread>(process).ScheduleInstallProvider(record.Provider.Launch));
                _publishTimeouts[process.Key] = After(Setting("publish-timeout"), () => OnPublishTimeout(process));
                break;
            case ProcessStartFailed(var key, _):
                Array.ForEach(Launching(key), record => Remove(record));
                break;
            case ProcessDied died:
                OnDied(died);
                break;
            case PackageForceStopped(var package, var uid, _):
                var stopped = _records.Where(entry => entry.Key.Uid == uid).SelectMany(entry => Launching(entry.Key));
                Array.ForEach([.. stopped.Where(record => record.Provider.Package.Name == package)], record => Remove(record));
                break;
        }
    }

    private ProviderRecord[] RecordsOf(ProcessKey key) => [.. _records.GetValueOrDefault(key) ?? []];

    private ProviderRecord[] Launching(ProcessKey key) => Array.FindAll(RecordsOf(key), record => record.Binder is null);

    private ProviderRecord RecordOf(InstalledProvider provider)
    {
        if (!_records.TryGetValue(provider.Key, out var records))
            _records[provider.Key] = records = [];
        var record = records.Find(known => known.Provider.Info.Name == provider.Info.Name);
        if (record is null)
            records.Add(record = new ProviderRecord(provider, ++_lastRecord));
        return record;
    }

    private void Launch(ProviderRecord record)
    {
        var (info, package) = record.Provider;
        record.Launches++;
        Hosts.Unstop(package);
        // Only the first try counts as asked for. Later ones leave the crash count alone, so a crash loop ends them.
        if (Hosts.Find(record.Key) is { } process)
            Hosts.ThreadOf<IProviderThread>(process).ScheduleInstallProvider(record.Provider.Launch);
        else
            Hosts.Start(record.Key, package, "content provider", info.Name, fromBackground: record.Launches > 1);
    }

    private void OnPublishTimeout(AppProcess process)
    {
        _publishTimeouts.Remove(process.Key);
        Array.ForEach(Launching(process.Key), record => Remove(record));
        Hosts.Tell(new KillProcess(process, "timeout publishing content providers"));
    }

    private void StopPublishTimeout(ProcessKey key)
    {
        if (_publishTimeouts.Remove(key, out var timeout))
            timeout.Dispose();
    }

    /// <summary>A provider that is still awaited gets a new process, unless it keeps crashing. Any other is gone.</summary>
    private void OnDied(ProcessDied died)
    {
        var key = died.Process.Key;
        StopPublishTimeout(key);
        _connections.CloseAllOf(new(key.Uid, died.Process.Pid));
        _connections.ForgetRecentUse(key);
        foreach (var record in RecordsOf(key))
        {
            if (record is { Binder: null, Connections.Count: > 0 }
                && record.Launches < Kernel.Settings.GetInt("providers.max-launches"))
                Launch(record);
            else
                Remove(record, died.Adj);
        }
    }

    private void Remove(ProviderRecord record, int? adj = null)
    {
        var (info, package) = record.Provider;
        if (_records[record.Key].Remove(record) && _records[record.Key].Count == 0)
            _records.Remove(record.Key);
        if (record is { Binder: null, Connections.Count: > 0 })
        {
            Log.Warn(Tag, $"Unable to launch app {package.Name}/{package.Uid} for provider {info.Authorities[0]}: "
                + "launching app became null");
            Log.Event("am_provider_lost_process", Uids.User(package.Uid), package.Name, package.Uid, info.Authorities[0]);
        }
        foreach (var connection in record.Connections.Values.ToArray())
        {
            if (connection is { Stable: > 0, Client: { } client } && !IsPersistent(client))
            {
                var reason =
                    $"depends on provider {info.Name} in dying proc {record.Key.Name}{(adj is null ? "" : $" (adj {adj})")}";
                Hosts.Tell(new KillProcess(client, reason));
                // It gets no answer to act on in its last moment.
                connection.Waiters.Clear();
            }
            _connections.Close(connection);
        }
    }

    private bool IsPersistent(AppProcess process) =>
        process.Key == ProcessKey.System
        || process.Key == ProcessList.PersistentKey(PackagesOf(process.Key.Uid).Find(process.Package));
}
