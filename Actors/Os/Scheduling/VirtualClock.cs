namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>Stands still until it is stepped.</summary>
internal sealed class VirtualClock : Clock
{
    private readonly DateTimeOffset _started = DateTimeOffset.UtcNow;
    private long _ticks;

    public override TimeSpan Uptime => new(Volatile.Read(ref _ticks));

    public override DateTimeOffset Now => _started + Uptime;

    public override long Moment => Volatile.Read(ref _ticks);

    /// <summary>
    /// Moves to the next alarm and rings it, or to <paramref name="until"/> and returns false. The caller lets the device
    /// settle between steps, so that what an alarm causes happens at that alarm's time.
    /// </summary>
    public bool Step(TimeSpan until)
    {
        Alarm? alarm;
        lock (Gate)
        {
            alarm = TakeDue(until);
            Volatile.Write(ref _ticks, Math.Max(_ticks, (alarm?.Due ?? until).Ticks));
        }
        alarm?.Ring();
        return alarm is not null;
    }

    /// <summary>An alarm that is already due must not wait for the clock to move.</summary>
    protected override bool TryArm(TimeSpan due) => due > Uptime;
}
