using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

/// <summary>The activity manager's content providers. This part takes the clients' calls.</summary>
internal sealed partial class ProviderService : ComponentManager, IProviderManager, IProviderBoot, IDumpable
{
    private const string Tag = ActivityManagerService.Tag;

    private readonly ProviderConnections _connections;
    [History]
    private readonly HashSet<IActorRef> _shells = [];

    public ProviderService(SystemContext system) : base(system, "providers") =>
        _connections = new ProviderConnections(Hosts, Setting("linger"), Setting("recent-time"));

    public override Task OnStartAsync() => PublishAsync<IProviderManager>();

    public async Task InstallSystemProvidersAsync()
    {
        await CatchUpAsync();
        foreach (var provider in ProviderRules.Of(Packages, ProcessKey.System).Where(provider => provider.Package.IsSystem))
        {
            var connection = await ConnectAsync(provider, Process.AsCaller, null, stable: false)
                ?? throw new InvalidOperationException($"{provider.Info.Name} was not published");
            _connections.Release(connection, stable: false);
        }
    }

    public async Task<ProviderHolder?> GetContentProviderAsync(string authority, bool stable, bool canInstall)
    {
        EnforceNotIsolated("getContentProvider");
        var caller = Binder.Caller;
        // The shell has no process record, so its end is watched here.
        if (caller.Uid == Uids.Shell && _shells.Add(Sender))
            WatchShell(Sender, caller);
        var client = caller.Uid == Uids.Shell ? null : await CallingProcessAsync();
        if (ProviderRules.Find(Packages, authority) is not { } provider)
            return null;
        if (await ProviderAccess.OpenDenialAsync(Packages, provider, caller, client, GrantService) is { } denial)
        {
            Log.Warn(Tag, denial);
            throw new SecurityException(denial);
        }
        // The client or the provider's package may have gone during those waits.
        if (client != Hosts.Find(caller) || ProviderRules.Find(Packages, authority) is not { } current)
            return null;
        if (canInstall && client?.Key == current.Key)
            return new ProviderHolder.RunsHere(current.Launch);
        return await ConnectAsync(current, caller, client, stable) is { } connection
            ? new ProviderHolder.Connected(connection.Id, connection.Record.Binder!)
            : null;
    }

    public Task ReleaseAsync(long connection, bool stable)
    {
        if (_connections.Find(connection, Binder.Caller) is { } found)
            _connections.Release(found, stable);
        return Task.CompletedTask;
    }

    public Task UnstableProviderDiedAsync(long connection) =>
        _connections.Find(connection, Binder.Caller) is { } found ? WaitAsync(found) : Task.CompletedTask;

    public async Task<string?> GetProviderMimeTypeAsync(AndroidUri uri)
    {
        EnforceNotIsolated("getProviderMimeType");
        if (ProviderRules.Find(Packages, uri.Authority) is not { } provider
            || await ConnectAsync(provider, new CallingIdentity(Uids.System, 0), null, stable: false) is not { } connection)
        {
            return null;
        }
        try
        {
            var answer = Binder.AsInterface<IContentProvider>(connection.Record.Binder!).GetTypeAsync(uri);
            return await WithinWaitAsync(answer)
                ? await answer
                : throw new RemoteException("the provider did not answer in time");
        }
        catch (Exception failure) when (failure
            is RemoteException or SecurityException or ArgumentException or InvalidOperationException or NotSupportedException)
        {
            Log.Warn(Tag, $"Exception while determining type of {uri}: {failure.Message}");
            return null;
        }
        finally
        {
            _connections.Release(connection, stable: false);
        }
    }

    public async Task<string?> CheckAccessAsync(ComponentName provider, AndroidUri uri, int uid, bool write)
    {
        if (Packages.FindComponent(ComponentKind.Provider, provider) is not ProviderInfo info)
            return "requires the provider be installed";
        var denial = ProviderRules.AccessDenial(Packages, new(info, Packages.Find(provider.Package)!), uri, uid, write);
        return denial is null
            || UriGrantRules.Cover(await ProviderAccess.GrantsAsync(GrantService, uid), uri, UriGrantRules.Flag(write))
            ? null
            : denial;
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(new Blob<string>(ProviderDump.Of(_records.Values.SelectMany(records => records), Hosts)))
        : throw new ArgumentException("the dump of providers takes no arguments");

    private IUriGrantsInternal GrantService => ProxyOf<IUriGrantsInternal>(Services[ServiceTable.UriGrants]);

    private TimeSpan Setting(string name) => Kernel.Settings.GetTimeSpan($"providers.{name}");

    private void WatchShell(IActorRef shell, CallingIdentity caller) => Thread.LinkToDeath(shell, () =>
    {
        _shells.Remove(shell);
        _connections.CloseAllOf(caller);
    });

    /// <summary>Takes a reference, and waits until the provider is published. Null, with no reference, if it is not.</summary>
    private async Task<ProviderConnection?> ConnectAsync(
        InstalledProvider provider, CallingIdentity caller, AppProcess? client, bool stable)
    {
        var record = RecordOf(provider);
        var connection = _connections.Acquire(record, caller, client, stable);
        if (record.Binder is null)
        {
            if (record.Launches == 0)
                Launch(record);
            if (!await WaitAsync(connection))
            {
                Log.Error(Tag, $"Timeout waiting for provider {provider.Package.Name}/{provider.Package.Uid} for provider "
                    + $"{provider.Info.Authorities[0]} providerRunning=false caller={client?.Key.ToString() ?? "unknown"}");
            }
        }
        if (record.Binder is not null && _connections.IsOpen(connection))
            return connection;
        _connections.Release(connection, stable);
        return null;
    }

    private async Task<bool> WaitAsync(ProviderConnection connection)
    {
        var woken = new TaskCompletionSource();
        connection.Waiters.Add(woken);
        var inTime = await WithinWaitAsync(woken.Task);
        connection.Waiters.Remove(woken);
        return inTime;
    }

    /// <summary>False if the task outlasts the time for which a client waits for a provider.</summary>
    private async Task<bool> WithinWaitAsync(Task task)
    {
        var over = new TaskCompletionSource();
        using (After(Setting("wait-timeout"), over.SetResult))
            return await Task.WhenAny(task, over.Task) == task;
    }
}
