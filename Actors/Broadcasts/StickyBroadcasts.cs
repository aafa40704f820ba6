using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The last sticky broadcast of each kind, which a receiver gets as soon as it registers.</summary>
internal sealed class StickyBroadcasts(int limit)
{
    private readonly Dictionary<string, List<(Intent Intent, int Uid)>> _byAction = [];
    private readonly Dictionary<int, int> _counts = [];

    public IEnumerable<Intent> All =>
        _byAction.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .SelectMany(entry => entry.Value, (_, sticky) => sticky.Intent);

    /// <exception cref="InvalidOperationException">The app has reached its limit.</exception>
    public void Put(Intent intent, int uid)
    {
        var list = _byAction.GetValueOrDefault(intent.Action ?? "") ?? [];
        var at = list.FindIndex(old => old.Intent.FilterEquals(intent));
        if (at >= 0)
        {
            list[at] = (intent, list[at].Uid);
            return;
        }
        if (Uids.IsApp(uid) && _counts.GetValueOrDefault(uid) >= limit)
            throw new InvalidOperationException(
                $"Too many sticky broadcasts: uid {uid} has {limit} (android.broadcasts.max-sticky)");
        (_byAction[intent.Action ?? ""] = list).Add((intent, uid));
        _counts[uid] = _counts.GetValueOrDefault(uid) + 1;
    }

    public void Remove(Intent intent)
    {
        if (_byAction.GetValueOrDefault(intent.Action ?? "") is not { } list
            || list.FindIndex(old => old.Intent.FilterEquals(intent)) is not (>= 0 and var at))
            return;
        _counts[list[at].Uid]--;
        list.RemoveAt(at);
        if (list.Count == 0)
            _byAction.Remove(intent.Action ?? "");
    }

    public Intent[] Matching(IntentFilter filter) =>
    [
        .. (filter.Actions.IsEmpty ? [""] : filter.Actions.Distinct())
            .SelectMany(action => _byAction.GetValueOrDefault(action) ?? [])
            .Select(sticky => sticky.Intent).Where(intent => FilterMatcher.Match(filter, intent).IsMatch),
    ];
}
