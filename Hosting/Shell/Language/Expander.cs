using System.Globalization;
using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Turns the words of one command into its arguments.</summary>
internal sealed class Expander(Executor executor, Frame frame, IShellFiles? files)
{
    private long _spent;

    /// <summary>The word as one string, as in an assignment.</summary>
    public async Task<string> TextAsync(Word word) => (await OperandAsync(word)).Text;

    /// <summary>The word as one string, and as a pattern in which its quoted parts are literal.</summary>
    public async Task<Operand> OperandAsync(Word word) => Join(await PiecesAsync(word));

    /// <summary>The words after field splitting and the expansion of file patterns.</summary>
    public async Task<ImmutableArray<string>> FieldsAsync(IEnumerable<Word> words)
    {
        var fields = ImmutableArray.CreateBuilder<string>();
        foreach (var word in words)
        {
            foreach (var field in Split(await PiecesAsync(word)))
            {
                var isPattern = files is not null
                    && field.Exists(piece => !piece.Quoted && piece.Text.AsSpan().ContainsAny("*?["));
                var (text, pattern) = Join(field);
                fields.AddRange(isPattern && Glob.Expand(pattern, files!, frame.Cancellation) is [_, ..] paths ? paths : [text]);
            }
        }
        return fields.ToImmutable();
    }

    private static Operand Join(List<Piece> pieces) => new(
        string.Concat(pieces.Select(piece => piece.Text)),
        string.Concat(pieces.Select(piece => piece.Quoted ? Glob.Escape(piece.Text) : piece.Text)));

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    private IEnumerable<List<Piece>> Split(List<Piece> pieces)
    {
        var separators = frame.State.Separators;
        List<Piece> field = [];
        var endedBySpace = false;
        foreach (var piece in pieces)
        {
            var start = 0;
            for (var at = 0; piece.Splits && at < piece.Text.Length; at++)
            {
                if (!separators.Contains(piece.Text[at]))
                    continue;
                if (at > start)
                    field.Add(piece with { Text = piece.Text[start..at] });
                start = at + 1;
                // Runs of white space are one separator; each other separator ends a field, even an empty one.
                var isSpace = char.IsWhiteSpace(piece.Text[at]);
                if (field.Count > 0 || !(isSpace || endedBySpace))
                    yield return field.Count > 0 ? field : [new("", Quoted: true, Splits: false)];
                endedBySpace = isSpace && (endedBySpace || field.Count > 0);
                field = [];
            }
            if (piece.Quoted || start < piece.Text.Length)
                field.Add(piece with { Text = piece.Text[start..] });
        }
        if (field.Count > 0)
            yield return field;
    }

    private async Task<List<Piece>> PiecesAsync(Word word)
    {
        List<Piece> pieces = [];
        foreach (var part in word.Parts)
        {
            // This shell has no positional parameters, so even "$@" gives no field.
            if (part is Parameter { Name: "@", Operator: "" })
                continue;
            if (part is Parameter parameter && UsesArgument(parameter))
            {
                pieces.Add(new("", part.Quoted, Splits: false));
                pieces.AddRange((await PiecesAsync(parameter.Argument))
                    .Select(piece => part.Quoted ? new(piece.Text, true, false) : piece with { Splits = !piece.Quoted }));
                continue;
            }
            var text = await ValueAsync(part);
            if ((_spent += text.Length) > Limits.ValueLength)
                throw new ScriptError($"a command expands to more than {Limits.ValueLength} characters");
            pieces.Add(new(text, part.Quoted, Splits: !part.Quoted && part is not Literal));
        }
        return pieces;
    }

    private async Task<string> ValueAsync(WordPart part) => part switch
    {
        Parameter parameter => await ParameterAsync(parameter),
        Substitution substitution => await CaptureAsync(substitution.Body),
        ArithmeticPart sum => Number(Arithmetic.Evaluate(await TextAsync(sum.Expression), frame.State)),
        _ => ((Literal)part).Text,
    };

    private string? Lookup(string name) => name switch
    {
        "?" => Number(frame.State.LastStatus),
        "#" => "0",
        "0" => "/system/bin/sh",
        _ => frame.State[name],
    };

    /// <summary>After a colon, an empty value counts as missing too.</summary>
    private bool IsMissing(Parameter parameter) =>
        Lookup(parameter.Name) is not { } value || (value == "" && parameter.Operator.StartsWith(':'));

    private bool UsesArgument(Parameter parameter) =>
        parameter.Operator is "-" or ":-" ? IsMissing(parameter) : parameter.Operator is "+" or ":+" && !IsMissing(parameter);

    private async Task<string> ParameterAsync(Parameter parameter)
    {
        var value = Lookup(parameter.Name) ?? "";
        return parameter.Operator.TrimStart(':') switch
        {
            "length" => Number(value.Length),
            "=" when IsMissing(parameter) => frame.State[parameter.Name] = await TextAsync(parameter.Argument),
            "?" when IsMissing(parameter) => throw new ScriptError($"{parameter.Name}: "
                + (parameter.Argument.Parts.IsEmpty ? "parameter null or not set" : await TextAsync(parameter.Argument))),
            ['#' or '%', ..] => Trim(value, parameter.Operator, (await OperandAsync(parameter.Argument)).Pattern),
            _ => value,
        };
    }

    /// <summary><c>#</c> cuts a match from the front and <c>%</c> from the back: the shortest, or doubled the longest.</summary>
    private string Trim(string value, string symbol, string pattern)
    {
        for (var i = 0; i <= value.Length; i++)
        {
            var length = symbol.Length == 1 ? i : value.Length - i;
            if (Glob.Matches(pattern, value.AsSpan(symbol[0] == '#' ? 0 : value.Length - length, length), frame.Cancellation))
                return symbol[0] == '#' ? value[length..] : value[..^length];
        }
        return value;
    }

    private async Task<string> CaptureAsync(Node body)
    {
        using var captured = new MemoryStream();
        ScriptError? overflow = null;
        var output = new OutputStream(captured, count =>
        {
            if (captured.Length + count > Limits.ValueLength)
                throw overflow = new ScriptError($"a command substitution gives more than {Limits.ValueLength} bytes");
        });
        frame.State.SubstitutionStatus = await executor.RunSubshellAsync(body, frame with { Output = output });
        // The subshell has reported the overflow; the command must not go on with part of a value.
        return overflow is null
            ? Encoding.UTF8.GetString(captured.ToArray()).TrimEnd('\n')
            : throw new StopSignal(1, endsSession: false);
    }

    private readonly record struct Piece(string Text, bool Quoted, bool Splits);
}

/// <summary>An expanded word, and the same as a <see cref="Glob"/> pattern.</summary>
internal readonly record struct Operand(string Text, string Pattern);
