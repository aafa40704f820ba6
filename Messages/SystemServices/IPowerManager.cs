using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>The screen's state, and the wake locks.</summary>
[BinderInterface("android.os.IPowerManager", "power")]
internal interface IPowerManager
{
    Task<bool> IsInteractiveAsync();

    /// <summary>For the input service: acts on POWER, SLEEP or WAKEUP.</summary>
    Task PressAsync(int keyCode);

    /// <summary>Returns the lock's number.</summary>
    /// <exception cref="System.Security.SecurityException">The caller does not hold WAKE_LOCK.</exception>
    Task<long> AcquireWakeLockAsync(string tag, TimeSpan? timeout);

    /// <summary>Does nothing if it is no longer held.</summary>
    Task ReleaseWakeLockAsync(long wakeLock);

    /// <summary>Releases the caller's locks with this tag. False if it has none.</summary>
    Task<bool> ReleaseWakeLocksAsync(string tag);
}

/// <summary>Has an activity take or release a partial wake lock.</summary>
internal sealed record WakeLockCommand(string Tag, bool Acquire, TimeSpan? Timeout) : AppCommand;
