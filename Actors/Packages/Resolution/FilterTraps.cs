using System.Text.RegularExpressions;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>Recognises the places where a filter does something other than what its author most likely meant.</summary>
internal static partial class FilterTraps
{
    private const string Pool = "The <data> elements of a filter pool";

    public static IEnumerable<string> OfMatch(ComponentInfo component, IntentFilter filter, Intent intent)
    {
        if (intent.Data is not { } data)
            yield break;
        if (filter.Schemes.IsEmpty && !(filter.Authorities.IsEmpty && filter.Paths.IsEmpty))
            yield return "Its hosts and paths are ignored, because it has no scheme.";
        else if (filter.Authorities.IsEmpty && !filter.Paths.IsEmpty)
            yield return "Its paths are ignored, because it has no host.";
        else if (PooledMatch(filter, data) is { } pooled)
            yield return pooled;
        if (component.Kind == ComponentKind.Activity && intent.Action == Intent.ActionView
            && data.Scheme is not ("content" or "file")
            && !component.Filters.Any(other => FilterMatcher.Match(other, intent.WithCategory(Intent.CategoryBrowsable)).IsMatch))
            yield return $"It lacks category {Intent.CategoryBrowsable}, so a link in a browser does not reach it.";
    }

    public static IEnumerable<string> OfMiss(FilterTest test, IntentFilter filter, Intent intent) => test switch
    {
        FilterTest.Action when SimilarAction(filter, intent) is { } action =>
            [$"Actions are compared exactly: did you mean {action}?"],
        FilterTest.Scheme when filter.Schemes.Contains(intent.Data?.Scheme ?? "", StringComparer.OrdinalIgnoreCase) =>
            ["Schemes are case-sensitive."],
        FilterTest.Host => HostTraps(filter, intent.Data),
        FilterTest.Port when intent.Data?.Port < 0 => ["Android does not fill in a scheme's default port."],
        FilterTest.Path when intent.Data is { Path: { } path } data =>
        [
            .. filter.Paths.Select(pattern => PathTrap(pattern, path, data)).OfType<string>().Distinct().Take(2),
            .. PooledPaths(filter, data),
        ],
        FilterTest.Type when filter.Types.Contains(intent.Type ?? "", StringComparer.OrdinalIgnoreCase) =>
            ["Types are case-sensitive."],
        FilterTest.Type when intent.Type is null && !filter.Schemes.IsEmpty =>
            [$"{Pool}: one mimeType makes all of its URIs need a type."],
        _ => [],
    };

