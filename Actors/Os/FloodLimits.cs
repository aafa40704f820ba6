using Akka.Actor;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Os;

/// <summary>
/// What an app may have waiting in the mailboxes of others, and what each other app may have waiting in its loopers. Safe on
/// any thread.
/// </summary>
internal sealed class FloodLimits
{
    /// <summary>A process that has sent fewer bytes than this has no limits to keep track of.</summary>
    public const int Step = 32 << 10;

    private const int MessagesPerMark = 100;

    private readonly ProcessState _process;
    private readonly int _maxQueued;
    private readonly Window<(Looper Looper, int Uid)> _incoming;

    public FloodLimits(ProcessState process)
    {
        (_process, _maxQueued) = (process, process.Kernel.Settings.GetInt("binder.max-queued"));
        MaxUnreadLog = process.Kernel.Settings.GetByteSize("log.max-unread")!.Value;
        // Every actor answers Identify in its turn, on any node, and so does one that has died.
        Outgoing = new(Step, (target, mark) => target.Tell(new Identify(mark), process.Endpoint));
        _incoming = new(MessagesPerMark, (queue, mark) =>
        {
            // A Handler of its own, since the app may clear any that it knows.
            new Handler(queue.Looper).Post(() => _incoming!.OnMarkRead(mark));
        });
    }

    /// <summary>In bytes, by the actor that they were sent to.</summary>
    public Window<IActorRef> Outgoing { get; }

    public long MaxUnreadLog { get; }

    /// <summary>False if a message that this uid has caused is to be dropped, and not posted.</summary>
    public bool Admit(Looper looper, int uid, string what)
    {
        if (!Uids.IsApp(uid) || _incoming.TryTake((looper, uid), 1, _maxQueued, out var refused))
            return true;
        if (refused == 1)
        {
            new ProcessLog(_process).Error("JavaBinder", $"Dropping {what} from uid {uid}, which has {_maxQueued} messages "
                + $"waiting for the looper {looper.Name} (android.binder.max-queued)");
        }

        return false;
    }
}
