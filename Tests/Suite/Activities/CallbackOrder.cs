using System.Text.RegularExpressions;

namespace AndroidActors.Tests.Activities;

/// <summary>Follows the stand-ins' log, and fails at a callback that no instance could legally get.</summary>
/// <remarks>The log does not tell instances of one class apart, so this keeps every assignment that is still possible.</remarks>
internal sealed partial class CallbackOrder
{
    /// <summary>A state is a letter: Created, restarting (G), Started, Resumed, Top-resumed, Paused, stOpped.</summary>
    private static readonly ILookup<string, (char From, string To)> Moves = new (string Callback, string From, string? To)[]
    {
        ("start", "CG", "S"), ("restart", "O", "G"), ("restore", "S", null), ("postCreate", "S", null), ("resume", "SP", "R"),
        ("top+", "R", "T"), ("top-", "T", "R"), ("userLeaveHint", "R", null), ("pause", "R", "P"), ("stop", "SP", "O"),
        ("save", "SPO", null), ("destroy", "CO", ""), ("newIntent", "SP", null), ("activityResult", "SP", null),
        ("configurationChanged", "SRTPO", null),
    }.SelectMany(move => move.From.Select(from => (move.Callback, Step: (from, move.To ?? $"{from}"))))
        .ToLookup(move => move.Callback, move => move.Step);

    /// <summary>For each process and class: the possible states of its instances, each as sorted letters.</summary>
    private readonly Dictionary<string, HashSet<string>> _possible = [];

    public int Count { get; private set; }

    public void Add(string logLine)
    {
        if (!Scene.IsLifecycle(logLine) || Line().Match(logLine) is not { Success: true, Groups: var groups })
            return;
        var (activity, callback) = Scene.Callback($"{groups["class"]}.{groups["callback"]}");
        var key = $"{activity} in pid {groups["pid"]}";
        var before = _possible.GetValueOrDefault(key) ?? [""];
        var after = callback == "create" ? before.Select(states => states + 'C') :
            from states in before
            from move in Moves[callback]
            where states.Contains(move.From)
            select states.Remove(states.IndexOf(move.From), 1) + move.To;
        _possible[key] = [.. after.Select(states => string.Concat(states.Order()))];
        Count++;
        Assert.True(_possible[key].Count > 0, $"{key} got {callback} while its instances were: {string.Join(" or ", before)}");
    }

    [GeneratedRegex(@"^\S+ \S+ +(?<pid>\d+) .* StandIn *: \S+\.(?<class>\w+) (?<callback>.*)")]
    private static partial Regex Line();
}
