using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>
/// A thread of a process, as an actor whose mailbox is Android's message queue. It runs one message at a time: while a
/// message awaits, the next one waits, though no thread is held.
/// </summary>
public sealed class Looper
{
    private readonly bool _quitAllowed;

    internal Looper(IActorContext parent, ProcessState process, string name, string actorName, bool quitAllowed)
    {
        (Name, Kernel, _quitAllowed) = (name, process.Kernel, quitAllowed);
        Queue = new MessageQueue(this);
        Actor = parent.ActorOf(Spawn.Looper(() => new LooperActor(process, this)), actorName);
        Mailbox = (LooperMailbox)((ActorCell)((ActorRefWithCell)Actor).Underlying).Mailbox!.MessageQueue;
    }

    /// <summary>The looper that this code runs on, or null.</summary>
    public static Looper? MyLooper => BinderThread.Current?.Looper;

    /// <summary>The thread's name.</summary>
    public string Name { get; }

    /// <summary>Its barriers and idle handlers.</summary>
    public MessageQueue Queue { get; }

    /// <summary>Gets a line before and after each message, in Android's form.</summary>
    public Action<string>? MessageLogging { get; set; }

    internal IActorRef Actor { get; }

    internal LooperMailbox Mailbox { get; }

    internal Kernel Kernel { get; }

    internal Clock Clock => Kernel.Clock;

    /// <summary>The message that runs or awaits now.</summary>
    internal Message? Running { get; set; }

    /// <summary>Ends the looper after the current message. Waiting messages are dropped.</summary>
    /// <exception cref="InvalidOperationException">This is the main looper.</exception>
    public void Quit() => Quit(safely: false);

    /// <summary>Ends the looper after the messages that are already due.</summary>
    /// <exception cref="InvalidOperationException">This is the main looper.</exception>
    public void QuitSafely() => Quit(safely: true);

    internal IDisposable LinkToDeath(BinderThread thread, BinderHandle handle, Action died) =>
        thread.LinkToDeath(handle.Owner, () => new Handler(this, asynchronous: true).Post(died));

    private void Quit(bool safely)
    {
        if (!_quitAllowed)
            throw new InvalidOperationException("Main thread not allowed to quit.");
        Mailbox.Quit(safely);
    }
}
