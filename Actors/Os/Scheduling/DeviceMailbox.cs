using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>The Akka mailbox type of every actor of the device but the loopers. Named in <c>akka.hocon</c>.</summary>
internal sealed class DeviceMailboxType(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<DeviceMailbox>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new DeviceMailbox();
}

/// <summary>A mailbox that keeps each message's cause with it.</summary>
internal interface ICausalQueue : IMessageQueue
{
    /// <summary>Of the message that was taken last. Null unless a trace is on.</summary>
    Cause? LastCause { get; }
}

/// <summary>First in, first out, for many senders and one reader. Empty, it takes a tenth of the memory of Akka's own.</summary>
internal sealed class DeviceMailbox : ICausalQueue
{
    /// <summary>The letter that was taken last.</summary>
    private volatile Letter _head;
    private Letter _tail;

    public DeviceMailbox() => _head = _tail = new Letter();

    public Cause? LastCause => _head.Cause;

    public bool HasMessages => _head != Volatile.Read(ref _tail);

    public int Count
    {
        get
        {
            var count = 0;
            for (var letter = _head.Next; letter is not null; letter = letter.Next)
                count++;
            return count;
        }
    }

    /// <summary>Call on the sender's thread, which is where a cause on this node is known.</summary>
    public static (Envelope Envelope, Cause? Cause) Open(Envelope envelope) => envelope.Message is Caused caused
        ? (new Envelope(caused.Message, envelope.Sender), caused.Cause)
        : (envelope, BinderThread.Current?.Cause);

    public void Enqueue(IActorRef receiver, Envelope envelope)
    {
        var letter = new Letter();
        (letter.Envelope, letter.Cause) = Open(envelope);
        Interlocked.Exchange(ref _tail, letter).Next = letter;
    }

    public bool TryDequeue(out Envelope envelope)
    {
        envelope = default;
        if (!HasMessages)
            return false;
        // A sender may be between its two steps.
        for (var spinner = new SpinWait(); _head.Next is null;)
            spinner.SpinOnce();
        var letter = _head = _head.Next;
        (envelope, letter.Envelope) = (letter.Envelope, default);
        return true;
    }

    public void CleanUp(IActorRef owner, IMessageQueue deadletters)
    {
        while (TryDequeue(out var envelope))
            deadletters.Enqueue(owner, envelope);
    }

    private sealed class Letter
    {
        public Envelope Envelope;
        public Cause? Cause;
        public volatile Letter? Next;
    }
}
