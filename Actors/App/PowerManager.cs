using AndroidActors.Actors.Os;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the screen's state and to wake locks.</summary>
public sealed class PowerManager
{
    private readonly ProcessState _process;

    internal PowerManager(ProcessState process) => _process = process;

    /// <summary>Whether the screen is on.</summary>
    public async Task<bool> IsInteractiveAsync() => await (await _process.GetServiceAsync<IPowerManager>()).IsInteractiveAsync();

    /// <summary>Whether the device is in Doze. It is not during a maintenance window.</summary>
    public async Task<bool> IsDeviceIdleModeAsync() =>
        (await (await _process.GetServiceAsync<IDeviceIdleController>()).GetStatusAsync()).State == IdleState.Idle;

    /// <summary>Whether the package is on the whitelist, which Doze and the limits on services spare.</summary>
    public async Task<bool> IsIgnoringBatteryOptimizationsAsync(string packageName)
    {
        ArgumentNullException.ThrowIfNull(packageName);
        return await (await _process.GetServiceAsync<IDeviceIdleController>()).IsWhitelistedAsync(packageName);
    }

    /// <summary>Takes a partial wake lock. It lasts until it is disposed, its timeout has passed or the process dies.</summary>
    /// <param name="tag">Its name in <c>dumpsys power</c>.</param>
    /// <param name="timeout">How long it lasts at most, on the device's clock.</param>
    /// <exception cref="System.Security.SecurityException">The app does not hold WAKE_LOCK.</exception>
    public async Task<IAsyncDisposable> AcquireWakeLockAsync(string tag, TimeSpan? timeout = null)
    {
        ArgumentNullException.ThrowIfNull(tag);
        ArgumentOutOfRangeException.ThrowIfLessThan(timeout ?? TimeSpan.Zero, TimeSpan.Zero, nameof(timeout));
        var power = await _process.GetServiceAsync<IPowerManager>();
        return new WakeLock(power, await power.AcquireWakeLockAsync(tag, timeout));
    }

    internal async Task PerformAsync(WakeLockCommand command)
    {
        if (command.Acquire)
            await AcquireWakeLockAsync(command.Tag, command.Timeout);
        else if (!await (await _process.GetServiceAsync<IPowerManager>()).ReleaseWakeLocksAsync(command.Tag))
            throw new InvalidOperationException($"WakeLock under-locked {command.Tag}");
    }

    private sealed class WakeLock(IPowerManager power, long id) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => new(power.ReleaseWakeLockAsync(id));
    }
}
