using System.Runtime.ExceptionServices;
using Akka.Actor;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>
/// The rest of an <c>await</c> or a timeout, as a message to the actor that it belongs to. It never leaves its node.
/// </summary>
internal sealed class Continuation(SendOrPostCallback callback, object? state) : INoSerializationVerificationNeeded
{
    public Continuation(Action action) : this(static state => ((Action)state!)(), action)
    {
    }

    /// <summary>Set for a timeout.</summary>
    public TimeSpan? Delay { get; init; }

    public void Run() => callback(state);
}

/// <summary>
/// One actor's side of Binder: its calls under way and its death links. As the synchronization context, it is also how
/// code finds the actor that it runs on.
/// </summary>
internal sealed class BinderThread(ProcessState process, IActorContext context) : SynchronizationContext
{
    private readonly IActorRef _self = context.Self;
    private Dictionary<long, PendingCall>? _calls;
    [History]
    private Dictionary<IActorRef, List<Cancellable>?>? _watched;
    private Timeout? _newestTimeout;
    private long _lastCallId;
    private int _sleeps;

    public static new BinderThread? Current => SynchronizationContext.Current as BinderThread;

    public static BinderThread Required => Current ?? throw new InvalidOperationException(
        "This code is not on a thread of the device. Call it from a component's callback, a Handler or a Binder method.");

    public ProcessState Process => process;

    public IActorRef Self => _self;

    /// <summary>Set if this thread is a looper.</summary>
    public Looper? Looper { get; set; }

    /// <summary>While a trace is on, the cause of what it sends now.</summary>
    public Cause? Cause { get; set; }

    public Lane? Lane { get; set; }

    /// <summary>Whether it waits for something that the device itself will deliver.</summary>
    public bool IsWaiting => _sleeps > 0 || _calls?.Count > 0;

    public int OpenCalls => _calls?.Count ?? 0;

    public Scope Enter() => new(this);

    public override void Post(SendOrPostCallback d, object? state) => _self.Tell(new Continuation(d, state), ActorRefs.NoSender);

    public override SynchronizationContext CreateCopy() => this;

    /// <summary>For a target that may be on another node, whose mailbox cannot see this thread's cause.</summary>
    public void Send(IActorRef target, object message) =>
        target.Tell(
            Cause is { } cause && target is IActorRefScope { IsLocal: false } ? new Caused(cause, message) : message, _self);

    public string MethodOf(Reply reply) => _calls?.GetValueOrDefault(reply.CallId)?.Method ?? "late reply";

    public IDisposable After(TimeSpan delay, Action action) => new Timeout(this, delay, action);

    /// <summary>Until it is due, a timeout would keep all the state of an actor that has stopped.</summary>
    public void CancelTimeouts()
    {
        while (_newestTimeout is { } timeout)
            timeout.Dispose();
    }

    /// <summary>Waits on the device's clock.</summary>
    public Task SleepAsync(TimeSpan duration)
    {
        var over = new TaskCompletionSource();
        _sleeps++;
        After(duration, () =>
        {
            _sleeps--;
            over.SetResult();
        });
        return over.Task;
    }

