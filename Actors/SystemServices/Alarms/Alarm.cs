using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Alarms;

/// <summary>An alarm that is set. Its times are system_server's uptime.</summary>
/// <param name="Operation">What it sends, and what tells it from other alarms.</param>
/// <param name="Uid">Who set it.</param>
/// <param name="Kind">How it was set.</param>
/// <param name="When">The start of its window.</param>
/// <param name="Interval">Zero unless it repeats.</param>
internal sealed record Alarm(PendingIntent Operation, int Uid, AlarmKind Kind, TimeSpan When, TimeSpan Interval)
{
    private static readonly TimeSpan MinFuzzable = TimeSpan.FromSeconds(10);

    /// <summary>Orders those that have the same time.</summary>
    public long Number { get; init; }

    /// <summary>An exact alarm joins no batch.</summary>
    public bool IsExact { get; init; }

    /// <summary>How much later it may be delivered, to share a wake-up with others.</summary>
    public TimeSpan Window { get; init; }

    /// <summary>The system set it, or an app on the battery whitelist. Doze neither defers nor throttles it.</summary>
    public bool IsUnrestricted { get; init; }

    public bool IsThrottled => Kind is AlarmKind.AllowWhileIdle or AlarmKind.ExactAllowWhileIdle && !IsUnrestricted;

    public bool WaitsForDoze => !IsUnrestricted && Kind is AlarmKind.Inexact or AlarmKind.Exact or AlarmKind.Repeating;

    /// <summary>An inexact alarm may be late by three quarters of its interval, or else of its delay.</summary>
    public Alarm At(TimeSpan when, TimeSpan now)
    {
        var futurity = Interval > TimeSpan.Zero ? Interval : when - now;
        return this with { When = when, Window = IsExact || futurity < MinFuzzable ? TimeSpan.Zero : futurity * 0.75 };
    }
}
