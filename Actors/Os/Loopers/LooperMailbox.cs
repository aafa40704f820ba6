using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>The Akka mailbox type of a looper. Named in <c>akka.hocon</c>.</summary>
internal sealed class LooperMailboxType(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<LooperMailbox>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) =>
        new LooperMailbox(owner, Kernel.Of(system).Clock);
}

/// <summary>What the mailbox tells its actor besides messages.</summary>
internal enum LooperSignal { Idle, Quit }

/// <summary>
/// Android's message queue as an Akka message queue. A <see cref="Message"/> waits for its time, for barriers, and until the
/// one before it has finished. Anything else (a reply, a death, the rest of an await) passes, since a held looper needs it.
/// </summary>
internal sealed class LooperMailbox(IActorRef owner, Clock clock) : ICausalQueue
{
    /// <summary>Makes Akka look at the mailbox again, and is not kept.</summary>
    private static readonly object WakeUp = new();

    private const long NotQuitting = long.MaxValue;

    private readonly Lock _gate = new();
    private readonly Queue<(Envelope Envelope, Cause? Cause)> _passing = new();
    private readonly MessageLane _ordinary = new();
    private MessageLane? _asynchronous;

    /// <summary>Carries one plain post after another to the actor.</summary>
    private Message? _carrier;
    private Clock.Alarm? _wakeUp;
    private long _sequence;
    private long _knownUptime;
    private long _quitAt = NotQuitting;
    private bool _idleIsDue = true;
    private volatile bool _held;

    /// <summary>Falling idle has the cause of the message before it.</summary>
    public Cause? LastCause { get; private set; }

    public bool HasIdleHandlers { get; set; }

    public Arrivals Arrivals { get; } = new(clock);

    private bool IsQuitting => _quitAt != NotQuitting;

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
        if (envelope.Message == WakeUp)
            return;
        if (envelope.Message is Message message)
        {
            message.Cause = BinderThread.Current?.Cause;
            Arrivals.Add(message);
        }
        else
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
                Take(message);
                LastCause = message.Cause;
            }
            _idleIsDue = next is Message;
            _held = true;
            envelope = new Envelope(next, owner);
            return true;
        }
    }

    /// <summary>If this message carried a plain post, and another one is the next to deliver, puts that one into it.</summary>
    public bool TryReload(Message finished)
    {
        if (finished != _carrier)
            return false;
        lock (_gate)
        {
            if (_passing.Count > 0 || Next() != finished)
                return false;
            Take(finished);
            return _held = true;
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
            (_quitAt, Arrivals.IsClosed) = (now, true);
        }
        Wake();
    }

    public void Wake() => owner.Tell(WakeUp, ActorRefs.NoSender);

    public void CleanUp(IActorRef owner, IMessageQueue deadletters)
    {
        lock (_gate)
        {
            (_quitAt, Arrivals.IsClosed) = (0, true);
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
        // With nothing but plain posts, the order of arrival is the order of delivery.
        if (Arrivals.TakeNewsOfMessage() || _ordinary.Count > 0 || _asynchronous?.Count > 0 || IsQuitting)
        {
            SortArrivals();
        }
        else if (Arrivals.Any())
        {
            if (Arrivals.First.Target is not null)
                return _carrier ??= new Message();
            SortArrivals();
        }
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

    private void Take(Message message)
    {
        if (message != _carrier)
        {
            (message.PassesBarriers ? _asynchronous! : _ordinary).RemoveFirst(message);
            return;
        }
        ref readonly var post = ref Arrivals.First;
        (message.Callback, message.Target, message.When) = ((Delegate)post.Work, post.Target, post.When);
        Arrivals.RemoveFirst();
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
        while (Arrivals.Any())
        {
            var arrival = Arrivals.First;
            Arrivals.RemoveFirst();
            var message = arrival.Work as Message
                ?? new Message { Callback = (Delegate)arrival.Work, Target = arrival.Target, When = arrival.When };
            // The latest post to the front comes first.
            message.Sequence = message.When == long.MinValue ? -++_sequence : ++_sequence;
            if (message.When <= _quitAt)
                (message.PassesBarriers ? _asynchronous ??= new() : _ordinary).Add(message);
        }
    }
}
