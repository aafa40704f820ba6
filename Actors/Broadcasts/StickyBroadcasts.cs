using AndroidActors.Actors.Os;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The last sticky broadcast of each kind, which a receiver gets as soon as it registers.</summary>
internal sealed class StickyBroadcasts(int limit)
{
    // As on Android, a sticky broadcast outlives its sender.
    [History]
    private readonly Dictionary<string, List<(Intent Intent, int Uid, int User)>> _byAction = [];
    [History]
    private readonly Dictionary<int, int> _counts = [];

    public IEnumerable<(Intent Intent, int User)> All =>
        _byAction.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .SelectMany(entry => entry.Value, (_, sticky) => (sticky.Intent, sticky.User));

    /// <exception cref="InvalidOperationException">The app has reached its limit.</exception>
    public void Put(Intent intent, int uid, int user)
    {
        var list = _byAction.GetValueOrDefault(intent.Action ?? "") ?? [];
        var at = list.FindIndex(old => old.User == user && old.Intent.FilterEquals(intent));
        if (at >= 0)
        {
            list[at] = (intent, list[at].Uid, user);
            return;
        }
        if (Uids.IsApp(uid) && _counts.GetValueOrDefault(uid) >= limit)
            throw new InvalidOperationException(
                $"Too many sticky broadcasts: uid {uid} has {limit} (android.broadcasts.max-sticky)");
        (_byAction[intent.Action ?? ""] = list).Add((intent, uid, user));
        _counts[uid] = _counts.GetValueOrDefault(uid) + 1;
    }

    public void Remove(Intent intent, int user)
    {
        if (_byAction.GetValueOrDefault(intent.Action ?? "") is not { } list
            || list.FindIndex(old => old.User == user && old.Intent.FilterEquals(intent)) is not (>= 0 and var at))
            return;
        if (--_counts[list[at].Uid] == 0)
            _counts.Remove(list[at].Uid);
        list.RemoveAt(at);
        if (list.Count == 0)
            _byAction.Remove(intent.Action ?? "");
    }

    public void RemoveUser(int user)
    {
        foreach (var sticky in _byAction.Values.SelectMany(list => list).Where(sticky => sticky.User == user).ToArray())
            Remove(sticky.Intent, user);
    }

    public Intent[] Matching(IntentFilter filter, int user) =>
    [
        .. (filter.Actions.IsEmpty ? [""] : filter.Actions.Distinct())
            .SelectMany(action => _byAction.GetValueOrDefault(action) ?? [])
            .Where(sticky => sticky.User == user || sticky.User == UserIds.All)
            .Select(sticky => sticky.Intent).Where(intent => FilterMatcher.Match(filter, intent).IsMatch),
    ];
}
