using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Files;

/// <summary>Tells the storage monitor what the device's files take. They are in this process, and it may not be.</summary>
internal sealed class StorageReport(AndroidDevice device) : IDisposable
{
    private long _reported;
    private IDisposable? _link;

    /// <summary>True if a report is on its way. It has arrived once the device has settled.</summary>
    public static bool Update(AndroidDevice device)
    {
        var (report, store) = (device.Part(() => new StorageReport(device)), DeviceFiles.Of(device).Store);
        var isStale = store.Used != Interlocked.Read(ref report._reported);
        if (isStale)
            _ = report.SendAsync(store);
        return isStale;
    }

    public void Dispose() => _link?.Dispose();

    private Task<bool> SendAsync(FileStore store) => device.Shell.RunAsync(async shell =>
    {
        try
        {
            var name = BinderContract.Of(typeof(IDeviceStorageMonitor)).Service!;
            if (await shell.ServiceManager.CheckServiceAsync(name) is not { } monitor)
                return false;
            _link?.Dispose();
            // The monitor of the next runtime starts from nothing.
            _link = Binder.LinkToDeath(monitor, () => Interlocked.Exchange(ref _reported, 0));
            Interlocked.Exchange(ref _reported, store.Used);
            shell.Import<IDeviceStorageMonitor>(monitor).NoteUsedBytes(_reported);
            return true;
        }
        catch (DeadObjectException)
        {
            // The runtime is down. The next command tries again.
            return false;
        }
    });
}
