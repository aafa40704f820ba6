using System.Globalization;
using System.Text.RegularExpressions;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary><c>$((...))</c>: C's operators on 32-bit integers that wrap, as in Android's shell.</summary>
internal sealed partial class Arithmetic
{
    private static readonly ImmutableArray<string[]> LoosestFirst =
        [["||"], ["&&"], ["|"], ["^"], ["&"], ["==", "!="], ["<", "<=", ">", ">="], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

    private readonly string _text;
    private readonly string[] _tokens;
    private readonly ShellState _state;
    private int _at;
    private int _depth;

    private Arithmetic(string text, ShellState state) =>
        (_text, _state, _tokens) = (text.Trim(), state, [.. Token().Matches(text).Select(token => token.Value)]);

    public static int Evaluate(string text, ShellState state)
    {
        var reader = new Arithmetic(text, state);
        var value = reader._tokens.Length == 0 ? 0 : reader.Expression(live: true);
        return reader.Peek() == "" ? value : throw reader.Unexpected();
    }

    // "live" is false in a branch that is only parsed: it must not assign, nor fail on a division by zero.
    private int Expression(bool live) => Nested(() =>
    {
        if (Scanner.IsName(Peek()) && Peek(1) is [.., '='] and not ("==" or "!=" or "<=" or ">="))
        {
            var (name, symbol) = (Next(), Next()[..^1]);
            var operand = Expression(live);
            return Assign(name, symbol == "" ? operand : Apply(symbol, Variable(name), operand, live), live);
        }
        var condition = Binary(0, live);
        if (!Take("?"))
            return condition;
        var whenTrue = Expression(live && condition != 0);
        var whenFalse = Take(":") ? Expression(live && condition == 0) : throw Unexpected();
        return condition != 0 ? whenTrue : whenFalse;
    });

    private int Binary(int loosest, bool live)
    {
        var left = Nested(() => Unary(live));
        while (LevelOf(Peek()) is var level && level >= loosest)
        {
            var symbol = Next();
            var decided = (symbol == "&&" && left == 0) || (symbol == "||" && left != 0);
            left = Apply(symbol, left, Nested(() => Binary(level + 1, live && !decided)), live);
        }
        return left;
    }

    private static int LevelOf(string symbol) => Array.FindIndex([.. LoosestFirst], level => level.Contains(symbol));

    private int Unary(bool live)
    {
        if (Take("("))
        {
            var inner = Expression(live);
            return Take(")") ? inner : throw Unexpected();
        }
        if (Peek() is "++" or "--" && Scanner.IsName(Peek(1)))
        {
            var (step, name) = (Next() == "++" ? 1 : -1, Next());
            return Assign(name, Variable(name) + step, live);
        }
        if (Peek() is "+" or "-" or "!" or "~")
        {
            var (symbol, operand) = (Next(), Nested(() => Unary(live)));
            return symbol switch { "-" => -operand, "!" => operand == 0 ? 1 : 0, "~" => ~operand, _ => operand };
        }
        if (!Scanner.IsName(Peek()))
            return Peek() is [>= '0' and <= '9', ..] ? Number(Next()) : throw Unexpected();
        var variable = Next();
        var value = Variable(variable);
        if (Peek() is "++" or "--")
            Assign(variable, value + (Next() == "++" ? 1 : -1), live);
        return value;
    }

    private int Apply(string symbol, int left, int right, bool live) => symbol switch
    {
        "/" or "%" when right == 0 => live ? throw Error("zero divisor") : 0,
        "/" => (int)((long)left / right),
        "%" => (int)((long)left % right),
        "*" => left * right,
        "+" => left + right,
        "-" => left - right,
        "<<" => left << right,
        ">>" => left >> right,
        "&" => left & right,
        "^" => left ^ right,
        "|" => left | right,
        _ => Holds(symbol, left, right) ? 1 : 0,
    };

    private static bool Holds(string symbol, int left, int right) => symbol switch
    {
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        ">=" => left >= right,
        "==" => left == right,
        "!=" => left != right,
        "&&" => left != 0 && right != 0,
        _ => left != 0 || right != 0,
    };

    private int Variable(string name) => _state[name]?.Trim() is [_, ..] value ? Number(value) : 0;

    private int Assign(string name, int value, bool live)
    {
        if (live)
            _state[name] = value.ToString(CultureInfo.InvariantCulture);
        return value;
    }

    private int Number(string text) =>
        (text is ['0', 'x' or 'X', .. var hex]
            ? long.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value)
            : long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out value))
        ? (int)value
        : throw Error($"bad number '{text}'");

    private int Nested(Func<int> read)
    {
        if (++_depth > 4 * Limits.Nesting)
            throw Error("nested too deep");
        var value = read();
        _depth--;
        return value;
    }

    private string Peek(int ahead = 0) => _at + ahead < _tokens.Length ? _tokens[_at + ahead] : "";

    private string Next() => _tokens[_at++];

    private bool Take(string symbol) => Peek() == symbol && Next() == symbol;

    private ScriptError Unexpected() => Error(Peek() == "" ? "unexpected end of expression" : $"unexpected '{Peek()}'");

    private ScriptError Error(string cause) => new($"{_text}: {cause}");

    [GeneratedRegex(@"\w+|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S")]
    private static partial Regex Token();
}
