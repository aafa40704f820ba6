namespace AndroidActors.Actors.Packages.Parsing.Gradle;

internal enum TokenKind { Word, Number, Text, Template, Symbol }

/// <summary>A piece of a script. A string holds what stands between its quotes; in a template, <c>$</c> inserts values.</summary>
internal readonly record struct Token(TokenKind Kind, string Text)
{
    public bool IsString => Kind is TokenKind.Text or TokenKind.Template;

    /// <summary>The word or symbol, so that patterns never match the content of a string.</summary>
    public string? Code => IsString ? null : Text;

    /// <summary>1 for an opening bracket and -1 for a closing one.</summary>
    public int Nesting => Code switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
}

/// <summary>Splits Groovy and Kotlin scripts into tokens. It accepts anything: what it misreads is merely not literal.</summary>
internal static class GradleLexer
{
    public static List<Token> Read(string script)
    {
        var tokens = new List<Token>();
        for (var rest = script.ReplaceLineEndings("\n").AsSpan(); !rest.IsEmpty;)
        {
            var (kind, length, quote) = Next(rest);
            if (kind is not null)
                tokens.Add(new Token(kind.Value, rest[quote..(length - quote)].ToString()));
            rest = rest[length..];
        }

        return tokens;
    }

    /// <summary>Cuts at each separator that is outside all brackets.</summary>
    public static List<Token[]> Split(ReadOnlySpan<Token> tokens, string separator)
    {
        var parts = new List<Token[]>();
        var (start, depth) = (0, 0);
        for (var i = 0; i < tokens.Length; i++)
        {
            depth += tokens[i].Nesting;
            if (depth != 0 || tokens[i].Code != separator)
                continue;
            parts.Add(tokens[start..i].ToArray());
            start = i + 1;
        }

        parts.Add(tokens[start..].ToArray());
        return parts;
    }

    /// <summary>The index of the bracket that closes the first token, or -1.</summary>
    public static int Closing(ReadOnlySpan<Token> tokens)
    {
        for (int i = 0, depth = 0; i < tokens.Length; i++)
        {
            if ((depth += tokens[i].Nesting) == 0)
                return i;
        }

        return -1;
    }

    private static (TokenKind? Kind, int Length, int Quote) Next(ReadOnlySpan<char> rest) => rest switch
    {
        ['/', '/', ..] => (null, rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length, 0),
        ['/', '*', ..] => (null, rest[2..].IndexOf("*/") is >= 0 and var end ? end + 4 : rest.Length, 0),
        ['"', '"', '"', ..] or ['\'', '\'', '\'', ..] when rest[3..].IndexOf(rest[..3]) is >= 0 and var end =>
            (KindOf(rest[0]), end + 6, 3),
        ['"' or '\'', ..] => QuotedLength(rest) is var length && length > 1 && rest[length - 1] == rest[0]
            ? (KindOf(rest[0]), length, 1)
            : (TokenKind.Symbol, length, 0),
        ['\n', ..] => (TokenKind.Symbol, 1, 0),
        [' ' or '\t', ..] => (null, 1, 0),
        ['+' or '=' or '!' or '<' or '>', '=', ..] or ['?', ':' or '.', ..] or ['!', '!', ..] or ['-', '>', ..] =>
            (TokenKind.Symbol, 2, 0),
        [>= '0' and <= '9', ..] => (TokenKind.Number, WordLength(rest), 0),
        _ => WordLength(rest) is > 0 and var length ? (TokenKind.Word, length, 0) : (TokenKind.Symbol, 1, 0),
    };

    private static TokenKind KindOf(char quote) => quote == '"' ? TokenKind.Template : TokenKind.Text;

    private static int WordLength(ReadOnlySpan<char> rest)
    {
        var length = 0;
        while (length < rest.Length && (char.IsLetterOrDigit(rest[length]) || rest[length] == '_'))
            length++;
        return length;
    }

    /// <summary>Quotes inside <c>${}</c> do not end a string. The line does, so a stray quote spoils one line at most.</summary>
    private static int QuotedLength(ReadOnlySpan<char> rest)
    {
        var (at, depth) = (1, 0);
        for (; at < rest.Length && rest[at] != '\n'; at++)
        {
            if (rest[at] == '\\')
                at++;
            else if (rest[at] == rest[0] && depth == 0)
                return at + 1;
            else if (rest[at] == '{' && rest[0] == '"' && (depth > 0 || rest[at - 1] == '$'))
                depth++;
            else if (rest[at] == '}' && depth > 0)
                depth--;
        }

        return Math.Min(at, rest.Length);
    }
}
