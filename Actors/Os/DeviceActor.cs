using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Actors.Os.Tracing;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os;

/// <summary>
/// An actor that is a thread of some process: it makes and serves Binder calls, and an <c>await</c> in it resumes as one of its
/// messages. Other messages are handled in between, so state may have changed after an <c>await</c>.
/// </summary>
internal abstract class DeviceActor : UntypedActor
{
    private BinderServer? _server;

    /// <summary>An actor with a Binder end of its own. It serves the Binder interfaces that it implements.</summary>
    protected DeviceActor(ProcessIdentity identity, OsEnvironment environment)
        : this(new ProcessState(Kernel.Of(Context.System), identity, environment, Context.Self)) => Process.Root = this;

    /// <summary>A further thread of a process.</summary>
    protected DeviceActor(ProcessState process)
    {
        Process = process;
        Thread = new BinderThread(process, Context);
    }

    protected ProcessState Process { get; }

    protected BinderThread Thread { get; }

    protected Kernel Kernel => Process.Kernel;

    protected Clock Clock => Process.Kernel.Clock;

    protected ProcessLog Log => new(Process);

    public DeviceActor StartedBy(Cause? cause)
    {
        Thread.Cause = cause;
        return this;
    }

    /// <summary>Runs as the actor's first step.</summary>
    protected virtual void OnStarted()
    {
    }

    /// <summary>Every message but Binder's own. <see cref="Terminated"/> also comes for actors that were only called.</summary>
    protected virtual void Handle(object message)
    {
    }

    /// <summary>Runs after each message.</summary>
    protected virtual void AfterMessage()
    {
    }

    /// <summary>By default a child's failure is this actor's too. Akka never restarts a device's actor.</summary>
    protected virtual Directive OnChildFailed(Exception cause) => Directive.Escalate;

    /// <summary>In a trace, the cause of a message that none of the device's actors sent; for null, of the start.</summary>
    protected virtual Cause? CauseFromOutside(object? message) => null;

    /// <summary>Stops this actor or a child, so that a trace has the cause of the death notices.</summary>
    protected void Stop(IActorRef actor)
    {
        if (Thread.Cause is { } cause)
            Kernel.Tracer?.RecordEnding(actor, cause);
        Context.Stop(actor);
    }

    /// <summary>Runs an action on this actor after a delay on the device's clock, unless the result is disposed first.</summary>
    protected IDisposable After(TimeSpan delay, Action action) => Thread.After(delay, action);

    /// <summary>Lets a task go on without waiting for it. If it fails, the actor fails.</summary>
    protected void Detach(Task task) => Thread.Detach(task);

    /// <summary>A typed proxy for an actor that implements a Binder interface.</summary>
    protected T ProxyOf<T>(IActorRef actor) where T : class => Process.ProxyOf<T>(actor);

    public sealed override void AroundPostStop()
    {
        Thread.CancelTimeouts();
        base.AroundPostStop();
    }

    protected sealed override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(-1, -1, Decider.From(OnChildFailed), loggingEnabled: false);

    protected sealed override void PreStart()
    {
        using (Turn.Begin(Thread, Thread.Cause ?? CauseFromOutside(null), null, null))
        using (Thread.Enter())
            OnStarted();
    }

    protected sealed override void OnReceive(object message)
    {
        if (Process.IsDead)
            return;
        Kernel.Tap?.Invoke(new Delivery(Sender, Self, message));
        using (Kernel.Tracer is null && Thread.Cause is null ? default : BeginTurn(message))
        using (Thread.Enter())
        {
            switch (message)
            {
                case Continuation continuation:
                    continuation.Run();
                    break;
                case Reply reply:
                    Thread.Complete(reply);
                    break;
                case Transaction transaction:
                    (_server ??= new BinderServer(Thread)).Serve(transaction, Sender);
                    break;
                case Terminated terminated:
                    Thread.OnDied(terminated.ActorRef);
                    Handle(message);
                    break;
                default:
                    Handle(message);
                    break;
            }
            AfterMessage();
        }
    }

    private Turn BeginTurn(object message)
    {
        var cause = (((ActorCell)Context).Mailbox?.MessageQueue as ICausalQueue)?.LastCause;
        return Turn.Begin(Thread, cause ?? CauseFromOutside(message), Sender, message);
    }
}
