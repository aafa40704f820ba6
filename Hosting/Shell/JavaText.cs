using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell;

/// <summary>Reads values as Java does, and fails in the words that <c>am</c> prints.</summary>
internal static partial class JavaText
{
    /// <summary>Android adds a stack trace, which would be made up here.</summary>
    public static ShellException Failure(string message, string exception = "java.lang.IllegalArgumentException") =>
        new($"Exception occurred while executing:\n{exception}: {message}", 255);

    /// <summary>Decimal, hex after <c>0x</c> or <c>#</c>, or octal after <c>0</c>. It must fit a signed int.</summary>
    public static int DecodeInt(string text)
    {
        var unsigned = text is ['-' or '+', .. var rest] ? rest : text;
        var (radix, digits) = unsigned switch
        {
            ['0', 'x' or 'X', .. var hex] => (16, hex),
            ['#', .. var hex] => (16, hex),
            ['0', _, ..] => (8, unsigned[1..]),
            _ => (10, unsigned),
        };
        var value = 0L;
        foreach (var c in digits)
        {
            var digit = "0123456789abcdef".IndexOf(char.ToLowerInvariant(c), 0, radix);
            value = digit >= 0 && value <= int.MaxValue ? (value * radix) + digit : throw BadNumber(digits);
        }
        value = text.StartsWith('-') ? -value : value;
        return digits != "" && value is >= int.MinValue and <= int.MaxValue ? (int)value : throw BadNumber(digits);
    }

    public static T Integer<T>(string text) where T : struct, IBinaryInteger<T> =>
        T.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw BadNumber(text);

    public static T Real<T>(string text) where T : struct, IFloatingPoint<T> =>
        T.TryParse(RealSuffix().Replace(text, ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw BadNumber(text);

    /// <summary>Splits at commas. Java drops empty items at the end, and Android leaves the backslash of <c>\,</c> in.</summary>
    public static string[] Items(string text) =>
        text == "" ? [""] : [.. Comma().Split(text).Reverse().SkipWhile(item => item == "").Reverse()];

    private static ShellException BadNumber(string text) =>
        Failure($"For input string: \"{text}\"", "java.lang.NumberFormatException");

    [GeneratedRegex(@"(?<=[0-9.])[fFdD]\s*$")]
    private static partial Regex RealSuffix();

    [GeneratedRegex(@"(?<!\\),")]
    private static partial Regex Comma();
}
