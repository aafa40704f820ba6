using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the displays.</summary>
public sealed class DisplayManager
{
    private readonly Context _context;

    internal DisplayManager(Context context) => _context = context;

    private ValueTask<IDisplayManager> Service => _context.SystemServiceAsync<IDisplayManager>();

    /// <summary>All displays. The default one is first.</summary>
    public async Task<IReadOnlyList<DisplayInfo>> GetDisplaysAsync() => await (await Service).GetDisplaysAsync();

    /// <summary>Calls the listener on the main looper with all displays whenever one comes or goes.</summary>
    /// <returns>Dispose it to stop listening.</returns>
    public async Task<IAsyncDisposable> RegisterDisplayListenerAsync(Func<IReadOnlyList<DisplayInfo>, Task> listener)
    {
        var service = await Service;
        return await _context.Package.Thread.Listeners.AddAsync(listener, service.AddListenerAsync, service.RemoveListenerAsync);
    }
}
