using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Usage;

/// <summary>One user's totals by package, and latest events.</summary>
internal sealed class UserUsage(Clock clock, int maxEvents)
{
    private readonly Dictionary<string, UsageStats> _totals = [];

    /// <summary>For each activity that has resumed and not yet stopped: whether it is still resumed.</summary>
    private readonly Dictionary<int, bool> _visible = [];

    /// <summary>The packages with resumed activities: how many, and up to which uptime their total is counted.</summary>
    private readonly Dictionary<string, (int Count, TimeSpan Since)> _resumed = [];
    private string? _lastPackage;

    [field: History]
    public Queue<UsageEvent> Events { get; } = [];

    public IEnumerable<UsageStats> All => _totals.Keys.Order(StringComparer.Ordinal).Select(Of);

    /// <summary>With the time of an activity that is still resumed.</summary>
    public UsageStats Of(string package)
    {
        var total = _totals.GetValueOrDefault(package) ?? new(package);
        return _resumed.TryGetValue(package, out var open)
            ? total with
            {
                TotalTimeInForeground = total.TotalTimeInForeground + clock.Uptime - open.Since,
                LastTimeUsed = clock.Now,
            }
            : total;
    }

    public void Restore(UsageStats stored) => _totals[stored.PackageName] = stored;

    public bool Remove(string package) => _resumed.Remove(package) | _totals.Remove(package);

    public void Force(string package, StandbyBucket? bucket) =>
        _totals[package] = (_totals.GetValueOrDefault(package) ?? new(package)) with { ForcedBucket = bucket };

    /// <summary>True if the package's totals have changed.</summary>
    public bool Note(ActivityUsed used)
    {
        var (package, resumes) = (used.Activity.Package, used.Type == UsageEventType.ActivityResumed);
        if (!_visible.Remove(used.Token, out var wasResumed) && !resumes)
            return false;
        if (used.Type != UsageEventType.ActivityStopped)
            _visible[used.Token] = resumes;
        Events.Enqueue(new(clock.Now, used.Type, used.Activity));
        if (Events.Count > maxEvents)
            Events.Dequeue();
        if (resumes == wasResumed || !(resumes || _resumed.ContainsKey(package)))
            return false;

        var total = Of(package) with { LastTimeUsed = clock.Now };
        var launches = total.LaunchCount + (package == _lastPackage && total.LaunchCount > 0 ? 0 : 1);
        _totals[package] = resumes ? total with { LaunchCount = launches, ForcedBucket = null } : total;
        _lastPackage = resumes ? package : _lastPackage;
        if (_resumed.GetValueOrDefault(package).Count + (resumes ? 1 : -1) is > 0 and var count)
            _resumed[package] = (count, clock.Uptime);
        else
            _resumed.Remove(package);
        return true;
    }
}
