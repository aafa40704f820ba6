using System.Security;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.Processes;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Broadcasts;

// From a request to the queues.
internal sealed partial class BroadcastService
{
    private const int MostExcludedListed = 20;

    private readonly HashSet<string> _allowList;
    private readonly int _maxWaiting;
    private readonly bool _hasOffloadQueue;
    private long _lastId;

    private Task<BroadcastResult> SendAsync(BroadcastRequest request, Requester sender)
    {
        var ended = new TaskCompletionSource<BroadcastResult>();
        Send(request, sender, request.Ordered ? (_, result) => ended.SetResult(result) : null);
        return request.Ordered ? ended.Task : Task.FromResult(request.Initial);
    }

    private void Send(BroadcastRequest request, Requester sender, Action<Intent, BroadcastResult>? resultTo)
    {
        var id = ++_lastId;
        request = request with
        {
            Intent = SendRules.Prepare(PackagesOf(sender.Uid), request.Intent, sender, _systemReady, _allowList),
            User = request.User ?? (sender.Uid == Uids.System ? UserIds.All : Uids.User(sender.Uid)),
        };
        var intent = request.Intent;
        if (!Accept(id, request, sender))
        {
            resultTo?.Invoke(intent, request.Initial);
            return;
        }
        var queue = _hasOffloadQueue && intent.Has(IntentFlags.ReceiverOffload) ? _queues[2]
            : intent.Has(IntentFlags.ReceiverForeground) ? _queues[0]
            : _queues[1];
        int[] users = request.User is UserIds.All ? [.. Users.Ids] : [request.User!.Value];
        var registered = Array.FindAll(_registry.Matching(intent), receiver => users.Contains(Uids.User(receiver.Host.Uid)));
        Receiver[] manifest = [.. users.SelectMany(user => ReceiverRules.Manifest(PackagesOfUser(user), request))];
        if (sender.Explain)
            Explain(id, Opening(request, sender, queue, registered.Length, manifest.Length));

        if (!request.Ordered && registered.Length > 0)
        {
            var parallel = new BroadcastRecord(id, request, sender, registered);
            DeliverAtOnce(parallel, initialSticky: false);
            queue.Remember(parallel);
        }
        var inTurn = request.Ordered ? ReceiverRules.Merge(registered, manifest) : manifest;
        var serial = new BroadcastRecord(id, request, sender, inTurn)
        {
            ResultTo = resultTo is null ? null : result => resultTo(intent, result),
        };
        if (!serial.Recipients.IsEmpty || resultTo is not null)
            queue.Enqueue(serial);
    }

    /// <summary>Throws if the sender may not send it. False if it is dropped without the sender hearing of that.</summary>
    private bool Accept(long id, BroadcastRequest request, Requester sender)
    {
        if (SendRules.Refusal(PackagesOf(sender.Uid), request, sender) is { } refusal)
            throw new SecurityException(Report(refusal));
        if (Uids.IsApp(sender.Uid) && _queues.Sum(queue => queue.WaitingFrom(sender.Uid)) >= _maxWaiting)
        {
            var flood = $"uid {sender.Uid} already has {_maxWaiting} broadcasts waiting (android.broadcasts.max-waiting)";
            throw new InvalidOperationException(Report(new(flood, $"Too many broadcasts: {flood}")));
        }
        if (SendRules.Dropped(request) is { } dropped)
        {
            Report(dropped);
            return false;
        }
        if (request.Sticky)
            _stickies.Put(request.Intent, sender.Uid, request.User!.Value);
        return true;

        string Report(Denial denial)
        {
            Log.Warn(ActivityManagerService.Tag, denial.LogLine!);
            if (sender.Explain)
                Explain(id, [$"The broadcast {request.Intent} from {sender.Label} was refused: {denial.Reason}"]);
            return denial.LogLine!;
        }
    }

    private void DeliverAtOnce(BroadcastRecord record, bool initialSticky)
    {
        var delivery = new BroadcastDelivery(record.Intent, record.Result)
        {
            InitialSticky = initialSticky,
            Origin = record.Sender.Uid,
        };
        foreach (var recipient in record.Recipients.Where(recipient => _courier.Admit(record, recipient)))
            _courier.Deliver(record, recipient, ((RegisteredReceiver)recipient.Receiver).Process, delivery);
    }

    private void Explain(long id, IEnumerable<string> lines) =>
        Hosts.Tell(new Explained([.. lines]) { Story = BroadcastCourier.StoryOf(id) });

    private IEnumerable<string> Opening(
        BroadcastRequest request, Requester sender, BroadcastQueue queue, int registered, int manifest)
    {
        var kind = (request.Ordered ? "Ordered broadcast" : "Broadcast") + (request.Sticky ? " (sticky)" : "");
        yield return $"{kind} {request.Intent} from {sender.Label}, on the {queue.Name} queue";
        var packages = PackagesOfUser(request.User is >= 0 and var user ? user : Users.Current);
        var excluded = ReceiverRules.Excluded(packages, request).ToArray();
        foreach (var (name, reason) in excluded.Take(MostExcludedListed))
            yield return $"{name} was skipped: {reason}";
        if (excluded.Length > MostExcludedListed)
            yield return $"... and {excluded.Length - MostExcludedListed} more were skipped";
        if (registered + manifest + excluded.Length > 0)
            yield break;
        // The search for near misses visits every package, which is too slow for each broadcast of an app.
        var misses = sender.Uid == Uids.Shell
            ? ResolutionExplainer.Explain(packages, ComponentKind.Receiver, request.Intent, [])
            : ["No receiver matches."];
        foreach (var line in misses)
            yield return line;
    }
}
