using System.Globalization;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>
/// <c>test</c>, <c>[</c> and <c>[[</c>. The last joins with <c>&amp;&amp;</c> and <c>||</c>, and compares with patterns.
/// </summary>
internal sealed class TestExpression(
    string name, IReadOnlyList<Operand> words, IShellFiles? files, CancellationToken cancellation)
{
    private readonly (string And, string Or) _joins = name == "[[" ? ("&&", "||") : ("-a", "-o");
    private int _at;

    /// <summary>0 if the expression holds, else 1.</summary>
    /// <exception cref="ShellException">It is malformed: exit code 2.</exception>
    public int Evaluate()
    {
        var holds = words.Count > 0 && Any(depth: 0);
        return Peek() is { } extra ? throw Error($"{extra}: unexpected operator/operand") : holds ? 0 : 1;
    }

    private bool Any(int depth)
    {
        var holds = All(depth);
        while (Take(_joins.Or))
            holds |= All(depth);
        return holds;
    }

    private bool All(int depth)
    {
        var holds = Primary(depth);
        while (Take(_joins.And))
            holds &= Primary(depth);
        return holds;
    }

    private bool Primary(int depth)
    {
        if (depth > Limits.Nesting)
            throw Error("nested too deep");
        if (Peek(2) is not null
            && Peek(1) is "=" or "==" or "!=" or "<" or ">" or "-eq" or "-ne" or "-lt" or "-le" or "-gt" or "-ge")
            return Compare(words[_at++].Text, words[_at++].Text, words[_at++]);
        var word = Peek() ?? throw Error("argument expected");
        _at++;
        // A last word is a string, whatever it looks like.
        if (Peek() is null)
            return word != "";
        if (word == "!")
            return !Primary(depth + 1);
        if (word == "(")
            return Any(depth + 1) is var holds && Take(")") ? holds : throw Error("missing )");
        return word is "-n" or "-z" or "-e" or "-f" or "-d" or "-s" ? Check(word, words[_at++].Text) : word != "";
    }

    private bool Compare(string left, string symbol, Operand right) => symbol switch
    {
        "=" or "==" or "!=" =>
            (name == "[[" ? Glob.Matches(right.Pattern, left, cancellation) : left == right.Text) != (symbol == "!="),
        "<" => string.CompareOrdinal(left, right.Text) < 0,
        ">" => string.CompareOrdinal(left, right.Text) > 0,
        "-eq" => Number(left) == Number(right.Text),
        "-ne" => Number(left) != Number(right.Text),
        "-lt" => Number(left) < Number(right.Text),
        "-le" => Number(left) <= Number(right.Text),
        "-gt" => Number(left) > Number(right.Text),
        _ => Number(left) >= Number(right.Text),
    };

    private bool Check(string symbol, string operand) => symbol switch
    {
        "-n" => operand != "",
        "-z" => operand == "",
        "-e" => operand == ShellFiles.Null || files?.Stat(operand) is not null,
        "-f" => files?.Stat(operand) is { IsDirectory: false },
        "-d" => files?.Stat(operand) is { IsDirectory: true },
        _ => files?.Stat(operand) is { Length: > 0 },
    };

    // Android's shell reads an empty operand as 0.
    private long Number(string text) => string.IsNullOrWhiteSpace(text) ? 0
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value
        : throw Error($"{text}: bad number");

    private string? Peek(int ahead = 0) => _at + ahead < words.Count ? words[_at + ahead].Text : null;

    private bool Take(string symbol)
    {
        var found = Peek() == symbol;
        _at += found ? 1 : 0;
        return found;
    }

    private ShellException Error(string cause) => new($"{ScriptError.Prefix}{name}: {cause}", 2);
}