    /// <summary>Throws the task's exception on this actor, should it fail.</summary>
    public void Detach(Task task)
    {
        if (task.IsCompletedSuccessfully)
            return;
        // A continuation registered on the task would run inline, where its exception would be lost.
        task.ContinueWith(
            failed => Post(_ => OnDetachedFailed(failed.Exception!.InnerException!), null),
            CancellationToken.None,
            TaskContinuationOptions.OnlyOnFaulted | TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
    }

    public void SendOneway(BinderHandle target, BinderMethod method, Parcel data)
    {
        // Only apps are told of a dead target. The system learns of deaths from its process records.
        if (process.Host is not null)
            Watch(target.Owner);
        Send(target.Server, method.OnewayTransaction(process, target, data));
    }

    public void Call(BinderHandle target, BinderMethod method, Parcel data, PendingCall call)
    {
        var waiting = Binder.Waiting;
        for (var frame = waiting; frame is not null && target.Id != 0; frame = frame.Outer)
        {
            if (!frame.Owner.Equals(target.Owner))
                continue;
            call.NestedIn = frame.Looper;
            Watch(frame.Looper);
            break;
        }
        if (Looper is not null && process.ObjectServer is not null)
            waiting = new CallFrame(process.Endpoint, _self, waiting);

        call.Owner = target.Owner;
        (_calls ??= []).Add(++_lastCallId, call);
        Watch(target.Owner);
        var receiver = call.NestedIn ?? target.Server;
        Send(receiver, new Transaction(target.Id, method.Code, method.Name, data, process.AsCaller, _lastCallId, waiting));
    }

    public void Complete(Reply reply)
    {
        if (_calls is not null && _calls.Remove(reply.CallId, out var call))
            call.Complete(reply);
    }

    /// <summary>Disposing the result, on any thread, unlinks.</summary>
    public IDisposable LinkToDeath(IActorRef owner, Action died)
    {
        Watch(owner);
        var link = new Cancellable(died);
        var links = _watched![owner] ??= [];
        // Undone links go before the list grows, so that linking and unlinking for ever costs no memory.
        if (links.Count == links.Capacity)
            links.RemoveAll(old => old.IsCancelled);
        links.Add(link);
        return link;
    }

    public void OnDied(IActorRef actor)
    {
        if (_watched is null || !_watched.Remove(actor, out var links))
            return;
        if (process.Host is not null)
            process.RememberDead(actor);
        var lost = _calls?.Where(entry => actor.Equals(entry.Value.Owner) || actor.Equals(entry.Value.NestedIn)).ToArray();
        foreach (var (id, call) in lost ?? [])
            Complete(new Reply(id, null, new CallFailure(FailureKind.DeadObject, $"{call.Method} failed: its process has died")));
        links?.ForEach(link => link.Run());
    }

    /// <summary>A full disk must not restart the runtime over a write that nobody waits for.</summary>
    private void OnDetachedFailed(Exception cause)
    {
        if (cause is not StorageException)
            ExceptionDispatchInfo.Throw(cause);
        new ProcessLog(process).Error("Storage", cause.Message);
    }

    private void Watch(IActorRef actor)
    {
        if ((_watched ??= []).TryAdd(actor, null))
            context.Watch(actor);
    }

    internal readonly ref struct Scope
    {
        private readonly SynchronizationContext? _outer;

        public Scope(BinderThread thread)
        {
            _outer = SynchronizationContext.Current;
            SetSynchronizationContext(thread);
        }

        public void Dispose() => SetSynchronizationContext(_outer);
    }

    private class Cancellable(Action action) : IDisposable
    {
        private volatile Action? _action = action;

        public bool IsCancelled => _action is null;

        public void Run() => _action?.Invoke();

        public virtual void Dispose() => _action = null;
    }

    /// <summary>Once disposed it does nothing, even if its message is already in the mailbox.</summary>
    private sealed class Timeout : Cancellable
    {
        private readonly BinderThread _thread;
        private readonly Clock.Alarm _alarm;
        private Timeout? _older;
        private Timeout? _newer;

        public Timeout(BinderThread thread, TimeSpan delay, Action action) : base(action)
        {
            lock (_thread = thread)
            {
                (_older, thread._newestTimeout) = (thread._newestTimeout, this);
                _older?._newer = this;
            }

            var (cause, due) = (thread.Cause, new Continuation(Fire) { Delay = delay });
            object message = cause is null ? due : new Caused(cause, due);
            _alarm = thread.Process.Kernel.Clock.After(delay, () => thread.Self.Tell(message, ActorRefs.NoSender));
        }

        public override void Dispose()
        {
            base.Dispose();
            _alarm.Cancel();
            Unlink();
        }

        private void Fire()
        {
            Unlink();
            Run();
        }

        private void Unlink()
        {
            lock (_thread)
            {
                _older?._newer = _newer;
                _newer?._older = _older;
                if (_thread._newestTimeout == this)
                    _thread._newestTimeout = _older;
                _older = _newer = null;
            }
        }
    }
}
