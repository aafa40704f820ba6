using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>The Akka mailbox type of a looper. Named in <c>akka.hocon</c>.</summary>
internal sealed class LooperMailboxType(Settings settings, Config config) : MailboxType(settings, config), IProducesMessageQueue<LooperMailbox>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new LooperMailbox(owner, Kernel.Of(system).Clock);
}

/// <summary>What the mailbox tells its actor besides messages, and what makes Akka look at the mailbox again.</summary>
internal enum LooperSignal { Wake, Idle, Quit }

/// <summary>
/// Android's message queue as an Akka message queue. A <see cref="Message"/> waits for its time, for barriers, and until the
/// one before it has finished. Anything else (a reply, a death, the rest of an await) passes, since a held looper needs it.
/// </summary>
internal sealed class LooperMailbox(IActorRef owner, Clock clock) : ICausalQueue
{
    private const long NotQuitting = long.MaxValue;

    private readonly Lock _gate = new();
    private readonly Queue<(Envelope Envelope, Cause? Cause)> _passing = new();
    private readonly MessageLane _ordinary = new();
    private MessageLane? _asynchronous;

    /// <summary>Senders push here without the lock, newest first; whoever next holds the lock sorts them into the lanes.</summary>
    private Message? _arrivals;
    private Clock.Alarm? _wakeUp;
    private long _sequence;
    private long _knownUptime;
    private long _quitAt = NotQuitting;
    private bool _idleIsDue = true;
    private volatile bool _held;

    /// <summary>Falling idle has the cause of the message before it.</summary>
    public Cause? LastCause { get; private set; }

    public bool HasIdleHandlers { get; set; }

    public bool IsQuitting => Volatile.Read(ref _quitAt) != NotQuitting;

    /// <summary>"Deliverable now". Were it true for a message that must wait, the dispatcher would spin.</summary>
    public bool HasMessages
    {
        get
        {
            lock (_gate)
                return _passing.Count > 0 || Next() is not null;
        }
    }

    public int Count => Snapshot().Length;

    public void Enqueue(IActorRef receiver, Envelope envelope)
    {
        if (envelope.Message is Message message)
        {
            message.Cause = BinderThread.Current?.Cause;
            do
                message.Next = Volatile.Read(ref _arrivals);
            while (Interlocked.CompareExchange(ref _arrivals, message, message.Next) != message.Next);
        }
        else if (envelope.Message is not LooperSignal.Wake)
        {
            lock (_gate)
                _passing.Enqueue(DeviceMailbox.Open(envelope));
        }
    }

    public bool TryDequeue(out Envelope envelope)
    {
        lock (_gate)
        {
            envelope = default;
            if (_passing.TryDequeue(out var passing))
            {
                (envelope, LastCause) = passing;
                return true;
            }
            if (Next() is not { } next)
                return false;
            if (next is Message message)
            {
                (message.PassesBarriers ? _asynchronous! : _ordinary).RemoveFirst(message);
                LastCause = message.Cause;
            }
            _idleIsDue = next is Message;
            _held = true;
            envelope = new Envelope(next, owner);
            return true;
        }
    }

    /// <summary>The actor has finished with the last message or signal, awaits included.</summary>
    public void Release() => _held = false;

    public int Remove(Func<Message, bool> match)
    {
        lock (_gate)
        {
            SortArrivals();
            return _ordinary.RemoveAll(match) + (_asynchronous?.RemoveAll(match) ?? 0);
        }
    }

    /// <summary>The waiting messages and barriers, in order.</summary>
    public Message[] Snapshot()
    {
        lock (_gate)
        {
            SortArrivals();
            return [.. MessageLane.Sorted(_ordinary.All.Concat(_asynchronous?.All ?? []))];
        }
    }

    /// <summary>Drops every message, or with <paramref name="safely"/> those not yet due, and then ends the looper.</summary>
    public void Quit(bool safely)
    {
        lock (_gate)
        {
            if (IsQuitting)
                return;
            var now = clock.Uptime.Ticks;
            Remove(message => !safely || message.When > now);
            Volatile.Write(ref _quitAt, now);
        }
        Wake();
    }

    public void Wake() => owner.Tell(LooperSignal.Wake, ActorRefs.NoSender);

    public void CleanUp(IActorRef owner, IMessageQueue deadletters)
    {
        lock (_gate)
        {
            Volatile.Write(ref _quitAt, 0);
            _wakeUp?.Cancel();
            _passing.Clear();
            Remove(_ => true);
        }
    }

    /// <summary>The message or signal that may be delivered now. If one is due later, arms the wake-up for it.</summary>
    private object? Next()
    {
        if (_held)
            return null;
        SortArrivals();
        var (ordinary, asynchronous) = (_ordinary.Peek(), _asynchronous?.Peek());
        var behindBarrier = ordinary is { Target: null };
        var first = behindBarrier || ordinary is null || asynchronous?.Precedes(ordinary) == true ? asynchronous : ordinary;
        if (first is not null && IsDue(first))
            return first;
        if (IsQuitting)
            return LooperSignal.Quit;
        if (first is not null)
            WakeAt(first.When);
        // A queue that a barrier stalls is not idle.
        if (behindBarrier)
            return null;
        _idleIsDue &= HasIdleHandlers;
        return _idleIsDue ? LooperSignal.Idle : null;
    }

    private bool IsDue(Message message) =>
        !message.IsDelayed || message.When <= _knownUptime || message.When <= (_knownUptime = clock.Uptime.Ticks);

    private void WakeAt(long ticks)
    {
        if (_wakeUp?.Due.Ticks == ticks)
            return;
        _wakeUp?.Cancel();
        _wakeUp = clock.At(new TimeSpan(ticks), Wake);
    }

    private void SortArrivals()
    {
        if (Volatile.Read(ref _arrivals) is null)
            return;
        Message? oldest = null;
        for (var message = Interlocked.Exchange(ref _arrivals, null); message is not null;)
            (message.Next, oldest, message) = (oldest, message, message.Next);
        while (oldest is { } message)
        {
            (oldest, message.Next) = (message.Next, null);
            // The latest post to the front comes first.
            message.Sequence = message.When == long.MinValue ? -++_sequence : ++_sequence;
            if (message.When <= _quitAt)
                (message.PassesBarriers ? _asynchronous ??= new() : _ordinary).Add(message);
        }
    }
}
