using Akka.Actor;
using AndroidActors.Actors.Os.Scheduling;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>Dispatches what a <see cref="LooperMailbox"/> delivers.</summary>
internal sealed class LooperActor : DeviceActor
{
    private const int PostsPerTurn = 16;

    private readonly Looper _looper;
    private Task? _awaiting;
    private WorkHold _hold;
    private bool _crashed;

    public LooperActor(ProcessState process, Looper looper) : base(process) => Thread.Looper = _looper = looper;

    protected override void Handle(object message)
    {
        switch (message)
        {
            case Message next when !_crashed:
                Dispatch(next);
                // Akka's work for a message is most of a short post's, so one turn takes several. A tap must see each.
                for (var left = PostsPerTurn;
                    --left > 0 && Kernel.Tap is null && !Process.IsDead && _looper.Mailbox.TryReload(next);)
                    Dispatch(next);
                break;
            case LooperSignal.Idle when !_crashed:
                _looper.Queue.RunIdleHandlers(
                    exception => Log.Error("MessageQueue", $"IdleHandler threw exception: {exception}"));
                _looper.Mailbox.Release();
                break;
            case LooperSignal.Quit:
                Stop(Self);
                break;
        }
    }

    protected override void AfterMessage()
    {
        if (_awaiting is { IsCompleted: true } done)
        {
            _awaiting = null;
            Finish(done);
        }
        // An await on something foreign, such as Task.Delay, is like a blocked thread: the device has not settled.
        _hold.Set(Kernel.Work, _awaiting is not null && !Thread.IsWaiting && !_crashed);
    }

    /// <summary>Catches what a message, the rest of an await, or an async void method throws.</summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        // The running mailbox counts in its place, and unlike a hold can be written off should this message block for good.
        _hold.Set(Kernel.Work, false);
        try
        {
            return base.AroundReceive(receive, message);
        }
        catch (Exception exception) when (!_crashed)
        {
            _crashed = true;
            using (Thread.Enter())
                Detach(Process.Host!.OnUncaughtAsync(_looper, exception));
            return true;
        }
    }

    protected override void PostStop() => _hold.Set(Kernel.Work, false);

    private void Dispatch(Message message)
    {
        _looper.Running = message;
        _looper.MessageLogging?.Invoke(
            $">>>>> Dispatching to {message.Target} {message.Callback?.Method.Name ?? "null"}: {message.What}");
        var running = message.Target!.DispatchAsync(message);
        if (running.IsCompleted)
        {
            Finish(running);
            return;
        }
        _awaiting = running;
        // Any message will do: AfterMessage looks at the task.
        running.GetAwaiter().UnsafeOnCompleted(static () => { });
    }

    private void Finish(Task done)
    {
        done.GetAwaiter().GetResult();
        var message = _looper.Running!;
        _looper.MessageLogging?.Invoke($"<<<<< Finished to {message.Target} {message.Callback?.Method.Name ?? "null"}");
        _looper.Running = null;
        _looper.Mailbox.Release();
    }
}
