using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Alarms;

/// <summary>The alarms that are set, by time and by owner, and which of them ring next.</summary>
internal sealed class AlarmQueue
{
    private static readonly Comparer<Alarm> ByTime =
        Comparer<Alarm>.Create((a, b) => (a.When, a.Number).CompareTo((b.When, b.Number)));

    private readonly Dictionary<PendingIntent, Alarm> _byOperation = [];
    private readonly Dictionary<int, ImmutableHashSet<PendingIntent>> _byCreator = [];
    private readonly Dictionary<int, int> _countByUid = [];
    private readonly SortedSet<Alarm> _exact = new(ByTime);
    private readonly SortedSet<Alarm> _inexact = new(ByTime);
    private readonly SortedSet<Alarm> _clocks = new(ByTime);
    private bool _idle;
    private long _last;

    public IEnumerable<Alarm> All => _byOperation.Values.Order(ByTime);

    public Alarm? NextAlarmClock => _clocks.Min;

    public TimeSpan? NextDue => new[] { _exact.Min?.When, FirstBatch().LastOrDefault()?.When }.Min();

    public bool IsDeferred(Alarm alarm) => _idle && alarm.WaitsForDoze;

    public int CountOf(int uid) => _countByUid.GetValueOrDefault(uid);

    public bool Holds(Alarm alarm) => _byOperation.GetValueOrDefault(alarm.Operation)?.Number == alarm.Number;

    public Alarm Add(Alarm alarm)
    {
        Remove(alarm.Operation);
        _byOperation[alarm.Operation] = alarm = alarm with { Number = ++_last };
        var creator = alarm.Operation.CreatorUid;
        _byCreator[creator] = _byCreator.GetValueOrDefault(creator, []).Add(alarm.Operation);
        _countByUid[alarm.Uid] = CountOf(alarm.Uid) + 1;
        if (alarm.Kind == AlarmKind.AlarmClock)
            _clocks.Add(alarm);
        if (!IsDeferred(alarm))
            LaneOf(alarm).Add(alarm);
        return alarm;
    }

    public void Remove(PendingIntent operation)
    {
        if (!_byOperation.Remove(operation, out var alarm))
            return;
        LaneOf(alarm).Remove(alarm);
        _clocks.Remove(alarm);
        if ((_byCreator[operation.CreatorUid] = _byCreator[operation.CreatorUid].Remove(operation)).IsEmpty)
            _byCreator.Remove(operation.CreatorUid);
        if (--_countByUid[alarm.Uid] == 0)
            _countByUid.Remove(alarm.Uid);
    }

    public void RemoveAllOf(int uid, string package)
    {
        foreach (var operation in _byCreator.GetValueOrDefault(uid, []).Where(own => own.CreatorPackage == package))
            Remove(operation);
    }

    public void SetIdle(bool idle)
    {
        _idle = idle;
        foreach (var alarm in _byOperation.Values.Where(alarm => alarm.WaitsForDoze))
            _ = idle ? LaneOf(alarm).Remove(alarm) : LaneOf(alarm).Add(alarm);
    }

    /// <summary>Removes and returns all that ring by now, the earliest first.</summary>
    public List<Alarm> TakeDue(TimeSpan now)
    {
        List<Alarm> due = [.. _exact.TakeWhile(alarm => alarm.When <= now)];
        due.ForEach(alarm => Remove(alarm.Operation));
        while (FirstBatch().ToList() is [.., var last] batch && last.When <= now)
        {
            batch.ForEach(alarm => Remove(alarm.Operation));
            due.AddRange(batch);
        }
        due.Sort(ByTime);
        return due;
    }

    private SortedSet<Alarm> LaneOf(Alarm alarm) => alarm.IsExact ? _exact : _inexact;

    /// <summary>The earliest inexact alarms whose windows all overlap. They ring together, as the last window opens.</summary>
    private IEnumerable<Alarm> FirstBatch()
    {
        var end = TimeSpan.MaxValue;
        foreach (var alarm in _inexact.TakeWhile(alarm => alarm.When <= end))
        {
            end = alarm.When + alarm.Window < end ? alarm.When + alarm.Window : end;
            yield return alarm;
        }
    }
}
