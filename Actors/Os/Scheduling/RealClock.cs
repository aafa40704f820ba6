using System.Diagnostics;

namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>Follows the host's time, with one timer for the earliest alarm. Akka's scheduler fires 8-14 ms late.</summary>
internal sealed class RealClock : Clock
{
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Timer _timer;
    private TimeSpan _armedFor = TimeSpan.MaxValue;
    private bool _disposed;

    public RealClock()
    {
        using (ExecutionContext.SuppressFlow())
            _timer = new Timer(_ => RingDue());
    }

    public override TimeSpan Uptime => Stopwatch.GetElapsedTime(_started);

    public override DateTimeOffset Now => DateTimeOffset.UtcNow;

    public override long Moment => Environment.TickCount64;

    public override void Dispose()
    {
        lock (Gate)
        {
            _disposed = true;
            _timer.Dispose();
        }
        base.Dispose();
    }

    protected override bool TryArm(TimeSpan due)
    {
        if (due >= _armedFor || _disposed)
            return true;
        _armedFor = due;
        _timer.Change((long)Math.Clamp(Math.Ceiling((due - Uptime).TotalMilliseconds), 0, int.MaxValue), Timeout.Infinite);
        return true;
    }

    private void RingDue()
    {
        while (TakeDue(Uptime) is { } alarm)
            alarm.Ring();
        lock (Gate)
        {
            _armedFor = TimeSpan.MaxValue;
            if (NextDue is { } due)
                TryArm(due);
        }
    }
}
