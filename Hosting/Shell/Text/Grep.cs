using System.Text;
using System.Text.RegularExpressions;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Text;

/// <summary><c>grep</c>. It exits with 0 if a line was selected, 1 if none was, and 2 on an error.</summary>
internal sealed class Grep
{
    public const string Usage = """
        grep [-EFivwxcqolnhHs] [-m MAX] [-A N] [-B N] [-C N] [-e PATTERN]... [PATTERN] [FILE]...
          -E extended regex   -F fixed text   -i ignore case   -v invert   -w whole words   -x whole lines
          -c count   -q exit code only   -o matches only   -l file names only   -n line numbers
          -h, -H without or with file names   -s no errors about files   -m stop after MAX lines
          -A, -B, -C lines of context after, before, or both
        """;

    private static readonly TimeSpan LineTimeout = TimeSpan.FromSeconds(5);

    private readonly CommandContext _context;
    private readonly Options _options;
    private readonly ImmutableArray<Regex> _patterns;
    private readonly int _before;
    private readonly int _after;
    private readonly int _most;
    private readonly bool _showsLines;
    private bool _selectedAny;
    private bool _printedAny;

    private Grep(CommandContext context)
    {
        _context = context;
        _options = new("grep", context.Arguments, "EFivwxcqolnhHsam:A:B:C:e:", exitCode: 2);
        List<string> patterns = [.. _options.Values('e')];
        if (patterns.Count == 0)
        {
            patterns.Add(_options.Operands.FirstOrDefault() ?? throw _options.Error("no REGEX"));
            _options.Operands.RemoveAt(0);
        }
        _patterns = [.. patterns.SelectMany(pattern => pattern.Split('\n')).Select(Compile)];
        _showsLines = !"cql".Any(_options.Has);
        (_before, _after) = _showsLines && !_options.Has('o') ? (Context('B'), Context('A')) : (0, 0);
        _most = Math.Min(_options.Count('m') ?? int.MaxValue, "ql".Any(_options.Has) ? 1 : int.MaxValue);

        int Context(char side) => _options.Count(side) ?? _options.Count('C') ?? 0;
    }

    public static async Task<int> RunAsync(CommandContext context, IShellFiles? files)
    {
        var grep = new Grep(context);
        try
        {
            var allOpened = await Inputs.ForEachAsync("grep", context, grep._options, files, grep.SearchAsync);
            return grep._selectedAny && (allOpened || grep._options.Has('q')) ? 0 : allOpened ? 1 : 2;
        }
        catch (RegexMatchTimeoutException)
        {
            throw grep._options.Error($"the pattern takes more than {LineTimeout.TotalSeconds} s on one line");
        }
    }

    private Regex Compile(string pattern)
    {
        try
        {
            var text = _options.Has('F') ? Regex.Escape(pattern) : PosixRegex.Translate(pattern, _options.Has('E'));
            text = _options.Has('x') ? $"^(?:{text})$" : _options.Has('w') ? $@"(?<!\w)(?:{text})(?!\w)" : text;
            return new(text, _options.Has('i') ? RegexOptions.IgnoreCase : RegexOptions.None, LineTimeout);
        }
        catch (Exception error) when (error is FormatException or RegexParseException)
        {
            throw _options.Error($"bad regex '{pattern}': {(error as RegexParseException)?.Error.ToString() ?? error.Message}");
        }
    }

    private async Task SearchAsync(string path, Stream input)
    {
        var name = path == "-" ? "(standard input)" : path;
        var label = _options.Has('H') || (_options.Operands.Count > 1 && !_options.Has('h')) ? name : null;
        var earlier = new Queue<byte[]>();
        var (selected, number, lastPrinted, owed) = (0, 0L, -1L, 0);
        await using var lines = Inputs.LinesAsync(input, _context.Cancellation).GetAsyncEnumerator();
        while ((selected < _most || owed > 0) && await lines.MoveNextAsync())
        {
            number++;
            var line = lines.Current is [.. var content, (byte)'\n'] ? content : lines.Current;
            var text = Encoding.UTF8.GetString(line);
            if (selected < _most && _patterns.Any(pattern => pattern.IsMatch(text)) != _options.Has('v'))
            {
                (selected, owed, _selectedAny) = (selected + 1, _after, true);
                while (earlier.TryDequeue(out var held))
                    await PrintAsync(held, number - earlier.Count - 1, '-');
                foreach (var shown in !_showsLines ? [] : _options.Has('o') ? Parts(text) : [line])
                    await PrintAsync(shown, number, ':');
            }
            else if (owed > 0)
            {
                owed--;
                await PrintAsync(line, number, '-');
            }
            else if (_before > 0)
            {
                earlier.Enqueue(line);
                if (earlier.Count > _before)
                    earlier.Dequeue();
            }
        }
        if (!_options.Has('q') && (_options.Has('l') ? selected > 0 : _options.Has('c')))
            await _context.Out.WriteLineAsync(_options.Has('l') ? name : label is null ? $"{selected}" : $"{label}:{selected}");

        ValueTask PrintAsync(byte[] bytes, long at, char mark)
        {
            var gap = _printedAny && (_before > 0 || _after > 0) && at != lastPrinted + 1 ? "--\n" : "";
            var prefix = $"{gap}{(label is null ? "" : label + mark)}{(_options.Has('n') ? $"{at}{mark}" : "")}";
            (lastPrinted, _printedAny) = (at, true);
            return _context.Output.WriteAsync(
                (byte[])[.. Encoding.UTF8.GetBytes(prefix), .. bytes, (byte)'\n'], _context.Cancellation);
        }
    }

    /// <summary>The matches from left to right. Of several patterns, the longest match at a place wins.</summary>
    private IEnumerable<byte[]> Parts(string text)
    {
        var end = 0;
        var matches = _patterns.SelectMany(pattern => pattern.Matches(text));
        foreach (var match in matches.OrderBy(match => (match.Index, -match.Length)))
        {
            if (match.Length == 0 || match.Index < end)
                continue;
            end = match.Index + match.Length;
            yield return Encoding.UTF8.GetBytes(match.Value);
        }
    }
}
