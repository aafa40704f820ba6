using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the device's place. With only ACCESS_COARSE_LOCATION, it is exact to 2 km.</summary>
public sealed class LocationManager
{
    private readonly Context _context;

    internal LocationManager(Context context) => _context = context;

    private ValueTask<ILocationManager> Service => _context.SystemServiceAsync<ILocationManager>();

    /// <summary>Whether the user has location switched on.</summary>
    public async Task<bool> IsLocationEnabledAsync() => await (await Service).IsLocationEnabledAsync();

    /// <summary>Null if there is no fix, location is off, or the app may not know it now, as in the background.</summary>
    /// <exception cref="System.Security.SecurityException">The app holds no location permission.</exception>
    public async Task<Location?> GetLastKnownLocationAsync() => await (await Service).GetLastLocationAsync(_context.PackageName);

    /// <summary>Calls the listener on the main looper with the present fix, and each new one.</summary>
    /// <param name="listener">Gets the fixes.</param>
    /// <param name="minTime">The least time between two calls.</param>
    /// <param name="minDistance">By how many metres a fix must differ from the last one that the listener got.</param>
    /// <returns>Dispose it to stop listening.</returns>
    /// <exception cref="System.Security.SecurityException">The app holds no location permission.</exception>
    public async Task<IAsyncDisposable> RequestLocationUpdatesAsync(
        Func<Location, Task> listener, TimeSpan minTime = default, double minDistance = 0)
    {
        var service = await Service;
        return await _context.Package.Thread.Listeners.AddAsync(
            listener, token => service.AddListenerAsync(token, _context.PackageName, minTime, minDistance),
            service.RemoveListenerAsync);
    }
}
