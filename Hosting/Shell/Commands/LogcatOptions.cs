using System.Globalization;
using System.Text.RegularExpressions;
using AndroidActors.Hosting.Shell.Text;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>logcat's command line.</summary>
internal sealed class LogcatOptions
{
    // Stand for the options that have no letter.
    private const char PidFlag = '\u0001';
    private const char PrintFlag = '\u0002';

    private static readonly ImmutableDictionary<string, char> LongOptions = new Dictionary<string, char>
    {
        ["--binary"] = 'B',
        ["--buffer"] = 'b',
        ["--clear"] = 'c',
        ["--dividers"] = 'D',
        ["--format"] = 'v',
        ["--max-count"] = 'm',
        ["--pid"] = PidFlag,
        ["--print"] = PrintFlag,
        ["--regex"] = 'e',
        ["--tail"] = 't',
    }.ToImmutableDictionary();

    private readonly Options _given;
    private readonly int? _pid;
    private readonly DateTimeOffset _since;

    public LogcatOptions(Call call)
    {
        _given = new Options("logcat", call.Args.Rest().SelectMany(Shorten), $"cdsBDb:e:m:t:T:v:{PidFlag}:{PrintFlag}");
        var (now, uptime) = (call.Device.Kernel.Clock.Now, call.Device.Uptime);
        Buffers = [.. Listed('b').DefaultIfEmpty("default").SelectMany(BuffersNamed).Distinct()];
        Format = new LogcatFormat(Listed('v'), now - uptime, _given.Error);
        Filter = new LogcatFilter(_given.Has('s') ? _given.Operands.Prepend("*:S") : _given.Operands, _given.Error);
        MaxCount = _given.Count('m') is { } count and > 0 ? count : null;
        Pattern = _given.Values('e').LastOrDefault() is { } pattern ? Compile(pattern) : null;
        if (_given.Values(PidFlag).LastOrDefault() is { } pid)
            _pid = Number(pid) is > 0 and var number ? number : throw _given.Error($"--pid {pid} out of range");
        if (_given.Values('T').Concat(_given.Values('t')).LastOrDefault() is not { } start)
            return;
        if (Number(start) is { } lines)
            Tail = Math.Max(lines, 1);
        else
            _since = Time(start, now) ?? throw _given.Error($"'{start}' is no count, and no time such as '01-31 23:59:59.000'");
    }

    public LogBuffer[] Buffers { get; }

    public LogcatFormat Format { get; }

    public LogcatFilter Filter { get; }

    public Regex? Pattern { get; }

    public int? MaxCount { get; }

    /// <summary>How many of the entries already there to begin with, counted before the filters.</summary>
    public int? Tail { get; }

    public bool Clear => _given.Has('c');

    public bool Follow => !_given.Has('d') && !_given.Has('t');

    public bool Binary => _given.Has('B');

    public bool Dividers => _given.Has('D');

    public bool PrintAll => _given.Has(PrintFlag) && Pattern is not null && MaxCount is not null;

    public static string NameOf(LogBuffer buffer) => buffer.ToString().ToLowerInvariant();

    /// <summary>The choice that logd makes on Android, ahead of logcat's filters.</summary>
    public bool Selects(LogEntry entry) => entry.Time >= _since && (_pid is null || entry.Pid == _pid);

    private static IEnumerable<string> Shorten(string argument) =>
        argument.Split('=', 2) is var parts && LongOptions.TryGetValue(parts[0], out var flag)
            ? [$"-{flag}", .. parts[1..]]
            : [argument];

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static DateTimeOffset? Time(string text, DateTimeOffset now)
    {
        if (decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds))
            return seconds <= uint.MaxValue ? DateTimeOffset.UnixEpoch.AddTicks((long)(seconds * TimeSpan.TicksPerSecond)) : null;
        var dated = text.Count(letter => letter == '-') == 1 ? $"{now.Year}-{text}" : text;
        return DateTimeOffset.TryParseExact(
            dated, "yyyy-M-d H:m:s.FFFFFFF", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                ? time
                : null;
    }

    private IEnumerable<string> Listed(char flag) =>
        _given.Values(flag).SelectMany(value => value.Split([',', ':', ';', '|', ' '], StringSplitOptions.RemoveEmptyEntries));

    private LogBuffer[] BuffersNamed(string name) => name switch
    {
        "all" => Enum.GetValues<LogBuffer>(),
        "default" => [LogBuffer.Main, LogBuffer.System, LogBuffer.Crash],
        _ => Array.FindAll(Enum.GetValues<LogBuffer>(), buffer => NameOf(buffer) == name) is [_] found
            ? found
            : throw _given.Error($"unknown buffer {name}. There are main, system, events, crash and radio"),
    };

    private Regex Compile(string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.NonBacktracking);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw _given.Error($"bad regular expression: {exception.Message}");
        }
    }
}
