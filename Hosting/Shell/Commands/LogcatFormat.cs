using System.Globalization;
using System.Text;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The layouts and modifiers of <c>logcat -v</c>. The device's time zone is UTC, and a thread's id is its pid.</summary>
internal sealed class LogcatFormat
{
    private static readonly ImmutableArray<string> Layouts =
        ["brief", "long", "process", "raw", "tag", "thread", "threadtime", "time"];

    private static readonly ImmutableArray<string> Modifiers =
        ["color", "epoch", "monotonic", "nsec", "printable", "uid", "usec", "UTC", "year", "zone"];

    private readonly string _layout = "threadtime";
    private readonly HashSet<string> _modifiers = [];
    private readonly DateTimeOffset _booted;

    public LogcatFormat(IEnumerable<string> words, DateTimeOffset booted, Func<string, Exception> error)
    {
        _booted = booted;
        foreach (var word in words)
        {
            if (Layouts.Contains(word))
                _layout = word;
            else if (Modifiers.Contains(word))
                _modifiers.Add(word);
            else
                throw error($"Invalid parameter '{word}' to -v. There are {string.Join(", ", [.. Layouts, .. Modifiers])}");
        }
    }

    /// <summary>Each line of the text gets the prefix, except in the long layout.</summary>
    public string Lines(LogEntry entry)
    {
        var (level, pid) = (LogcatFilter.Letter(entry.Priority), $"{entry.Pid,5}");
        var (prefix, suffix) = _layout switch
        {
            "raw" => ("", ""),
            "tag" => ($"{level}/{entry.Tag,-8}: ", ""),
            "process" => ($"{level}({Uid(entry, ':')}{pid}) ", $"  ({entry.Tag})"),
            "thread" => ($"{level}({Uid(entry, ':')}{pid}:{pid}) ", ""),
            "brief" => ($"{level}/{entry.Tag,-8}({Uid(entry, ':')}{pid}): ", ""),
            "time" => ($"{Time(entry)} {level}/{entry.Tag,-8}({Uid(entry, ':')}{pid}): ", ""),
            "long" => ($"[ {Time(entry)} {Uid(entry, ':')}{pid}:{pid} {level}/{entry.Tag,-8} ]\n", "\n"),
            _ => ($"{Time(entry)} {Uid(entry, ' ')}{pid} {pid} {level} {entry.Tag,-8}: ", ""),
        };
        if (_modifiers.Contains("color"))
            (prefix, suffix) = ($"\e[38;5;{Color(entry.Priority)}m{prefix}", $"\e[0m{suffix}");
        var text = entry.Text.EndsWith('\n') ? entry.Text[..^1] : entry.Text;
        return string.Concat(
            (_layout == "long" ? [text] : text.Split('\n')).Select(line => $"{prefix}{Printable(line)}{suffix}\n"));
    }

    private static int Color(LogPriority priority) => priority switch
    {
        LogPriority.Verbose => 231,
        LogPriority.Debug => 75,
        LogPriority.Info => 40,
        LogPriority.Warn => 166,
        _ => 196,
    };

    private string Uid(LogEntry entry, char separator) => !_modifiers.Contains("uid") ? ""
        : Uids.UserName(entry.Uid) is { Length: <= 5 } name && !Uids.IsApp(entry.Uid) ? $"{name,5}{separator}"
        : $"{entry.Uid,5}{separator}";

    private string Time(LogEntry entry)
    {
        var (monotonic, epoch) = (_modifiers.Contains("monotonic"), _modifiers.Contains("epoch"));
        var ticks = Math.Max(0, (entry.Time - (monotonic ? _booted : DateTimeOffset.UnixEpoch)).Ticks);
        var (seconds, fraction) = Math.DivRem(ticks, TimeSpan.TicksPerSecond);
        var digits = $"{fraction:D7}00"[..(_modifiers.Contains("nsec") ? 9 : _modifiers.Contains("usec") ? 6 : 3)];
        if (monotonic || epoch)
            return monotonic ? $"{seconds,6}.{digits}" : $"{seconds,19}.{digits}";
        var pattern = _modifiers.Contains("year") ? "yyyy-MM-dd HH:mm:ss" : "MM-dd HH:mm:ss";
        var date = entry.Time.UtcDateTime.ToString(pattern, CultureInfo.InvariantCulture);
        return $"{date}.{digits}{(_modifiers.Contains("zone") || _modifiers.Contains("UTC") ? " +0000" : "")}";
    }

    private string Printable(string line)
    {
        if (!_modifiers.Contains("printable"))
            return line;
        var text = new StringBuilder();
        foreach (var letter in line)
        {
            if ("\a\b\v\f\r\\".IndexOf(letter) is >= 0 and var known)
                text.Append('\\').Append("abvfr\\"[known]);
            else if (letter is < ' ' and not '\t')
                text.Append('\\').Append(Convert.ToString(letter, 8));
            else
                text.Append(letter);
        }
        return text.ToString();
    }
}
