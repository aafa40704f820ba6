using System.Globalization;
using System.Text;
using AndroidActors.Actors.Packages.Parsing.Resources;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>Does to a value what the resource compiler does.</summary>
internal static class SourceValue
{
    /// <summary>An attribute keeps its spaces and quotes, and loses one level of backslashes.</summary>
    public static ResourceValue OfAttribute(string text) => Reference(text) ?? ResourceValue.Of(Unescape(text, quoting: false));

    /// <summary>In a resource, white space also collapses outside double quotes, and the quotes go.</summary>
    public static ResourceValue OfResource(string text) =>
        Reference(text) ?? ResourceValue.Of(Unescape(text.Trim(), quoting: true));

    private static ResourceValue? Reference(string written)
    {
        var text = written.Trim();
        if (text is "@null" or "@empty")
            return default(ResourceValue);
        if (text.StartsWith('?') && text.Contains("attr/", StringComparison.Ordinal))
            return ResourceValue.Unresolved(text, text);
        if (!text.StartsWith('@') || text.Split('/') is not [var type, { Length: > 0 } name])
            return null;
        type = type.TrimStart('@', '*', '+');
        if (name.StartsWith("android:", StringComparison.Ordinal))
            (type, name) = ("android:" + type, name["android:".Length..]);
        return new ResourceValue(ValueKind.Reference, $"@{type}/{name}");
    }

    private static string Unescape(string text, bool quoting)
    {
        if (!quoting && !text.Contains('\\'))
            return text;
        var result = new StringBuilder(text.Length);
        var quoted = false;
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (c == '\\')
            {
                if (++i < text.Length)
                    result.Append(Escaped(text, ref i));
            }
            else if (quoting && c == '"')
            {
                quoted = !quoted;
            }
            else if (!quoting || quoted || !char.IsWhiteSpace(c))
            {
                result.Append(c);
            }
            else if (!char.IsWhiteSpace(text[i - 1]))
            {
                result.Append(' ');
            }
        }

        return result.ToString();
    }

    private static char Escaped(string text, ref int at)
    {
        if (text[at] == 'u' && at + 4 < text.Length
            && ushort.TryParse(
                text.AsSpan(at + 1, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code))
        {
            at += 4;
            return (char)code;
        }

        return text[at] switch { 'n' => '\n', 't' => '\t', var other => other };
    }
}
