using Akka.Actor;
using Akka.Persistence;

namespace AndroidActors.Hosting.Device.Storage;

/// <summary>
/// The persistent actor behind the data partition: each write is an event, and a snapshot takes their place once they outweigh
/// what is live. After any failure it stops, and the next one reads from the database what really got there.
/// </summary>
/// <param name="owner">
/// Gets <see cref="Loaded"/>, then a <see cref="Written"/> for each entry in order, or <see cref="Failed"/>.
/// </param>
/// <param name="compactAfter">The least number of bytes in events that is worth a snapshot.</param>
internal sealed class StoreJournal(IActorRef owner, long compactAfter) : UntypedPersistentActor
{
    private ImmutableDictionary<string, StoredEntry> _live = [];
    private long _liveBytes;
    private long _eventBytes;
    private long _recovered;

    public override string PersistenceId => "device";

    protected override void OnRecover(object message)
    {
        switch (message)
        {
            case SnapshotOffer { Snapshot: byte[] json, Metadata.SequenceNr: var sequence }:
                Array.ForEach(StoredEntry.Parse(json), Apply);
                (_eventBytes, _recovered) = (0, sequence);
                break;
            case byte[] json when LastSequenceNr == _recovered + 1:
                Array.ForEach(StoredEntry.Parse(json), Apply);
                _recovered++;
                break;
            case RecoveryCompleted when LastSequenceNr == _recovered:
                owner.Tell(new Loaded(_live.ToImmutableDictionary(entry => entry.Key, entry => entry.Value.Value!)));
                break;
            default:
                throw new InvalidDataException($"it is damaged: entry {_recovered + 1} is missing or is none of this product's");
        }
    }

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case StoredEntry entry:
                PersistAsync(entry.Json, _ => OnPersisted(entry));
                break;
            case SaveSnapshotSuccess { Metadata.SequenceNr: var sequence }:
                DeleteMessages(sequence);
                DeleteSnapshots(new SnapshotSelectionCriteria(sequence - 1));
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void PreRestart(Exception reason, object message) => Fail(reason);

    private void OnPersisted(StoredEntry entry)
    {
        Apply(entry);
        _recovered++;
        owner.Tell(new Written());
        // A snapshot is filed under the last sequence number given out, so none may still be on its way.
        if (_eventBytes < Math.Max(compactAfter, 2 * _liveBytes) || _recovered != SnapshotSequenceNr)
            return;
        _eventBytes = 0;
        SaveSnapshot(StoredEntry.Join(_live.Values));
    }

    private void Apply(StoredEntry entry)
    {
        _liveBytes += (entry.Value is null ? 0 : entry.Json.Length) - (_live.GetValueOrDefault(entry.Key)?.Json.Length ?? 0);
        _eventBytes += entry.Json.Length;
        _live = entry.Value is null ? _live.Remove(entry.Key) : _live.SetItem(entry.Key, entry);
    }

    private void Fail(Exception cause)
    {
        owner.Tell(new Failed((cause as InvalidDataException ?? cause.GetBaseException()).Message));
        Context.Stop(Self);
    }

    internal sealed record Loaded(ImmutableDictionary<string, object> Values);

    internal sealed record Written;

    internal sealed record Failed(string Cause);
}
