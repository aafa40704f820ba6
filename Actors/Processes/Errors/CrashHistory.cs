using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Errors;

/// <summary>When each process last crashed, and which are marked bad for crashing twice in a short time.</summary>
internal sealed class CrashHistory(ProcessLog log, TimeSpan interval)
{
    private readonly Dictionary<int, Dictionary<string, TimeSpan>> _lastCrashes = [];
    private readonly HashSet<ProcessKey> _bad = [];

    public IEnumerable<ProcessKey> Bad => _bad;

    public bool IsBad(ProcessKey key) => _bad.Contains(key);

    /// <summary>Returns whether it has crashed too often. An isolated uid is never used for the same thing twice.</summary>
    public bool Note(ProcessEntry entry, TimeSpan now)
    {
        var (name, uid) = entry.Key;
        if (Uids.IsIsolated(uid))
            return false;
        if (!_lastCrashes.TryGetValue(uid, out var ofUid))
            _lastCrashes[uid] = ofUid = [];
        var tooOften = ofUid.TryGetValue(name, out var last) && now - last < interval;
        ofUid[name] = now;
        if (!tooOften)
            return false;
        log.Warn(ActivityManagerService.Tag, $"Process {name} has crashed too many times: killing!");
        log.Event("am_process_crashed_too_much", Uids.User(uid), name, uid);
        if (entry.Fixed is null)
        {
            log.Event("am_proc_bad", Uids.User(uid), uid, name);
            _bad.Add(entry.Key);
            ofUid.Remove(name);
        }
        return true;
    }

    /// <summary>A start that does not come from the background gives the process a clean slate.</summary>
    public void Forgive(ProcessKey key)
    {
        _lastCrashes.GetValueOrDefault(key.Uid)?.Remove(key.Name);
        if (_bad.Remove(key))
            log.Event("am_proc_good", Uids.User(key.Uid), key.Uid, key.Name);
    }

    public void ForgetCrashes(int uid) => _lastCrashes.Remove(uid);

    /// <summary>The uid may be given to another app.</summary>
    public void ForgetMarks(int uid) => _bad.RemoveWhere(key => key.Uid == uid);
}
