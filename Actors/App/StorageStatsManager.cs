using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the room that the device has for files.</summary>
public sealed class StorageStatsManager
{
    private readonly Context _context;

    internal StorageStatsManager(Context context) => _context = context;

    private ValueTask<IDeviceStorageMonitor> Service => _context.SystemServiceAsync<IDeviceStorageMonitor>();

    /// <summary>The size of the file system.</summary>
    public async Task<long> GetTotalBytesAsync() => await (await Service).GetTotalBytesAsync();

    /// <summary>What is left of it.</summary>
    public async Task<long> GetFreeBytesAsync() => await (await Service).GetFreeBytesAsync();
}
