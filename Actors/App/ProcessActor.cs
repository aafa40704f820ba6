using Akka.Actor;
using Akka.Dispatch.SysMsg;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.App;

/// <summary>A process that has an ActivityThread: an app, or system_server. It runs no app code itself; its loopers do.</summary>
internal abstract class ProcessActor(ProcessIdentity identity, OsEnvironment environment)
    : DeviceActor(identity, environment), IThreadHost
{
    private readonly IActorContext _context = Context;
    private int _loopers;

    public Looper MainLooper { get; private set; } = null!;

    protected ActivityThread ActivityThread { get; private set; } = null!;

    public Looper StartLooper(string name, bool quitAllowed = true) =>
        new(_context, Process, name, $"{Spawn.Name(name)}-{Interlocked.Increment(ref _loopers)}", quitAllowed);

    public abstract Task OnUncaughtAsync(Looper looper, Exception exception);

    protected override void OnStarted()
    {
        Process.Host = this;
        MainLooper = new Looper(_context, Process, "main", "main", quitAllowed: false);
        ActivityThread = new ActivityThread(Process, MainLooper);
        Process.Root = new ApplicationThread(ActivityThread);
    }

    protected override void Handle(object message)
    {
        if (message is Signal)
            Die();
        else if (message is ActorIdentity { MessageId: long mark })
            Process.Limits.Outgoing.OnMarkRead(mark);
    }

    /// <summary>Ends the process at once, as SIGKILL does.</summary>
    protected void Die()
    {
        Process.IsDead = true;
        foreach (var child in Context.GetChildren().ToArray())
        {
            if (((ActorRefWithCell)child).Underlying is ActorCell { Mailbox: { } mailbox })
                Kernel.Workers.WriteOff(mailbox);
            Stop(child);
            // Akka reports a parent's death only after its children's, and a looper that blocks its thread cannot stop.
            // So each child is written off now. It stops when its thread returns, and until then cannot be heard.
            ((IInternalActorRef)Self).SendSystemMessage(
                new DeathWatchNotification(child, existenceConfirmed: true, addressTerminated: false));
        }
        Stop(Self);
    }

    protected override void PostStop()
    {
        Process.IsDead = true;
        ActivityThread.EndScope();
    }
}
