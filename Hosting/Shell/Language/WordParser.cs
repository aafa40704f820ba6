using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Reads words: quotes, backslashes, and everything that starts with a dollar or a backtick.</summary>
internal sealed class WordParser(Scanner scanner)
{
    private static readonly ImmutableArray<string> Operators = [":-", ":=", ":+", ":?", "-", "=", "+", "?", "##", "#", "%%", "%"];

    /// <summary>The word that starts here. It is empty if none does.</summary>
    public Word Read() => ReadWhile(() => scanner.AtWord, quoted: false);

    /// <summary>The text after <c>((</c>, up to and including its <c>))</c>.</summary>
    public Word ReadArithmetic()
    {
        var open = 0;
        var word = ReadWhile(() => !scanner.AtEnd && (open += scanner.At("(") ? 1 : scanner.At(")") ? -1 : 0) >= 0, quoted: true);
        return scanner.Take("))") ? word : throw scanner.Unexpected("((");
    }

    private Word ReadWhile(Func<bool> goesOn, bool quoted)
    {
        var parts = ImmutableArray.CreateBuilder<WordPart>();
        var plain = new StringBuilder();
        while (goesOn())
        {
            if (scanner.TakeContinuation())
                continue;
            if (ReadSpecial(quoted) is not { } special)
            {
                plain.Append(scanner.Next());
                continue;
            }
            EndPlain();
            parts.AddRange(special);
        }
        EndPlain();
        return new(parts.ToImmutable());

        void EndPlain()
        {
            if (plain.Length > 0)
                parts.Add(new Literal(plain.ToString(), quoted));
            plain.Clear();
        }
    }

    private WordPart[]? ReadSpecial(bool quoted)
    {
        // Between double quotes, a backslash escapes only what is special there.
        if (scanner.Rest is ['\\', var escaped, ..] && (!quoted || escaped is '$' or '`' or '"' or '\\'))
            return [new Literal(scanner.Next(2)[1..], Quoted: true)];
        if (!quoted && scanner.Take("'"))
        {
            var length = scanner.Rest.IndexOf('\'');
            return length < 0 ? throw Scanner.Unclosed("'") : [new Literal(scanner.Next(length + 1)[..^1], Quoted: true)];
        }
        if (scanner.Take("\""))
        {
            var inner = ReadUpTo("\"", "\"", quoted: true).Parts;
            return inner.IsEmpty ? [new Literal("", Quoted: true)] : [.. inner];
        }
        if (scanner.Take("`"))
            return [new Substitution(scanner.Nested(() => ReadBackticks(quoted)), quoted)];
        return scanner.At("$") ? [scanner.Nested(() => ReadDollar(quoted))] : null;
    }

    private Word ReadUpTo(string open, string close, bool quoted)
    {
        var word = ReadWhile(() => !scanner.AtEnd && !scanner.At(close), quoted);
        return scanner.Take(close) ? word : throw Scanner.Unclosed(open);
    }

    private WordPart ReadDollar(bool quoted)
    {
        if (scanner.Take("$(("))
            return new ArithmeticPart(ReadArithmetic(), quoted);
        if (scanner.Take("$("))
        {
            var body = new Parser(scanner).ReadList();
            return scanner.Take(")") ? new Substitution(body, quoted) : throw scanner.Unexpected("$(");
        }
        if (scanner.Take("${"))
            return ReadBraces(quoted);
        if (!quoted && scanner.At("$'"))
            throw Scanner.Unsupported("$'...' is");
        scanner.Next();
        return ReadName() is { } name ? new Parameter(name, "", new([]), quoted) : new Literal("$", quoted);
    }

    private Parameter ReadBraces(bool quoted)
    {
        var isLength = !scanner.At("#}") && scanner.Take("#");
        var name = ReadName();
        if (name is not null && scanner.Take("}"))
            return new(name, isLength ? "length" : "", new([]), quoted);
        if (name is null || isLength || Operators.FirstOrDefault(scanner.Take) is not { } symbol)
            throw scanner.AtEnd ? Scanner.Unclosed("${") : Scanner.Unsupported("this form of ${...} is");
        // A pattern keeps its wildcards even where the whole expansion is quoted.
        return new(name, symbol, ReadUpTo("${", "}", quoted && symbol[0] is not ('#' or '%')), quoted);
    }

    private string? ReadName() => scanner.Rest switch
    {
        ['$' or '!', ..] => throw Scanner.Unsupported($"${scanner.Next()} is"),
        ['?' or '#' or '@' or '*' or (>= '0' and <= '9'), ..] => scanner.Next(1),
        _ => Scanner.NameLength(scanner.Rest) is > 0 and var length ? scanner.Next(length) : null,
    };

    private Sequence ReadBackticks(bool quoted)
    {
        var body = new StringBuilder();
        while (!scanner.Take("`"))
        {
            if (scanner.AtEnd)
                throw Scanner.Unclosed("`");
            if (scanner.Rest is ['\\', '$' or '`' or '\\', ..] || (quoted && scanner.At("\\\"")))
                scanner.Next();
            body.Append(scanner.Next());
        }
        try
        {
            return new Parser(new(body.ToString(), scanner.Depth)).ReadAll();
        }
        catch (ScriptError error) when (error.IsIncomplete)
        {
            // The backticks are closed, so no further line can mend what is inside them.
            throw new ScriptError(error.Message[ScriptError.Prefix.Length..]);
        }
    }
}
