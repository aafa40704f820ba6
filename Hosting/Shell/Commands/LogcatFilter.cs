using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>
/// Filter specs such as <c>ActivityManager:I *:S</c>: the lowest priority to show for each tag. The last spec wins.
/// </summary>
internal sealed class LogcatFilter
{
    /// <summary>From verbose on, in the order of <see cref="LogPriority"/>. S is silent.</summary>
    private const string Letters = "VDIWEFS";

    private readonly Dictionary<string, LogPriority> _lowest = new() { ["*"] = LogPriority.Verbose };

    public LogcatFilter(IEnumerable<string> specs, Func<string, Exception> error)
    {
        foreach (var spec in specs.SelectMany(text => text.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries)))
        {
            var parts = spec.Split(':', 2);
            var rank = parts switch
            {
                ["", ..] => -1,
                [var tag] => tag == "*" ? 1 : 0,
                [var tag, ['*', ..]] => tag == "*" ? 1 : 0,
                [_, [>= '1' and <= '9' and var digit, ..]] => digit is '1' or '8' or '9' ? 0 : digit - '2',
                [_, [var letter, ..]] => Letters.IndexOf(char.ToUpperInvariant(letter)),
                _ => -1,
            };
            _lowest[parts[0]] = rank >= 0 ? LogPriority.Verbose + rank : throw error($"Invalid filter expression '{spec}'");
        }
    }

    public static char Letter(LogPriority priority) => Letters[priority - LogPriority.Verbose];

    public bool Passes(LogEntry entry) =>
        entry.Priority >= (_lowest.TryGetValue(entry.Tag, out var lowest) ? lowest : _lowest["*"]);
}
