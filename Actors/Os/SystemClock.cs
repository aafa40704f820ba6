using AndroidActors.Actors.Os.Ipc;

namespace AndroidActors.Actors.Os;

/// <summary>The device's clock, real or virtual, for code that runs on one of its threads.</summary>
public static class SystemClock
{
    /// <summary>The time since the device started; in a cluster, since this node did.</summary>
    public static TimeSpan Uptime => BinderThread.Required.Process.Kernel.Clock.Uptime;

    /// <summary>The date and time.</summary>
    public static DateTimeOffset Now => BinderThread.Required.Process.Kernel.Clock.Now;

    /// <summary>Awaited in a callback, keeps that looper busy for so long, as slow work would.</summary>
    public static Task SleepAsync(TimeSpan duration) => BinderThread.Required.SleepAsync(duration);
}
