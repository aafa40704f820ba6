using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>
/// Whether each uid is in the foreground, has just left it, or is idle. The limits on background work follow from it.
/// </summary>
internal sealed class UidStates(BinderThread thread, SystemContext system, TimeSpan settleTime)
{
    private readonly Dictionary<int, UidRecord> _records = [];

    public IEnumerable<(int Uid, UidState State, ProcState Best, int Processes)> All => _records.OrderBy(pair => pair.Key)
        .Select(pair => (pair.Key, pair.Value.State, pair.Value.Processes.Values.Min(), pair.Value.Processes.Count));

    public UidState this[int uid] => _records.GetValueOrDefault(uid)?.State ?? UidState.NotRunning;

    /// <summary>With null, the process has gone.</summary>
    public void Set(ProcessKey key, ProcState? state)
    {
        if (!_records.TryGetValue(key.Uid, out var record))
            _records[key.Uid] = record = new UidRecord();
        var ran = record.Processes.Remove(key.Name, out var before);
        if (ran && IsForeground(before))
            record.InForeground--;
        if (state != (ran ? before : null))
            system.Publish(new ProcessStateChanged(key, state));
        if (state is { } now && record.Processes.TryAdd(key.Name, now) && IsForeground(now))
            record.InForeground++;
        Enter(key.Uid, record, record switch
        {
            { Processes.Count: 0 } => UidState.NotRunning,
            { InForeground: > 0 } => UidState.Foreground,
            { State: UidState.Foreground or UidState.RecentlyActive } => UidState.RecentlyActive,
            _ => UidState.Idle,
        });
    }

    /// <summary>Cuts the settle time short. A uid in the foreground stays as it is.</summary>
    public void MakeIdle(int uid)
    {
        if (_records.GetValueOrDefault(uid) is { State: UidState.RecentlyActive } record)
            Enter(uid, record, UidState.Idle);
    }

    private static bool IsForeground(ProcState state) => state < ProcState.TransientBackground;

    private void Enter(int uid, UidRecord record, UidState state)
    {
        var (before, log) = (record.State, new ProcessLog(thread.Process));
        if (state == before)
            return;
        record.Settling?.Dispose();
        record.Settling = state == UidState.RecentlyActive ? thread.After(settleTime, () => MakeIdle(uid)) : null;
        record.State = state;
        if (before == UidState.NotRunning)
            log.Event("am_uid_running", uid);
        if (state == UidState.NotRunning && _records.Remove(uid))
            log.Event("am_uid_stopped", uid);
        else if (state == UidState.Foreground && before != UidState.RecentlyActive)
            log.Event("am_uid_active", uid);
        else if (state == UidState.Idle && before == UidState.RecentlyActive)
            log.Event("am_uid_idle", uid);
        system.Publish(new UidStateChanged(uid, state));
    }

    private sealed class UidRecord
    {
        public Dictionary<string, ProcState> Processes { get; } = [];

        public int InForeground { get; set; }

        public UidState State { get; set; }

        public IDisposable? Settling { get; set; }
    }
}
