using Akka.Actor;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Activities.Lifecycle;

/// <summary>Which process has, or is to have, which activities, and what they earn it with the activity manager.</summary>
internal sealed class ActivityHosts(IActorRef activityManager)
{
    private const string Source = "activities";

    private readonly Dictionary<ProcessKey, AppProcess> _attached = [];
    private readonly Dictionary<ProcessKey, List<ActivityRecord>> _records = [];
    private readonly Dictionary<ProcessKey, ImmutableArray<ProcessClaim>> _claimed = [];
    private readonly HashSet<ProcessKey> _requested = [];
    private readonly HashSet<ProcessKey> _changed = [];
    private ActivityRecord? _top;
    private ProcessKey? _home;
    private ProcessKey? _previous;

    public AppProcess? Attached(ProcessKey key) => _attached.GetValueOrDefault(key);

    public ActivityRecord[] RecordsOf(ProcessKey key) => [.. _records.GetValueOrDefault(key) ?? []];

    public void Add(ActivityRecord record)
    {
        if (!_records.TryGetValue(record.ProcessKey, out var records))
            _records[record.ProcessKey] = records = [];
        records.Add(record);
    }

    public void Remove(ActivityRecord record)
    {
        if (_records[record.ProcessKey].Remove(record) && _records[record.ProcessKey].Count == 0)
            _records.Remove(record.ProcessKey);
        Touch(record);
    }

    /// <summary>Asks once, until the process attaches or fails to.</summary>
    public void Request(StartProcess request)
    {
        if (_requested.Add(request.Key))
            activityManager.Tell(request);
    }

    public void OnAttached(AppProcess process)
    {
        _attached[process.Key] = process;
        _requested.Remove(process.Key);
    }

    public void OnGone(ProcessKey key)
    {
        _attached.Remove(key);
        _requested.Remove(key);
        _changed.Add(key);
        // Its next life is not the one that the user was in.
        _previous = _previous == key ? null : _previous;
    }

    /// <summary>The record changed in a way that may change its process's priority.</summary>
    public void Touch(ActivityRecord? record)
    {
        if (record is not null)
            _changed.Add(record.ProcessKey);
    }

    public void SetHome(ProcessKey key) => Reassign(ref _home, key);

    /// <summary>The app that the user has just left is kept a little longer than the others.</summary>
    public void OnStopped(ActivityRecord record, ActivityRecord? top)
    {
        if (record.ProcessKey != top?.ProcessKey && record.ProcessKey != _home)
            Reassign(ref _previous, record.ProcessKey);
    }

    public void SendClaims(ActivityRecord? top, bool sleeping)
    {
        if (top != _top)
        {
            Touch(_top);
            Touch(_top = top);
        }
        foreach (var key in _changed)
        {
            var claims = ClaimsOf(key, top, sleeping);
            if (claims.SequenceEqual(_claimed.GetValueOrDefault(key, [])))
                continue;
            if (claims.IsEmpty)
                _claimed.Remove(key);
            else
                _claimed[key] = claims;
            activityManager.Tell(new SetClaims(key, Source, claims));
        }
        _changed.Clear();
    }

    private ImmutableArray<ProcessClaim> ClaimsOf(ProcessKey key, ActivityRecord? top, bool sleeping)
    {
        var best = RecordsOf(key).Where(record => record.Process is not null || record.Visible)
            .Select(record => LifecycleRules.Claim(record, record == top, sleeping)).MinBy(claim => claim.Adj);
        ProcessClaim?[] claims =
        [
            best,
            key == _home && _attached.ContainsKey(key)
                ? new(OomAdj.Home, ProcState.Home, "home", "it is the home screen's process")
                : null,
            key == _previous && best is not null
                ? new(OomAdj.Previous, ProcState.LastActivity, "previous", "it is the app that the user was in last")
                : null,
        ];
        return [.. claims.OfType<ProcessClaim>()];
    }

    private void Reassign(ref ProcessKey? role, ProcessKey key)
    {
        if (role is not null)
            _changed.Add(role);
        _changed.Add(role = key);
    }
}
