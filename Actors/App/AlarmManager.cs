using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>
/// Has the system send a <see cref="PendingIntent"/> later, whether or not the app is running then. An alarm replaces the one
/// with the same operation, rings no sooner than in 5 s, and ends with a force stop or a reboot. With 500 alarms set, one more
/// is an <see cref="InvalidOperationException"/>.
/// </summary>
public sealed class AlarmManager
{
    private readonly Context _context;

    internal AlarmManager(Context context) => _context = context;

    private ValueTask<IAlarmManager> Service => _context.Package.Thread.Process.GetServiceAsync<IAlarmManager>();

    /// <summary>Sets an alarm that may be late by three quarters of its delay, and waits for the end of Doze.</summary>
    public Task SetAsync(TimeSpan delay, PendingIntent operation) =>
        SetAsync(new AlarmRequest(AlarmKind.Inexact, delay), operation);

    /// <summary>Sets an alarm that is on time, but waits for the end of Doze.</summary>
    public Task SetExactAsync(TimeSpan delay, PendingIntent operation) =>
        SetAsync(new AlarmRequest(AlarmKind.Exact, delay), operation);

    /// <summary>Sets an inexact alarm that rings in Doze too, though an app gets only one in 9 minutes there.</summary>
    public Task SetAndAllowWhileIdleAsync(TimeSpan delay, PendingIntent operation) =>
        SetAsync(new AlarmRequest(AlarmKind.AllowWhileIdle, delay), operation);

    /// <summary>Sets an exact alarm that rings in Doze too, though an app gets only one in 9 minutes there.</summary>
    public Task SetExactAndAllowWhileIdleAsync(TimeSpan delay, PendingIntent operation) =>
        SetAsync(new AlarmRequest(AlarmKind.ExactAllowWhileIdle, delay), operation);

    /// <summary>Sets an inexact alarm that rings again after each interval, which is at least a minute.</summary>
    public Task SetRepeatingAsync(TimeSpan delay, TimeSpan interval, PendingIntent operation) =>
        SetAsync(new AlarmRequest(AlarmKind.Repeating, delay, interval), operation);

    /// <summary>Sets an exact alarm for which the device leaves Doze.</summary>
    public Task SetAlarmClockAsync(TimeSpan delay, PendingIntent operation) =>
        SetAsync(new AlarmRequest(AlarmKind.AlarmClock, delay), operation);

    /// <summary>Removes the alarm that has this operation, if there is one.</summary>
    public async Task CancelAsync(PendingIntent operation)
    {
        ArgumentNullException.ThrowIfNull(operation);
        await (await Service).RemoveAsync(operation);
    }

    internal async Task SetAsync(AlarmRequest request, PendingIntent operation)
    {
        ArgumentNullException.ThrowIfNull(operation);
        await (await Service).SetAsync(_context.PackageName, request, operation);
    }
}
