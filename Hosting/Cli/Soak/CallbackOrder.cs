namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>Follows the stand-in activities of one process, and finds a callback that no instance could legally get.</summary>
/// <remarks>The log does not tell instances of one class apart, so this keeps every assignment that is still possible.</remarks>
internal sealed class CallbackOrder
{
    // A state is a letter: Created, restarting (G), Started, Resumed, Top-resumed, Paused, stOpped.
    private static readonly ILookup<string, (char From, string To)> Moves = new (string Callback, string From, string? To)[]
    {
        ("onStart", "CG", "S"), ("onRestart", "O", "G"), ("onRestoreInstanceState", "S", null), ("onPostCreate", "S", null),
        ("onResume", "SP", "R"), ("onTopResumedActivityChanged true", "R", "T"), ("onTopResumedActivityChanged false", "T", "R"),
        ("onUserLeaveHint", "R", null), ("onPause", "R", "P"), ("onStop", "SP", "O"), ("onSaveInstanceState", "SPO", null),
        ("onDestroy", "CO", ""), ("onNewIntent", "SPO", null), ("onActivityResult", "SP", null),
        ("onConfigurationChanged", "SRTPO", null),
    }.SelectMany(move => move.From.Select(from => (move.Callback, Step: (from, move.To ?? $"{from}"))))
        .ToLookup(move => move.Callback, move => move.Step);

    /// <summary>For each class: the possible states of its instances, each as sorted letters.</summary>
    private readonly Dictionary<string, HashSet<string>> _possible = [];

    /// <summary>Takes the text of a line under the tag StandIn. Gives what is wrong with it, or null.</summary>
    public string? Add(string line)
    {
        var words = line.Split(' ', 4);
        var activity = words[0];
        var callback = words[1] == "onTopResumedActivityChanged" ? $"{words[1]} {words[2]}" : words[1];
        // Only an activity's onCreate has a saved state. Services and providers have callbacks of the same names.
        var isNew = words is [_, "onCreate", var state, ..] && state.StartsWith("savedState=", StringComparison.Ordinal);
        var before = _possible.GetValueOrDefault(activity);
        if (!isNew && (!Moves.Contains(callback) || (before is null && callback is "onDestroy" or "onConfigurationChanged")))
            return null;
        before ??= [""];
        var after = isNew
            ? before.Select(states => states + 'C')
            : from states in before
              from move in Moves[callback]
              where states.Contains(move.From)
              select states.Remove(states.IndexOf(move.From), 1) + move.To;
        return (_possible[activity] = [.. after.Select(states => string.Concat(states.Order()))]).Count > 0
            ? null
            : $"{activity} got {callback} while its instances were: {string.Join(" or ", before)}";
    }
}
