using System.Text;
using System.Text.RegularExpressions;

namespace AndroidActors.Hosting.Shell.Text;

/// <summary>Rewrites POSIX basic and extended regular expressions in .NET's syntax.</summary>
internal static partial class PosixRegex
{
    /// <exception cref="FormatException">The pattern is malformed.</exception>
    public static string Translate(string pattern, bool extended)
    {
        var result = new StringBuilder();
        var (atStart, atom, repeated) = (true, -1, false);
        var groups = new Stack<int>();
        for (var at = 0; at < pattern.Length;)
        {
            var escaped = pattern[at] == '\\';
            if (escaped && ++at == pattern.Length)
                throw new FormatException("trailing backslash");
            var c = pattern[at++];
            // The two dialects differ in which of these need a backslash to be operators.
            var isOperator = "(){|+?".Contains(c) ? escaped != extended : !escaped;
            var count = isOperator && c == '{' ? Interval().Match(pattern, at) : Match.Empty;
            if (isOperator && atom >= 0 && (c is '*' or '+' or '?' || count.Success))
            {
                // .NET would read a second quantifier as "lazy", or refuse it.
                if (repeated)
                    result.Insert(atom, "(?:").Append(')');
                result.Append(count.Success ? $"{{0{count.Groups[1].Value}}}" : c);
                (at, repeated) = (at + count.Length, true);
                continue;
            }
            var start = result.Length;
            var piece = !isOperator ? (escaped ? Escaped(c) : Regex.Escape($"{c}")) : c switch
            {
                '[' => Bracket(pattern, ref at),
                '^' when extended || atStart => "^",
                '$' when extended || pattern.AsSpan(at) is [] or ['\\', ')' or '|', ..] => "$",
                '.' or '(' or '|' => $"{c}",
                ')' => groups.TryPop(out start) ? ")" : throw new FormatException("parentheses not balanced"),
                _ => Regex.Escape($"{c}"),
            };
            if (piece == "(")
                groups.Push(start);
            result.Append(piece);
            (atStart, atom, repeated) = (piece is "(" or "|", piece is "(" or "|" or "^" ? -1 : start, false);
        }
        return groups.Count == 0 ? result.ToString() : throw new FormatException("parentheses not balanced");
    }

    private static string Escaped(char c) => c switch
    {
        '<' => @"\b(?=\w)",
        '>' => @"\b(?<=\w)",
        'w' or 'W' or 's' or 'S' or 'b' or 'B' or (>= '1' and <= '9') => $@"(?:\{c})",
        _ => Regex.Escape($"{c}"),
    };

    /// <summary>Inside brackets a backslash is an ordinary character, and so is a <c>]</c> that comes first.</summary>
    private static string Bracket(string pattern, ref int at)
    {
        var set = Set().Match(pattern, at);
        if (!set.Success)
            throw new FormatException("brackets ([ ]) not balanced");
        at += set.Length;
        var members = set.Groups["member"].Captures.Select(member => member.Value switch
        {
            ['[', ':', .. var name, ':', ']'] => Class(name),
            var range => $@"\u{(int)range[0]:x4}-\u{(int)range[^1]:x4}",
        });
        return $"[{set.Groups["not"].Value}{string.Concat(members)}]";
    }

    private static string Class(string name) => name switch
    {
        "alpha" => @"\p{L}",
        "digit" => "0-9",
        "alnum" => @"\p{L}0-9",
        "upper" => @"\p{Lu}",
        "lower" => @"\p{Ll}",
        "space" => @"\s",
        "blank" => @" \t",
        "xdigit" => "0-9A-Fa-f",
        "punct" => @"!-/:-@\[-`{-~",
        "cntrl" => @"\p{Cc}",
        "print" => @" -~\u00a0-\uffff",
        "graph" => @"!-~\u00a1-\uffff",
        _ => throw new FormatException("invalid character class"),
    };

    [GeneratedRegex(@"\G([0-9]+(?:,[0-9]*)?|,[0-9]+)\\?\}")]
    private static partial Regex Interval();

    [GeneratedRegex(@"\G(?>(?<not>\^?)(?<member>\](?:-[^\]])?)?(?<member>\[:[a-z]+:\]|[^\]](?:-[^\]])?)*)\]")]
    private static partial Regex Set();
}
