using System.Text;
using System.Text.RegularExpressions;

namespace AndroidActors.Messages.Content;

/// <summary>Percent-encoding by Android's rules.</summary>
internal static partial class UriCodec
{
    public static string Encode(string text) =>
        Reserved().Replace(text, run => string.Concat(Encoding.UTF8.GetBytes(run.Value).Select(b => $"%{b:X2}")));

    public static string Decode(string text) => text.Contains('%') ? Escapes().Replace(text, DecodeEscapes) : text;

    private static string DecodeEscapes(Match match)
    {
        if (match.Groups["run"].Success)
            return Encoding.UTF8.GetString(Convert.FromHexString(match.Value.Replace("%", "")));
        if (!match.Groups["bad"].Success)
            return "\uFFFD";
        // Android swallows the character that breaks an escape, and still emits the byte that it had read so far.
        return "\uFFFD" + (char)Convert.ToInt32("0" + match.Groups["digit"].Value, 16);
    }

    [GeneratedRegex(@"[^A-Za-z0-9_\-!.~'()*]+")]
    private static partial Regex Reserved();

    [GeneratedRegex("(?<run>(?:%[0-9A-Fa-f]{2})+)|%(?<digit>[0-9A-Fa-f])?(?<bad>.)?", RegexOptions.Singleline)]
    private static partial Regex Escapes();
}
