using System.Text;
using Akka.Configuration;

namespace AndroidActors.Actors.Boot;

/// <summary>Which system properties may be set, and how an init script reads them.</summary>
internal static class PropertyRules
{
    private const int MaxValueBytes = 91;

    // Android's limit on these three is the size of its property area.
    private const int MaxReadOnlyBytes = 4096;
    private const int MaxNameLength = 256;
    private const int MaxProperties = 10_000;

    /// <summary>Those that the device has before init runs.</summary>
    public static ImmutableDictionary<string, string> OfImage(Config android) =>
        android.GetConfig("properties").AsEnumerable()
            .ToImmutableDictionary(entry => entry.Key, entry => entry.Value.GetString() ?? "");

    public static bool IsPersistent(string name) => name.StartsWith("persist.", StringComparison.Ordinal);

    public static string? NameError(string name)
    {
        if (name.Length > MaxNameLength)
            return $"a name has at most {MaxNameLength} characters";
        var previous = '.';
        foreach (var c in name + ".")
        {
            if (c == '.' ? previous == '.' : !char.IsAsciiLetterOrDigit(c) && c is not ('_' or '-' or '@' or ':'))
                return "a name has letters, digits and _-@: between single dots";
            previous = c;
        }
        return null;
    }

    /// <summary>Why the property cannot take this value, or null if it can.</summary>
    public static string? Refusal(ImmutableDictionary<string, string> properties, string name, string value)
    {
        var isReadOnly = name.StartsWith("ro.", StringComparison.Ordinal);
        var limit = isReadOnly ? MaxReadOnlyBytes : MaxValueBytes;
        return NameError(name) is { } error ? error
            : isReadOnly && properties.ContainsKey(name) ? "a read-only property is set only once"
            : Encoding.UTF8.GetByteCount(value) > limit ? $"a value has at most {limit} bytes"
            : properties.Count >= MaxProperties && !properties.ContainsKey(name)
                ? $"the device has its limit of {MaxProperties} properties"
            : null;
    }

    /// <summary>
    /// Fills in <c>${name}</c> and <c>${name:-default}</c>; <c>$$</c> is a dollar sign. Null with the cause if it cannot.
    /// </summary>
    public static string? Expand(string word, ImmutableDictionary<string, string> properties, out string? error)
    {
        error = null;
        var (result, at) = (new StringBuilder(), 0);
        for (int dollar; error is null && (dollar = word.IndexOf('$', at)) >= 0 && dollar + 1 < word.Length;)
        {
            result.Append(word, at, dollar - at);
            if (word[dollar + 1] == '$')
            {
                (_, at) = (result.Append('$'), dollar + 2);
                continue;
            }
            // The old form, with no braces, takes the rest of the word as the name.
            var end = word[dollar + 1] == '{' ? word.IndexOf('}', dollar) : word.Length;
            var parts = end < 0 ? [""] : word[(dollar + (end < word.Length ? 2 : 1))..end].Split(":-", 2);
            var fallback = parts.Length > 1 ? parts[1] : "";
            var value = properties.GetValueOrDefault(parts[0], "") is { Length: > 0 } set ? set : fallback;
            (_, at) = (result.Append(value), Math.Min(end + 1, word.Length));
            error = end < 0 ? "a ${ is never closed"
                : value == "" ? $"property '{Init.RcLine.Shown(parts[0])}' doesn't exist"
                : result.Length > MaxReadOnlyBytes ? $"the result is longer than {MaxReadOnlyBytes} characters"
                : null;
        }
        return error is null ? result.Append(word, at, word.Length - at).ToString() : null;
    }
}
