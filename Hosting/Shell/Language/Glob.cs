using System.Text;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>The shell's patterns: <c>*</c>, <c>?</c> and <c>[...]</c>. A backslash makes the next character literal.</summary>
internal static class Glob
{
    public static string Escape(string text) => new StringBuilder(text)
        .Replace("\\", "\\\\").Replace("*", "\\*").Replace("?", "\\?").Replace("[", "\\[").Replace("]", "\\]").ToString();

    public static bool Matches(string pattern, ReadOnlySpan<char> text, CancellationToken cancellation)
    {
        // Only the latest star ever needs another try.
        var (at, read, afterStar, starRead) = (0, 0, -1, 0);
        while (read < text.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            if (at < pattern.Length && pattern[at] == '*')
                (afterStar, starRead) = (++at, read);
            else if (at < pattern.Length && Step(pattern.AsSpan(at), text[read]) is > 0 and var length)
                (at, read) = (at + length, read + 1);
            else if (afterStar >= 0)
                (at, read) = (afterStar, ++starRead);
            else
                return false;
        }
        return !pattern.AsSpan(at).ContainsAnyExcept('*');
    }

    /// <summary>The device's files that a pattern names, in order.</summary>
    public static List<string> Expand(string pattern, IShellFiles files, CancellationToken cancellation)
    {
        List<string> paths = [pattern.StartsWith('/') ? "/" : ""];
        foreach (var segment in pattern.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            var room = Limits.ValueLength;
            var found = from path in paths
                        from name in segment is "." or ".." ? [segment] : files.List(path == "" ? "." : path).ToArray()
                        where (name[0] != '.' || segment[0] == '.') && Matches(segment, name, cancellation)
                        select path is "" or "/" ? path + name : $"{path}/{name}";
            paths = [.. found.TakeWhile(path => (room -= path.Length) >= 0).Order(StringComparer.Ordinal)];
            if (room < 0)
                throw new ScriptError($"{pattern}: the matching paths are longer than {Limits.ValueLength} characters");
        }
        return pattern.EndsWith('/')
            ? [.. paths.Where(path => files.Stat(path)?.IsDirectory == true).Select(path => path + "/")]
            : paths;
    }

    /// <summary>The length of the pattern's first element if it takes the character, else 0.</summary>
    private static int Step(ReadOnlySpan<char> pattern, char c)
    {
        if (pattern is ['\\', var literal, ..])
            return literal == c ? 2 : 0;
        if (pattern[0] == '[')
        {
            var inverted = pattern is [_, '!' or '^', ..];
            var (start, found) = (inverted ? 2 : 1, false);
            for (var at = start; at < pattern.Length; at++)
            {
                if (pattern[at] == ']' && at > start)
                    return found != inverted ? at + 1 : 0;
                var first = pattern[at..] is ['\\', _, ..] ? pattern[++at] : pattern[at];
                var last = pattern[at..] is [_, '-', not ']', ..] ? pattern[at += 2] : first;
                found |= first <= c && c <= last;
            }
        }
        return pattern[0] == '?' || pattern[0] == c ? 1 : 0;
    }
}
