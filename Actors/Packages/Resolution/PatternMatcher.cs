using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>Compares a path or a scheme-specific part with a manifest's pattern.</summary>
internal static class PatternMatcher
{
    public static bool Matches(this DataPattern pattern, string? text) => text is not null && pattern.Kind switch
    {
        PatternKind.Literal => text == pattern.Text,
        PatternKind.Prefix => text.StartsWith(pattern.Text, StringComparison.Ordinal),
        PatternKind.Suffix => text.EndsWith(pattern.Text, StringComparison.Ordinal),
        PatternKind.SimpleGlob => MatchesGlob(pattern.Text, text),
        _ => AdvancedGlob.Parse(pattern.Text).Matches(text),
    };

    /// <summary>Takes a step of the pattern at a time and never gives back what a step has consumed.</summary>
    private static bool MatchesGlob(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        while (!pattern.IsEmpty && !text.IsEmpty)
        {
            if (pattern is ".*")
                return true;
            var skips = Take(ref pattern, ".*");
            var symbol = TakeSymbol(ref pattern);
            if (skips)
            {
                // ".*" runs to the first occurrence of the next symbol, which it takes literally.
                if (!text.Contains(symbol))
                    return false;
                text = text[(text.IndexOf(symbol) + 1)..];
            }
            else if (Take(ref pattern, "*"))
            {
                text = text.TrimStart(symbol);
            }
            else
            {
                // Even an escaped dot stands for any character here.
                if (symbol != '.' && symbol != text[0])
                    return false;
                text = text[1..];
            }
        }
        return text.IsEmpty && pattern is "" or ".*";
    }

    private static bool Take(ref ReadOnlySpan<char> pattern, string prefix)
    {
        var found = pattern.StartsWith(prefix);
        pattern = found ? pattern[prefix.Length..] : pattern;
        return found;
    }

    private static char TakeSymbol(ref ReadOnlySpan<char> pattern)
    {
        Take(ref pattern, "\\");
        if (pattern.IsEmpty)
            return '\0';
        var symbol = pattern[0];
        pattern = pattern[1..];
        return symbol;
    }
}