    /// <summary>An action of the filter that differs from the intent's only in case or in its prefix.</summary>
    public static string? SimilarAction(IntentFilter filter, Intent intent) => filter.Actions.FirstOrDefault(action =>
        action.Split('.')[^1].Equals(intent.Action?.Split('.')[^1], StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<string> HostTraps(IntentFilter filter, AndroidUri? data)
    {
        if (filter.Authorities.Any(entry => entry.Host.Equals($"*.{data?.Host}", StringComparison.OrdinalIgnoreCase)))
            yield return $"*.{data?.Host} covers only subdomains: add {data?.Host} as a host of its own.";
        var schemes = filter.DataElements.Where(element => element.Scheme is not null).ToList();
        if (schemes.Find(element => element.Authority is null && element.Scheme == data?.Scheme) is { } bare
            && schemes.Exists(element => element.Authority is not null && element.Scheme != bare.Scheme))
            yield return $"{Pool}: the hosts of other schemes bind {bare.Scheme}{At(bare)} too. Split the filter.";
    }

    private static IEnumerable<string> PooledPaths(IntentFilter filter, AndroidUri data)
    {
        var hosts = filter.DataElements.Where(element => element.Authority is not null).ToList();
        if (hosts.Find(element => element.Paths.IsEmpty && FilterMatcher.HostMatches(element.Authority!, data.Host)) is { } bare
            && hosts.Exists(element => !element.Paths.IsEmpty))
            yield return $"{Pool}: the paths of the others bind {data.Host}{At(bare)} too. Split the filter.";
    }

    private static string? PathTrap(DataPattern pattern, string path, AndroidUri data)
    {
        if (pattern.Kind == PatternKind.AdvancedGlob && AdvancedGlob.Parse(pattern.Text).Problem is { } problem)
            return $"{MissText.Attribute("path", pattern)} is malformed: {problem}.";
        if (pattern.Kind == PatternKind.SimpleGlob && MatchesWithBacktracking(pattern.Text, path))
        {
            var stops = Skip().Matches(pattern.Text).Select(skip => skip.Groups[1].Value[0]);
            return stops.Where(c => path.Count(c) > 1).ToList() is [var stop, ..]
                ? $"In {MissText.Attribute("path", pattern)}, \".*\" stops at the first '{stop}' and never backtracks, "
                    + $"so an earlier '{stop}' makes it miss."
                : $"{MissText.Attribute("path", pattern)} is no regular expression: a star never gives back what it took, "
                    + "and only a last \".*\" may match nothing at the end of the path.";
        }
        if (data.Query is not null && pattern.Matches($"{path}?{data.Query}"))
            return "The query is no part of the path.";
        if (data.Fragment is not null && pattern.Matches($"{path}#{data.Fragment}"))
            return "The fragment is no part of the path.";
        if (pattern.Matches(path.TrimStart('/')))
            return $"A path starts with a slash, and {MissText.Attribute("path", pattern)} does not.";
        if (pattern.Matches(path.EndsWith('/') ? path[..^1] : path + "/"))
            return "The paths differ only in a trailing slash.";
        var lowered = pattern with { Text = pattern.Text.ToLowerInvariant() };
        return lowered.Matches(path.ToLowerInvariant()) ? "Paths are case-sensitive." : null;
    }

    /// <summary>What the author expected: the glob read as a regular expression.</summary>
    private static bool MatchesWithBacktracking(string glob, string text)
    {
        // Entry i says whether the steps so far can consume exactly i characters.
        var reachable = new bool[text.Length + 1];
        reachable[0] = true;
        foreach (Match step in GlobStep().Matches(glob))
        {
            var (symbol, repeats) = (step.Groups[1].Value, step.Groups[2].Success);
            var next = repeats ? reachable : new bool[reachable.Length];
            for (var i = 0; i < text.Length; i++)
                next[i + 1] |= reachable[i] && (symbol == "." || symbol[^1] == text[i]);
            reachable = next;
        }
        return reachable[^1];
    }

    /// <summary>
    /// A URI that no element declares, although elements that name a scheme with a host, or a host with a path, exist.
    /// </summary>
    private static string? PooledMatch(IntentFilter filter, AndroidUri data)
    {
        var hosts = filter.DataElements.Where(
            element => element.Authority is { } entry && FilterMatcher.HostMatches(entry, data.Host)).ToList();
        if (hosts.Count == 0)
            return null;
        var schemes = filter.DataElements.Where(element => element.Scheme == data.Scheme).ToList();
        if (schemes.Count > 0 && schemes.TrueForAll(element => element.Authority is not null)
            && hosts.TrueForAll(element => element.Scheme is not null && element.Scheme != data.Scheme))
            return $"{Pool}: it matches only as scheme {data.Scheme}{At(schemes[0])} combines with {Host(hosts[0])}.";
        var paths = filter.DataElements.Where(element => element.Paths.Any(path => path.Matches(data.Path))).ToList();
        return paths.Count > 0 && paths.TrueForAll(element => element.Authority is not null && !hosts.Contains(element))
            ? $"{Pool}: it matches only as {Host(hosts[0])} combines with the path for {Host(paths[0])}."
            : null;
    }

    private static string Host(DataElement element) => $"host {element.Authority?.Host}{At(element)}";

    private static string At(DataElement element) => element.Line > 0 ? $" (line {element.Line})" : "";

    [GeneratedRegex(@"(?<!\\)\.\*\\?(.)")]
    private static partial Regex Skip();

    [GeneratedRegex(@"(\\.|.)(\*)?", RegexOptions.Singleline)]
    private static partial Regex GlobStep();
}
