using Akka.Actor;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>Sends messages and callbacks to a looper, from any thread. A send returns false once the looper has quit.</summary>
/// <param name="looper">The looper that runs them.</param>
/// <param name="asynchronous">Whether they all pass sync barriers.</param>
public class Handler(Looper looper, bool asynchronous = false)
{
    // Kept here, since a post that read them from the looper would share a cache line with its thread.
    private readonly Kernel _kernel = looper.Kernel;
    private readonly Arrivals _arrivals = looper.Mailbox.Arrivals;

    /// <summary>The looper that runs this handler's messages.</summary>
    public Looper Looper => looper;

    /// <summary>The one Binder object of all its messengers.</summary>
    internal Messages.Binder.IMessenger AsMessenger =>
        LazyInitializer.EnsureInitialized(ref field, () => new Messenger.Stub(this));

    /// <summary>Runs the callback after the delay, and after everything that is due by then.</summary>
    /// <param name="callback">What to run.</param>
    /// <param name="delay">How long to wait, on the device's clock.</param>
    /// <param name="token">An object by which it can be removed.</param>
    public bool Post(Action callback, TimeSpan delay = default, object? token = null) => PostAny(callback, delay, token);

    /// <summary>Like <see cref="Post(Action, TimeSpan, object?)"/>. The looper is held until the task ends.</summary>
    public bool Post(Func<Task> callback, TimeSpan delay = default, object? token = null) => PostAny(callback, delay, token);

    /// <summary>Runs the callback before everything that waits, barriers included.</summary>
    public bool PostAtFrontOfQueue(Action callback) => SendMessageAtFrontOfQueue(new Message { Callback = callback });

    /// <summary>Like <see cref="PostAtFrontOfQueue(Action)"/>. The looper is held until the task ends.</summary>
    public bool PostAtFrontOfQueue(Func<Task> callback) => SendMessageAtFrontOfQueue(new Message { Callback = callback });

    /// <summary>Has <see cref="HandleMessageAsync"/> called after the delay.</summary>
    public bool SendMessage(Message message, TimeSpan delay = default) => delay > TimeSpan.Zero
        ? Enqueue(message, looper.Clock.Uptime.Ticks + Math.Min(delay.Ticks, long.MaxValue / 2), delayed: true)
        : Enqueue(message, looper.Clock.Uptime.Ticks, delayed: false);

    /// <summary>Has <see cref="HandleMessageAsync"/> called when the device's uptime is reached.</summary>
    public bool SendMessageAtTime(Message message, TimeSpan uptime) => Enqueue(message, Math.Max(uptime.Ticks, 0), delayed: true);

    /// <summary>Has <see cref="HandleMessageAsync"/> called before everything that waits, barriers included.</summary>
    public bool SendMessageAtFrontOfQueue(Message message) => Enqueue(message, long.MinValue, delayed: false);

    /// <summary>
    /// Removes waiting messages with this code and, if given, this object. As on Android, posted callbacks have code 0.
    /// </summary>
    public void RemoveMessages(int what, object? token = null) => Remove(token, message => message.What == what);

    /// <summary>Removes waiting posts of this callback and, if given, this token.</summary>
    public void RemoveCallbacks(Delegate callback, object? token = null) =>
        Remove(token, message => callback.Equals(message.Callback));

    /// <summary>Removes everything that waits with this token, or with null everything of this handler.</summary>
    public void RemoveCallbacksAndMessages(object? token) => Remove(token, _ => true);

    /// <summary>Whether a message with this code and, if given, this object waits.</summary>
    public bool HasMessages(int what, object? token = null) =>
        looper.Mailbox.Snapshot().Any(message => Owns(message, token) && message.What == what);

    /// <summary>Whether a post of this callback waits.</summary>
    public bool HasCallbacks(Delegate callback) =>
        looper.Mailbox.Snapshot().Any(message => Owns(message, null) && callback.Equals(message.Callback));

    /// <summary>Android's text form.</summary>
    public override string ToString() => $"Handler ({GetType().FullName})";

    internal virtual string NameOf(Message message) =>
        message.Callback is null ? $"{GetType().Name} what={message.What}" : "post";

    internal Task DispatchAsync(Message message)
    {
        switch (message.Callback)
        {
            case Action action:
                action();
                return Task.CompletedTask;
            case Func<Task> function:
                return function();
            default:
                return HandleMessageAsync(message);
        }
    }

    /// <summary>Receives the messages. The looper is held until the task ends.</summary>
    protected virtual Task HandleMessageAsync(Message message) => Task.CompletedTask;

    /// <summary>A plain post allocates no message, so a burst of them gives the garbage collector nothing to do.</summary>
    private bool PostAny(Delegate callback, TimeSpan delay, object? token)
    {
        ArgumentNullException.ThrowIfNull(callback);
        if (asynchronous || delay > TimeSpan.Zero || token is not null || _kernel.Tracer is not null)
            return SendMessage(new Message(obj: token) { Callback = callback }, delay);
        if (_arrivals.IsClosed)
            return false;
        if (_arrivals.Add(callback, this))
            looper.Mailbox.Wake();
        return true;
    }

    private bool Enqueue(Message message, long when, bool delayed)
    {
        if (message.Target is not null)
            throw new InvalidOperationException($"{message} This message is already in use.");
        if (_arrivals.IsClosed)
            return false;
        (message.Target, message.When, message.IsDelayed) = (this, when, delayed);
        message.PassesBarriers = asynchronous || message.IsAsynchronous;
        looper.Actor.Tell(message, ActorRefs.NoSender);
        return true;
    }

    private void Remove(object? token, Func<Message, bool> match) =>
        looper.Mailbox.Remove(message => Owns(message, token) && match(message));

    private bool Owns(Message message, object? token) =>
        message.Target == this && (token is null || ReferenceEquals(message.Obj, token));
}
