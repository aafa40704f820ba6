using System.Globalization;
using System.Text;

namespace AndroidActors.Actors.Packages.Parsing.Gradle;

/// <summary>Works out the expressions that need no Gradle: literals, known names, sums, products and templates.</summary>
/// <param name="lookup">The value of a dotted name: a string, a long, or null.</param>
internal sealed class GradleExpression(Func<string, object?> lookup)
{
    private const int MaxDepth = 16, MaxLength = 4096;

    /// <summary>A string or a long; null if the expression is not literal.</summary>
    public object? Evaluate(ReadOnlySpan<Token> tokens, int depth = 0)
    {
        if (depth == MaxDepth)
            return null;
        foreach (var choice in GradleLexer.Split(tokens, "?:"))
        {
            if (Sum(choice, depth) is { } value)
                return value;

            // Only an override from the environment or the command line is known to be absent.
            if (!Array.Exists(choice, token => token.Code is "getenv" or "getProperty" or "findProperty"))
                break;
        }

        return null;
    }

    public static string? TextOf(object? value) => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    public static long? NumberOf(object? value) =>
        long.TryParse(TextOf(value), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    private object? Sum(Token[] tokens, int depth)
    {
        object? sum = null;
        foreach (var term in GradleLexer.Split(tokens, "+"))
        {
            var factors = GradleLexer.Split(term, "*").ConvertAll(factor => Operand(factor, depth));
            var value = factors.Aggregate((left, right) => left is long a && right is long b ? a * b : null);
            sum = (sum, value) switch { (null, _) => value, (long a, long b) => a + b, _ => TextOf(sum) + TextOf(value) };
            if (value is null || sum is string { Length: > MaxLength })
                return null;
        }

        return sum;
    }

    private object? Operand(ReadOnlySpan<Token> tokens, int depth)
    {
        var value = Primary(ref tokens, depth);
        while (value is not null && !tokens.IsEmpty)
        {
            var (conversion, length) = tokens switch
            {
                [{ Code: "." or "?." }, var method, { Code: "(" }, { Code: ")" }, ..] => (method.Code, 4),
                [{ Code: "as" }, var type, ..] => (type.Code, 2),
                [{ Code: "!!" }, ..] => ("get", 1),
                _ => (null, 1),
            };
            value = conversion switch
            {
                "toInt" or "toInteger" or "Int" or "Integer" or "int" => NumberOf(value),
                "toString" or "String" => TextOf(value),
                "get" => value,
                _ => null,
            };
            tokens = tokens[length..];
        }

        return value;
    }

    private object? Primary(ref ReadOnlySpan<Token> tokens, int depth)
    {
        var skip = tokens switch
        {
            [{ Code: "Integer" }, { Code: "." }, { Code: "parseInt" or "valueOf" }, { Code: "(" }, ..] => 3,
            [{ Code: "release" }, { Code: "(" }, ..] => 1,
            _ => 0,
        };
        if (tokens[skip..] is [{ Code: "(" }, ..] group && GradleLexer.Closing(group) is > 0 and var end)
        {
            tokens = group[(end + 1)..];
            var inner = Evaluate(group[1..end], depth + 1);
            return skip == 0 ? inner : NumberOf(inner);
        }

        if (tokens is not [{ Kind: not TokenKind.Word } or { Code: "true" or "false" }, ..])
            return GradleNames.Read(ref tokens) is { } name ? lookup(name) : null;
        var first = tokens[0];
        tokens = tokens[1..];
        return first.Kind switch
        {
            TokenKind.Number => NumberOf(first.Text.Replace("_", "")),
            TokenKind.Word => first.Text,
            TokenKind.Symbol => null,
            _ => Expand(first, depth),
        };
    }

    private string? Expand(Token token, int depth)
    {
        var result = new StringBuilder();
        for (var rest = token.Text.AsSpan(); !rest.IsEmpty;)
        {
            var (piece, length) = rest switch
            {
                ['\\', var escaped, ..] => (escaped.ToString(), 2),
                ['$', '{', ..] when token.Kind == TokenKind.Template => rest.IndexOf('}') is > 0 and var end
                    ? (TextOf(Evaluate([.. GradleLexer.Read(rest[2..end].ToString())], depth + 1)), end + 1)
                    : (null, 0),
                ['$', var next, ..] when token.Kind == TokenKind.Template && (char.IsLetter(next) || next == '_') =>
                    Inserted(rest),
                _ => (rest[0].ToString(), 1),
            };
            if (piece is null || result.Append(piece).Length > MaxLength)
                return null;
            rest = rest[length..];
        }

        return result.ToString();
    }

    /// <summary>Groovy reads all of <c>$a.b</c> as a name and Kotlin only <c>$a</c>, so the first that is known counts.</summary>
    private (string? Text, int Length) Inserted(ReadOnlySpan<char> rest)
    {
        for (var end = 2; end <= Math.Min(rest.Length, 200); end++)
        {
            if (end < rest.Length && (char.IsLetterOrDigit(rest[end]) || rest[end] == '_'))
                continue;
            ReadOnlySpan<Token> tokens = [.. GradleLexer.Read(rest[1..end].ToString())];
            if (GradleNames.Read(ref tokens) is { } name && lookup(name) is { } value)
                return (TextOf(value), end);
            if (end == rest.Length || rest[end] != '.')
                break;
        }

        return (null, 0);
    }
}
