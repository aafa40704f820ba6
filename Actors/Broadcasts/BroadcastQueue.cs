using AndroidActors.Actors.Os;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>Gives its broadcasts to one receiver at a time, and waits for none of them for longer than the timeout.</summary>
/// <param name="name">Android's name for it.</param>
/// <param name="timeout">For each receiver, the start of its process included.</param>
/// <param name="fairShare">How many broadcasts an app may have here before they wait behind all others.</param>
/// <param name="hosts">The processes.</param>
/// <param name="courier">Makes the deliveries.</param>
/// <param name="reclaim">Called when a process begins or ceases to be waited for.</param>
internal sealed class BroadcastQueue(
    string name, TimeSpan timeout, int fairShare, ComponentHosts hosts, BroadcastCourier courier, Action<ProcessKey> reclaim)
{
    private const int HistorySize = 50;

    private readonly LinkedList<BroadcastRecord> _records = [];
    [History]
    private readonly Queue<BroadcastRecord> _history = [];
    private readonly Dictionary<int, int> _waiting = [];

    /// <summary>The broadcasts of each app that floods. They go on, by turns, only while no other waits.</summary>
    private readonly OrderedDictionary<int, LinkedList<BroadcastRecord>> _deferred = [];
    private Turn? _turn;

    public string Name => name;

    /// <summary>The one in progress first.</summary>
    public IEnumerable<BroadcastRecord> Active => _records.Concat(_deferred.Values.SelectMany(records => records));

    /// <summary>The latest first.</summary>
    public IEnumerable<BroadcastRecord> History => _history.Reverse();

    public int WaitingFrom(int uid) => _waiting.GetValueOrDefault(uid);

    public ProcessClaim? ClaimFor(ProcessKey key) => _turn is { Record.Intent.Action: var action } && _turn.Receiver.Host == key
        ? new(OomAdj.Foreground, ProcState.Receiver, "broadcast", $"it is receiving {action ?? "a broadcast"}")
        : null;

    public void Enqueue(BroadcastRecord record)
    {
        Count(record, 1);
        var line = LineFor(record.Sender.Uid);
        if (record.Intent.Has(IntentFlags.ReceiverReplacePending) && Replaceable(line, record) is { } node)
        {
            (var old, node.Value) = (node.Value, record);
            courier.Explain(record, "It replaced an equal broadcast that still waited");
            old.Result = new BroadcastResult(0);
            Complete(old);
        }
        else
        {
            line.AddLast(record);
        }
        if (_turn is not null)
            courier.Explain(record,
                $"It had to wait in the {name} queue, where {_turn.Receiver.Label} had not finished {_turn.Record.Intent}");
        Advance();
    }

    public void Remember(BroadcastRecord record)
    {
        _history.Enqueue(record);
        if (_history.Count > HistorySize)
            _history.Dequeue();
    }

    public void OnFinished(long token, int uid, BroadcastResult result, bool abort)
    {
        if (_turn is not { Process: not null } turn || turn.Token != token || turn.Receiver.Host.Uid != uid)
            return;
        var (record, label) = (turn.Record, turn.Receiver.Label);
        if (record.Request.Ordered && result.ToString() != record.Result.ToString())
            courier.Explain(record, $"{label} set {result}");
        if (record.Request.Ordered)
            record.Result = result;
        if (abort && record.Request.Ordered)
            Abort(record, label);
        EndTurn();
    }

    public void OnProcessEvent(IProcessEvent news)
    {
        switch (news)
        {
            case ProcessAttached(var process) when _turn is { Process: null } turn && turn.Receiver.Host == process.Key:
                if (!courier.Admit(turn.Record, turn.Recipient)
                    || !Deliver(turn, process, $", in the new process {process.Key.Name}"))
                    EndTurn();
                break;
            case ProcessStartFailed(var key, var cause) when _turn is { Process: null } turn && turn.Receiver.Host == key:
                courier.Skip(turn.Record, turn.Recipient, new(
                    $"its process did not start: {cause}",
                    $"Unable to launch app {turn.Receiver.Package}/{key.Uid} for broadcast {turn.Record.Intent}: "
                        + "process is bad"));
                Discard(turn);
                break;
            case ProcessDied(var process, var cause) when _turn is { } turn && turn.Process == process:
                courier.Explain(turn.Record, $"{turn.Receiver.Label} did not finish, since its process died: {cause}");
                Discard(turn);
                break;
            case PackageForceStopped(var package, var uid, _):
                OnForceStopped(package, uid);
                break;
        }
    }

    /// <summary>Android does not wait for a receiver that has been unregistered.</summary>
    public void OnUnregistered(AppProcess process, int id)
    {
        if (_turn is { Receiver: RegisteredReceiver receiver } && receiver.Process == process && receiver.Id == id)
            EndTurn();
    }

    private static LinkedListNode<BroadcastRecord>? Replaceable(LinkedList<BroadcastRecord> line, BroadcastRecord record)
    {
        var node = line.Last;
        while (node is not null && (node.Value.Next > 0 || !node.Value.Intent.FilterEquals(record.Intent)))
            node = node.Previous;
        return node;
    }

    /// <summary>
    /// An app that passes its share takes along those of its broadcasts that have not begun, so their order stays.
    /// </summary>
    private LinkedList<BroadcastRecord> LineFor(int uid)
    {
        if (_deferred.TryGetValue(uid, out var own))
            return own;
        if (!Uids.IsApp(uid) || WaitingFrom(uid) <= fairShare)
            return _records;
        own = _deferred[uid] = new(_records.Where(record => record.Sender.Uid == uid && record.Next == 0));
        foreach (var record in own)
            _records.Remove(record);
        return own;
    }

    private BroadcastRecord? TakeDeferred()
    {
        if (_deferred.Count == 0)
            return null;
        var (uid, own) = _deferred.GetAt(0);
        _deferred.RemoveAt(0);
        _records.AddLast(own.First!.Value);
        own.RemoveFirst();
        if (own.Count > 0)
            _deferred[uid] = own;
        return _records.First!.Value;
    }

    private void Advance()
    {
        while (_turn is null && (_records.First?.Value ?? TakeDeferred()) is { } record)
        {
            if (record.Next == record.Recipients.Length)
            {
                _records.RemoveFirst();
                Complete(record);
            }
            else if (record.Recipients[record.Next++] is { State: DeliveryState.Pending } recipient
                && courier.Admit(record, recipient))
            {
                Begin(new Turn(record, recipient, (record.Id << 24) + record.Next));
            }
        }
    }

    private void Begin(Turn turn)
    {
        _turn = turn;
        turn.Timeout = hosts.After(timeout, OnTimeout);
        reclaim(turn.Receiver.Host);
        var process = (turn.Receiver as RegisteredReceiver)?.Process ?? hosts.Find(turn.Receiver.Host);
        if (turn.Receiver is ManifestReceiver manifest)
        {
            var package = hosts.PackagesOf(manifest.Uid).Find(manifest.Package)!;
            hosts.Unstop(package);
            if (process is null)
                hosts.Start(manifest.Host, package, "broadcast", manifest.Info.Name, fromBackground: true);
        }
        if (process is not null && !Deliver(turn, process, ""))
            reclaim(Release());
    }

    private bool Deliver(Turn turn, AppProcess process, string how)
    {
        var record = turn.Record;
        turn.Process = process;
        var delivery = new BroadcastDelivery(record.Intent, record.Result, turn.Token) { Ordered = record.Request.Ordered };
        return courier.Deliver(record, turn.Recipient, process, delivery, how);
    }

    private void Abort(BroadcastRecord record, string by)
    {
        if (record.Intent.Has(IntentFlags.ReceiverNoAbort))
        {
            courier.Explain(record, $"{by} tried to abort it, which FLAG_RECEIVER_NO_ABORT forbids");
            return;
        }
        courier.Explain(record, $"{by} aborted it");
        foreach (var rest in record.Recipients.Where(recipient => recipient.State == DeliveryState.Pending))
            courier.Skip(record, rest, new("the broadcast was aborted"));
    }

    private void OnTimeout()
    {
        var turn = _turn!;
        turn.Recipient.State = DeliveryState.Timeout;
        hosts.Log.Warn(BroadcastCourier.Tag,
            $"Timeout of broadcast {turn.Record} - receiver={turn.Receiver}, started {(long)timeout.TotalMilliseconds}ms ago");
        courier.Explain(turn.Record, $"{turn.Receiver.Label} did not finish within the {timeout.TotalSeconds} s "
            + $"of the {name} queue, which went on without it");
        if (turn.Process is { } process && process.Key != ProcessKey.System)
            hosts.Tell(new AppNotResponding(process, $"Broadcast of {turn.Record.Intent}"));
        Discard(turn);
    }

    private void OnForceStopped(string package, int uid)
    {
        foreach (var record in Active)
        {
            foreach (var recipient in record.Recipients.Where(recipient =>
                recipient is { State: DeliveryState.Pending, Receiver: ManifestReceiver receiver }
                    && (receiver.Package, receiver.Uid) == (package, uid)))
                courier.Skip(record, recipient, new("its package was force-stopped while the broadcast waited"));
        }
        if (_turn is { Recipient.State: DeliveryState.Skipped })
            EndTurn();
    }

    private void Discard(Turn turn)
    {
        var (record, registered) = (turn.Record, turn.Receiver as RegisteredReceiver);
        hosts.Log.Event(
            registered is null ? "am_broadcast_discard_app" : "am_broadcast_discard_filter",
            Uids.User(turn.Receiver.Host.Uid), RecordHash.Of(record.Id), record.Intent.Action, record.Next - 1,
            registered is null ? turn.Receiver.Label : RecordHash.Of(registered.Number));
        EndTurn();
    }

    /// <summary>The process keeps its priority if it has the next receiver too.</summary>
    private void EndTurn()
    {
        var host = Release();
        Advance();
        reclaim(host);
    }

    private ProcessKey Release()
    {
        (var ended, _turn) = (_turn!, null);
        ended.Timeout!.Dispose();
        return ended.Receiver.Host;
    }

    private void Complete(BroadcastRecord record)
    {
        Count(record, -1);
        Remember(record);
        if (record.ResultTo is not { } resultTo)
            return;
        record.ResultTo = null;
        courier.Explain(record, $"It ended with {record.Result}");
        resultTo(record.Result);
    }

    private void Count(BroadcastRecord record, int change)
    {
        if ((_waiting[record.Sender.Uid] = WaitingFrom(record.Sender.Uid) + change) == 0)
            _waiting.Remove(record.Sender.Uid);
    }

    /// <summary>The receiver that the queue waits for.</summary>
    private sealed record Turn(BroadcastRecord Record, Recipient Recipient, long Token)
    {
        public Receiver Receiver => Recipient.Receiver;

        /// <summary>Null while its process is starting.</summary>
        public AppProcess? Process { get; set; }

        public IDisposable? Timeout { get; set; }
    }
}
