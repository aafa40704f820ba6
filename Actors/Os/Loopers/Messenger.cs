using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>Sends messages to a Handler in any process. Create it on a thread of the device; it then works on any.</summary>
public sealed class Messenger
{
    private readonly IMessenger _target;

    /// <summary>A messenger for a handler of this process.</summary>
    public Messenger(Handler target) : this(Ipc.Binder.Export(target.AsMessenger))
    {
    }

    /// <summary>A messenger for the <see cref="Binder"/> of another.</summary>
    public Messenger(BinderHandle target) => (Binder, _target) = (target, Ipc.Binder.AsInterface<IMessenger>(target));

    /// <summary>What to return from a service's OnBindAsync, or to put in a Bundle.</summary>
    public BinderHandle Binder { get; }

    /// <summary>Queues a copy of the message with the handler, and does not wait.</summary>
    /// <exception cref="DeadObjectException">The handler's process is known to have died.</exception>
    /// <exception cref="ArgumentException">
    /// The handler is in another process, and <see cref="Message.Obj"/> cannot get there.
    /// </exception>
    public void Send(Message message) =>
        _target.Send(message.What, message.Arg1, message.Arg2, message.Obj, message.Data, message.ReplyTo?.Binder);

    /// <summary>Two messengers are equal if they reach the same handler.</summary>
    public override bool Equals(object? obj) => obj is Messenger other && Binder == other.Binder;

    /// <inheritdoc/>
    public override int GetHashCode() => Binder.GetHashCode();

    internal sealed class Stub(Handler handler) : IMessenger
    {
        public void Send(int what, int arg1, int arg2, object? obj, Bundle data, BinderHandle? replyTo)
        {
            // A messenger of the same process calls this directly, on any thread.
            if (Ipc.BinderThread.Current?.Process is { } process && Ipc.Binder.Caller is { Pid: 0, Uid: var uid }
                && !process.Limits.Admit(handler.Looper, uid, "messages"))
                return;
            var sender = replyTo is null ? null : new Messenger(replyTo);
            handler.SendMessage(new Message(what, obj) { Arg1 = arg1, Arg2 = arg2, Data = data, ReplyTo = sender });
        }
    }
}
