using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Text;

/// <summary>The text tools, with toybox's flags and exit codes.</summary>
internal static partial class TextCommands
{
    public static ImmutableArray<ShellCommand> All(IShellFiles? files = null) =>
    [
        new("echo", "Print the arguments", "echo [-neE] [TEXT]...\n  -n no line feed   -e expand escapes such as \\n", EchoAsync),
        new("cat", "Copy files or the input", "cat [-u] [FILE]...", context => CatAsync(context, files)),
        new("grep", "Show the lines that match a pattern", Grep.Usage, context => Grep.RunAsync(context, files)),
        new("head", "Show the first lines", "head [-n LINES | -c BYTES] [-qv] [FILE]...",
            context => Slices.HeadAsync(context, files)),
        new("tail", "Show the last lines", "tail [-n [+]LINES | -c [+]BYTES] [FILE]...\n  + counts from the start",
            context => Slices.TailAsync(context, files)),
        new("wc", "Count lines, words and bytes", "wc [-lwmc] [FILE]...\n  -l lines   -w words   -m characters   -c bytes",
            context => CountAsync(context, files)),
    ];

    private static async Task<int> EchoAsync(CommandContext context)
    {
        // As everywhere, echo prints a flag that it does not know.
        var flags = context.Arguments.TakeWhile(word => word is ['-', _, ..] && !word.AsSpan(1).ContainsAnyExcept("neE"))
            .ToList();
        var letters = string.Concat(flags);
        var text = string.Join(' ', context.Arguments.Skip(flags.Count)) + (letters.Contains('n') ? "" : "\n");
        var expands = letters.LastIndexOf('e') > letters.LastIndexOf('E');
        // Latin-1 keeps one character for each byte, so that an escape can stand for any byte.
        var bytes = Encoding.UTF8.GetBytes(text);
        bytes = expands ? Encoding.Latin1.GetBytes(Escape().Replace(Encoding.Latin1.GetString(bytes), Unescape)) : bytes;
        await context.Output.WriteAsync(bytes, context.Cancellation);
        return 0;
    }

    private static string Unescape(Match escape) => escape.Value[1] switch
    {
        'c' => "",
        '0' => $"{(char)(Convert.ToInt32(escape.Value[1..], 8) & 0xff)}",
        'x' => $"{(char)Convert.ToInt32(escape.Value[2..], 16)}",
        var letter => $"{"\\\a\b\e\f\n\r\t\v"["\\abefnrtv".IndexOf(letter)]}",
    };

    private static async Task<int> CatAsync(CommandContext context, IShellFiles? files) =>
        await Inputs.ForEachAsync("cat", context, new("cat", context.Arguments, "u"), files, async (_, input) =>
        {
            await foreach (var chunk in Inputs.ChunksAsync(input, context.Cancellation))
                await context.Output.WriteAsync(chunk, context.Cancellation);
        }) ? 0 : 1;

    private static async Task<int> CountAsync(CommandContext context, IShellFiles? files)
    {
        const string Columns = "lwmc";
        var options = new Options("wc", context.Arguments, Columns);
        var shown = (Columns.Any(options.Has) ? Columns.Where(options.Has) : "lwc")
            .Select(flag => Columns.IndexOf(flag)).ToList();
        var width = options.Operands.Count > 1 || (options.Operands.Count == 0 && shown.Count > 1) ? 7 : 0;
        var totals = new long[Columns.Length];
        var allOpened = await Inputs.ForEachAsync("wc", context, options, files, async (path, input) =>
        {
            var counts = await CountsAsync(input, context.Cancellation);
            totals = [.. totals.Zip(counts, (total, count) => total + count)];
            await ShowAsync(counts, options.Operands.Count == 0 ? "" : $" {path}");
        });
        if (options.Operands.Count > 1)
            await ShowAsync(totals, " total");
        return allOpened ? 0 : 1;

        Task ShowAsync(long[] counts, string label) => context.Out.WriteLineAsync(string.Join(
            ' ', shown.Select(column => counts[column].ToString(CultureInfo.InvariantCulture).PadLeft(width))) + label);
    }

    private static async Task<long[]> CountsAsync(Stream input, CancellationToken cancellation)
    {
        var (lines, words, characters, bytes, inWord) = (0L, 0L, 0L, 0L, false);
        await foreach (var chunk in Inputs.ChunksAsync(input, cancellation))
        {
            bytes += chunk.Length;
            foreach (var b in chunk.Span)
            {
                var isSpace = b is (byte)' ' or (>= 9 and <= 13);
                lines += b == '\n' ? 1 : 0;
                words += isSpace || inWord ? 0 : 1;
                characters += (b & 0xc0) == 0x80 ? 0 : 1;
                inWord = !isSpace;
            }
        }
        return [lines, words, characters, bytes];
    }

    [GeneratedRegex(@"\\(?:[\\abefnrtv]|0[0-7]{0,3}|x[0-9A-Fa-f]{1,2}|c.*)", RegexOptions.Singleline)]
    private static partial Regex Escape();
}
