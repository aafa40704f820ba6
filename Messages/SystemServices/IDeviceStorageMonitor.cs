using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>How much room the device's files have left.</summary>
[BinderInterface("com.android.server.storage.DeviceStorageMonitor", "devicestoragemonitor")]
internal interface IDeviceStorageMonitor
{
    Task<long> GetTotalBytesAsync();

    Task<long> GetFreeBytesAsync();

    /// <summary>From the shell, in whose process the files are.</summary>
    void NoteUsedBytes(long used);

    /// <summary>Null goes back to the real level. Returns the sequence number that the next broadcasts carry.</summary>
    Task<int> ForceLevelAsync(StorageLevel? level, bool checkNow);
}

internal enum StorageLevel { Normal, Low, Full }
