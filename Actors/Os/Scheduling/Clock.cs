namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>The one source of time and timeouts on a node.</summary>
internal abstract class Clock : IDisposable
{
    /// <summary>Longer delays are cut to this, so that adding the uptime cannot overflow.</summary>
    private static readonly TimeSpan Never = TimeSpan.MaxValue / 2;

    private readonly SortedSet<Alarm> _alarms = new(Comparer<Alarm>.Create(
        (a, b) => a.Due != b.Due ? a.Due.CompareTo(b.Due) : a.Number.CompareTo(b.Number)));

    private long _alarmsSet;

    /// <summary>The time since the node started.</summary>
    public abstract TimeSpan Uptime { get; }

    public abstract DateTimeOffset Now { get; }

    /// <summary>Cheap to read, and the same only for uptimes within a few milliseconds of each other.</summary>
    public abstract long Moment { get; }

    public int AlarmCount => _alarms.Count;

    protected Lock Gate { get; } = new();

    /// <summary>Call with <see cref="Gate"/> held.</summary>
    protected TimeSpan? NextDue => _alarms.Min?.Due;

    public Alarm After(TimeSpan delay, Action ring) => At(Uptime + (delay < Never ? delay : Never), ring);

    /// <summary>Calls <paramref name="ring"/>, which should only send a message, when the uptime is reached.</summary>
    public Alarm At(TimeSpan due, Action ring)
    {
        Alarm alarm;
        lock (Gate)
        {
            alarm = new Alarm(this, due, ++_alarmsSet, ring);
            if (TryArm(due))
            {
                _alarms.Add(alarm);
                return alarm;
            }
        }
        // Never under the lock: a ring takes a mailbox's lock, and mailboxes set alarms under theirs.
        alarm.Ring();
        return alarm;
    }

    public virtual void Dispose()
    {
        lock (Gate)
            _alarms.Clear();
    }

    /// <summary>Called with <see cref="Gate"/> held. False if the alarm is to ring at once.</summary>
    protected abstract bool TryArm(TimeSpan due);

    /// <summary>Removes and returns the earliest alarm, if it is due by then.</summary>
    protected Alarm? TakeDue(TimeSpan by)
    {
        lock (Gate)
        {
            if (_alarms.Min is not { } first || first.Due > by)
                return null;
            _alarms.Remove(first);
            return first;
        }
    }

    internal sealed class Alarm(Clock clock, TimeSpan due, long number, Action ring)
    {
        public TimeSpan Due => due;

        public long Number => number;

        public void Ring() => ring();

        public void Cancel()
        {
            lock (clock.Gate)
                clock._alarms.Remove(this);
        }
    }
}
