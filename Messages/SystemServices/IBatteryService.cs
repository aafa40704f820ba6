using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>The battery. Only the shell changes it, and each change returns the sequence number of the last broadcast.</summary>
[BinderInterface("android.os.IBatteryService", "battery")]
internal interface IBatteryService
{
    Task<int> GetLevelAsync();

    Task<bool> IsChargingAsync();

    /// <exception cref="ArgumentException">There is no such key, or the value is impossible.</exception>
    Task<int> SetAsync(string key, int value, bool force);

    Task<int> UnplugAsync(bool force);

    Task<int> ResetAsync(bool force);
}

[BinderInterface("com.android.internal.app.IBatteryStats", "batterystats")]
internal interface IBatteryStats
{
    /// <summary>That of the caller's uid.</summary>
    Task<BatteryUsage> GetUsageAsync();

    Task ResetAsync();
}

/// <summary>What an app has done on battery with the screen off, since the last charge.</summary>
/// <param name="WakeLockTime">The sum over its wake lock tags of how long each was held.</param>
/// <param name="WakeupAlarms">How many of its alarms rang.</param>
public sealed record BatteryUsage(TimeSpan WakeLockTime, int WakeupAlarms) : IParcelable;

/// <summary>Published when the battery has changed. At boot it is full and plugged in.</summary>
internal sealed record BatteryChanged(bool Plugged, int Level);

/// <summary>Published by the power manager for each wake lock that is taken or ends.</summary>
internal sealed record WakeLockChanged(int Uid, string Tag, bool Held);

/// <summary>Published by the alarm manager with the uid whose operation it has sent.</summary>
internal sealed record AlarmRang(int Uid);
