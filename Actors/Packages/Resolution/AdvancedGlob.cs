using System.Globalization;
using System.Text.RegularExpressions;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>
/// A <c>pathAdvancedPattern</c>: characters, dots and sets, each repeated as often as it can, with no way back.
/// </summary>
/// <param name="Steps">What to consume, in order.</param>
/// <param name="Problem">Why the pattern is malformed, or null. A malformed pattern matches nothing.</param>
internal sealed partial record AdvancedGlob(ImmutableArray<AdvancedGlob.Step> Steps, string? Problem)
{
    public static AdvancedGlob Parse(string pattern)
    {
        var steps = ImmutableArray.CreateBuilder<Step>();
        for (var at = 0; at < pattern.Length;)
        {
            // Android drops a closing brace that closes nothing.
            if (pattern[at] == '}')
            {
                at++;
                continue;
            }
            var step = StepSyntax().Match(pattern, at);
            if (!step.Success)
                return new([], ProblemAt(pattern, at));
            var (min, max) = Counts(step);
            if (min > max)
                return new([], $"the count in '{step.Value}' has its minimum above its maximum");
            var ranges = step.Groups["member"].Captures.Select(member => RangeOf(member.Value));
            steps.Add(new([.. ranges], Inverted: step.Groups["not"].Success || step.Groups["any"].Success, min, max));
            at += step.Length;
        }
        return new(steps.ToImmutable(), null);
    }

    public bool Matches(string text)
    {
        var at = 0;
        foreach (var step in Steps)
        {
            var start = at;
            while (at < text.Length && at - start < step.Max && step.Accepts(text[at]))
                at++;
            if (at - start < step.Min)
                return false;
        }
        return Problem is null && at == text.Length;
    }

    private static (char First, char Last) RangeOf(string member) => (member[member[0] == '\\' ? 1 : 0], member[^1]);

    private static (int Min, int Max) Counts(Match step) => step.Groups["count"].Value switch
    {
        "" => (1, 1),
        "*" => (0, int.MaxValue),
        "+" => (1, int.MaxValue),
        var count => (Bound(count[1..^1].Split(',')[0]), Bound(count[1..^1].Split(',')[^1])),
    };

    private static int Bound(string digits) => digits == "" ? int.MaxValue : int.Parse(digits, CultureInfo.InvariantCulture);

    private static string ProblemAt(string pattern, int at) => pattern[at] switch
    {
        '[' => $"the set at character {at + 1} is empty or not closed",
        '\\' => "it ends in a backslash",
        '{' => $"the count at character {at + 1} is malformed or follows nothing that it could repeat",
        var modifier => $"the '{modifier}' at character {at + 1} follows nothing that it could repeat",
    };

    [GeneratedRegex("""
        \G(?: \[ (?>(?<not>\^)?) (?>(?<member>(?:\\.|[^\\\]]) (?:-(?:\\.|[^\\\]]))?)+) \]
            | (?<any>\.) | (?<member>\\.|[^\\\[*+{]) )
        (?<count>[*+] | \{[0-9]{1,9}(?:,[0-9]{0,9})?\})?
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline)]
    private static partial Regex StepSyntax();

    internal sealed record Step(ImmutableArray<(char First, char Last)> Ranges, bool Inverted, int Min, int Max)
    {
        public bool Accepts(char c) => Ranges.Any(range => range.First <= c && c <= range.Last) != Inverted;
    }
}
