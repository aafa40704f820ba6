using Akka.Actor;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>A looper's barriers and idle handlers. The messages themselves are in the looper's Akka mailbox.</summary>
public sealed class MessageQueue
{
    private readonly Looper _looper;
    private readonly Lock _gate = new();
    private ImmutableArray<Func<bool>> _idleHandlers = [];
    private int _barriers;

    internal MessageQueue(Looper looper) => _looper = looper;

    /// <summary>Holds back later ordinary messages, but not asynchronous ones, until the returned token is removed.</summary>
    public int PostSyncBarrier()
    {
        var token = Interlocked.Increment(ref _barriers);
        _looper.Actor.Tell(new Message { Arg1 = token, When = _looper.Clock.Uptime.Ticks }, ActorRefs.NoSender);
        return token;
    }

    /// <summary>Removes a barrier.</summary>
    /// <exception cref="InvalidOperationException">It was never posted, or is already removed.</exception>
    public void RemoveSyncBarrier(int token)
    {
        if (_looper.Mailbox.Remove(message => message.Target is null && message.Arg1 == token) == 0)
            throw new InvalidOperationException($"The sync barrier {token} was never posted or is already removed.");
        _looper.Mailbox.Wake();
    }

    /// <summary>Calls the handler each time the looper runs out of due messages, until it returns false.</summary>
    public void AddIdleHandler(Func<bool> handler) => ChangeIdleHandlers(handlers => handlers.Add(handler));

    /// <summary>Removes an idle handler.</summary>
    public void RemoveIdleHandler(Func<bool> handler) => ChangeIdleHandlers(handlers => handlers.Remove(handler));

    internal void RunIdleHandlers(Action<Exception> failed)
    {
        foreach (var handler in _idleHandlers)
        {
            var keep = false;
            try
            {
                keep = handler();
            }
            catch (Exception exception)
            {
                // Unlike a message, an idle handler that throws does not crash the app.
                failed(exception);
            }
            if (!keep)
                RemoveIdleHandler(handler);
        }
    }

    private void ChangeIdleHandlers(Func<ImmutableArray<Func<bool>>, ImmutableArray<Func<bool>>> change)
    {
        lock (_gate)
        {
            _idleHandlers = change(_idleHandlers);
            _looper.Mailbox.HasIdleHandlers = !_idleHandlers.IsEmpty;
        }
    }
}
