using System.Runtime.InteropServices;
using AndroidActors.Actors.Os.Scheduling;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>A <see cref="Message"/>, or with a target a plain post, which needs none: a callback that is due at once.</summary>
internal readonly record struct Arrival(object Work, Handler? Target, long When);

/// <summary>
/// The entrance of a <see cref="LooperMailbox"/>: what has been sent, in the order of sending. Any thread may add, without the
/// mailbox's lock. Only the holder of that lock may take. Each side's fields have a cache line of their own.
/// </summary>
[StructLayout(LayoutKind.Explicit)]
internal sealed class Arrivals
{
    private const int LargestChunk = 256;

    [FieldOffset(0)] private readonly Clock _clock;
    [FieldOffset(8)] private Chunk _tail;
    [FieldOffset(16)] private long _moment = -1;
    [FieldOffset(24)] private long _now;
    [FieldOffset(32)] private long _latestDue;
    [FieldOffset(40)] private int _busy;
    [FieldOffset(44)] private int _woken;
    [FieldOffset(48)] private volatile bool _closed;

    [FieldOffset(112)] private Chunk _head;
    [FieldOffset(120)] private int _cleared;
    [FieldOffset(124)] private int _taken;
    [FieldOffset(128)] private int _seen;
    [FieldOffset(132)] private int _hasMessage;

    public Arrivals(Clock clock) => (_clock, _head) = (clock, _tail = new Chunk(2));

    /// <summary>Once set, senders are turned away.</summary>
    public bool IsClosed
    {
        get => _closed;
        set => _closed = value;
    }

    /// <summary>Only after <see cref="Any"/> has been true.</summary>
    public ref readonly Arrival First => ref _head.Items[_taken];

    public void Add(Message message)
    {
        Enter();
        if (message.IsDelayed)
            _latestDue = Math.Max(_latestDue, message.When);
        else
            _now = Math.Max(_now, message.When);
        Append(new Arrival(message, null, 0));
        Volatile.Write(ref _hasMessage, 1);
        Volatile.Write(ref _busy, 0);
        // A looper that is just falling idle must either see the arrival, or be seen to be idle.
        Interlocked.MemoryBarrier();
    }

    /// <summary>True if the looper has to be woken; false if it is going to look here anyway.</summary>
    public bool Add(Delegate callback, Handler target)
    {
        var moment = _clock.Moment;
        Enter();
        // Reading the real clock costs as much as the rest, so a post does it only where that could change the order.
        if (moment != _moment || _now < _latestDue)
            (_moment, _now) = (moment, _clock.Uptime.Ticks);
        Append(new Arrival(callback, target, _now));
        var wake = _woken == 0;
        _woken = 1;
        Volatile.Write(ref _busy, 0);
        if (wake)
            Interlocked.MemoryBarrier();
        return wake;
    }

    /// <summary>Whether more than plain posts have come since the last call.</summary>
    public bool TakeNewsOfMessage() => Volatile.Read(ref _hasMessage) != 0 && Interlocked.Exchange(ref _hasMessage, 0) != 0;

    public bool Any()
    {
        if (_taken < _seen || Refill())
            return true;
        // Cleared only now, since a sender may be writing right beside them.
        _head.Items.AsSpan(_cleared.._taken).Clear();
        _cleared = _taken;
        if (Volatile.Read(ref _woken) == 0)
            return false;
        Enter();
        var any = Refill();
        _woken = any ? 1 : 0;
        Volatile.Write(ref _busy, 0);
        return any;
    }

    public void RemoveFirst() => _taken++;

    private bool Refill()
    {
        if (_taken == _head.Items.Length && _head.Next is { } next)
            (_head, _taken, _cleared) = (next, 0, 0);
        return _taken < (_seen = Volatile.Read(ref _head.Count));
    }

    private void Append(Arrival arrival)
    {
        // Only posts earn larger chunks, so that an idle process stays small.
        if (_tail.Count == _tail.Items.Length)
            _tail = _tail.Next = new Chunk(arrival.Target is null ? 4 : Math.Min(2 * _tail.Count, LargestChunk));
        _tail.Items[_tail.Count] = arrival;
        Volatile.Write(ref _tail.Count, _tail.Count + 1);
    }

    private void Enter()
    {
        for (var spinner = new SpinWait(); Interlocked.Exchange(ref _busy, 1) != 0;)
            spinner.SpinOnce();
    }

    private sealed class Chunk(int size)
    {
        public readonly Arrival[] Items = new Arrival[size];
        public int Count;
        public volatile Chunk? Next;
    }
}
