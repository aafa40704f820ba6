using System.Buffers;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>A position in a script, shared by the parsers of commands and of words.</summary>
internal sealed class Scanner(string text, int depth)
{
    private static readonly SearchValues<char> WordEnds = SearchValues.Create(" \t\n;&|()<>");

    private static readonly SearchValues<char> NameCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");

    private int _at;

    public int Depth { get; private set; } = depth;

    public ReadOnlySpan<char> Rest => text.AsSpan(_at);

    public bool AtEnd => _at == text.Length;

    public bool AtWord => !AtEnd && !WordEnds.Contains(text[_at]);

    /// <summary>The raw text of the word that starts here, which is how reserved words are recognised.</summary>
    public ReadOnlySpan<char> RawWord => Rest.IndexOfAny(WordEnds) is >= 0 and var end ? Rest[..end] : Rest;

    /// <summary>The length of the variable name that the text starts with.</summary>
    public static int NameLength(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '9', ..] ? 0 : text.IndexOfAnyExcept(NameCharacters) is >= 0 and var end ? end : text.Length;

    public static bool IsName(ReadOnlySpan<char> text) => !text.IsEmpty && NameLength(text) == text.Length;

    public static ScriptError Unsupported(string what) => new($"syntax error: {what} not supported");

    public static ScriptError Unclosed(string what) => new($"syntax error: unmatched '{what}'", isIncomplete: true);

    public char Next() => text[_at++];

    public string Next(int count) => text[_at..(_at += count)];

    public bool At(string symbol) => Rest.StartsWith(symbol);

    public bool Take(string symbol)
    {
        var found = At(symbol);
        _at += found ? symbol.Length : 0;
        return found;
    }

    public bool TakeKeyword(string keyword)
    {
        SkipBlanks();
        return RawWord.SequenceEqual(keyword) && Take(keyword);
    }

    /// <summary>Skips spaces, line continuations and a comment.</summary>
    public void SkipBlanks()
    {
        while (Take(" ") || Take("\t") || TakeContinuation())
            continue;
        if (At("#"))
            _at += Rest.IndexOf('\n') is >= 0 and var end ? end : Rest.Length;
    }

    public void SkipLines()
    {
        do
            SkipBlanks();
        while (Take("\n"));
    }

    public bool TakeContinuation() => Rest is "\\" or "\\\n"
        ? throw new ScriptError("syntax error: the text ends in a backslash", isIncomplete: true)
        : Take("\\\n");

    public T Nested<T>(Func<T> parse)
    {
        if (++Depth > Limits.Nesting)
            throw new ScriptError($"syntax error: nested more than {Limits.Nesting} deep");
        var result = parse();
        Depth--;
        return result;
    }

    /// <summary>The error for whatever stands here. At the end of the text, it names the construct that is still open.</summary>
    public ScriptError Unexpected(string? open = null) =>
        !AtEnd ? new($"syntax error: unexpected '{(AtWord ? RawWord.ToString() : At("\n") ? "newline" : Rest[..1].ToString())}'")
        : open is null ? new("syntax error: unexpected end of text")
        : Unclosed(open);
}
