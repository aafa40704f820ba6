using System.Globalization;

namespace AndroidActors.Messages.App;

/// <summary>Durations as the shell writes them.</summary>
internal static class Durations
{
    public const string Form = "a duration such as 500ms, 8s, 2m, 1h or 1d, of at most 10 years";

    private static readonly ImmutableArray<(string Suffix, double Seconds)> Units =
        [("ms", 0.001), ("s", 1), ("m", 60), ("h", 3600), ("d", 86400), ("", 1)];

    /// <summary>A bare number is seconds. Null if the text is no duration.</summary>
    public static TimeSpan? Parse(string text)
    {
        var (suffix, unit) = Units.First(unit => text.EndsWith(unit.Suffix, StringComparison.Ordinal));
        return double.TryParse(
            text[..^suffix.Length], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            && number * unit is >= 0 and <= 3650 * 86400.0
            ? TimeSpan.FromTicks((long)Math.Round(number * unit * TimeSpan.TicksPerSecond))
            : null;
    }
}
