using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the network's state. Without ACCESS_NETWORK_STATE, each call is a SecurityException.</summary>
public sealed class ConnectivityManager
{
    private readonly Context _context;

    internal ConnectivityManager(Context context) => _context = context;

    private ValueTask<IConnectivityManager> Service => _context.SystemServiceAsync<IConnectivityManager>();

    /// <summary>The network's id, which is new for each connection; null if there is none.</summary>
    public async Task<int?> GetActiveNetworkAsync() => await (await Service).GetActiveNetworkAsync();

    /// <summary>Calls back on the main looper with the id of the present network and each new one, and null for a loss.</summary>
    /// <returns>Dispose it to stop listening.</returns>
    public async Task<IAsyncDisposable> RegisterDefaultNetworkCallbackAsync(Func<int?, Task> callback)
    {
        var service = await Service;
        return await _context.Package.Thread.Listeners.AddAsync(callback, service.AddListenerAsync, service.RemoveListenerAsync);
    }
}
