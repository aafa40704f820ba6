using AndroidActors.Messages.Binder;
using AndroidActors.Messages.PendingIntents;

namespace AndroidActors.Messages.SystemServices;

[BinderInterface("android.app.IAlarmManager", "alarm")]
internal interface IAlarmManager
{
    /// <summary>Replaces the alarm that has the same operation.</summary>
    Task SetAsync(string package, AlarmRequest request, PendingIntent operation);

    Task RemoveAsync(PendingIntent operation);
}

/// <summary>One for each of AlarmManager's set methods.</summary>
internal enum AlarmKind { Inexact, Exact, AllowWhileIdle, ExactAllowWhileIdle, Repeating, AlarmClock }

/// <summary>It has a delay and no time, since the caller's clock may be another node's.</summary>
internal sealed record AlarmRequest(AlarmKind Kind, TimeSpan Delay, TimeSpan Interval = default) : IParcelable;

/// <summary>Published by the alarm manager: system_server's uptime at the next alarm clock, if there is one.</summary>
internal sealed record NextAlarmClockChanged(TimeSpan? At);
