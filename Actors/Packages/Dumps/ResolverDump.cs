using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Dumps;

/// <summary>The resolver tables of <c>dumpsys package</c>: filters, by the keys that an intent finds them under.</summary>
internal static class ResolverDump
{
    private static readonly ImmutableArray<(string Title, Func<IntentFilter, IEnumerable<string>> Keys)> Tables =
    [
        ("Full MIME Types:", filter => filter.Types.Select(Stored).Select(type => type.Contains('/') ? type : type + "/*")),
        ("Base MIME Types:",
            filter => filter.Types.Select(Stored).Where(type => type.Contains('/')).Select(type => type.Split('/')[0])),
        ("Wild MIME Types:", filter => filter.Types.Select(Stored).Where(type => !type.Contains('/'))),
        ("Schemes:", filter => filter.Schemes),
        ("Non-Data Actions:", filter => filter.Types.IsEmpty && filter.Schemes.IsEmpty ? filter.Actions : []),
        ("MIME Typed Actions:", filter => filter.Types.IsEmpty ? [] : filter.Actions),
    ];

    public static IEnumerable<string> Of(ComponentKind kind, InstalledPackage[] packages, bool withFilters)
    {
        var filters = packages.SelectMany(package => package.Info.Components).Where(component => component.Kind == kind)
            .SelectMany(component => component.Filters.Select((filter, i) => (component.Name, Filter: filter, Index: i)))
            .ToArray();
        var tables = Tables.Select(table => PackageDump.Section(table.Title, indent: 4, lines:
            from entry in filters
            from key in table.Keys(entry.Filter).Distinct()
            group entry by key into entries
            from line in PackageDump.Section(
                $"{entries.Key}:", entries.SelectMany(e => Entry(e.Name, e.Filter, e.Index, withFilters)))
            select line));
        return PackageDump.Section($"{kind} Resolver Table:", PackageDump.Spaced(tables));
    }

    private static IEnumerable<string> Entry(ComponentName name, IntentFilter filter, int index, bool withFilter)
    {
        var head = $"{PackageDump.Hash("component", name.Flatten())} {name}";
        return !withFilter ? [head]
            : Details(filter).Select(line => $"  {line}")
                .Prepend($"{head} filter {PackageDump.Hash($"filter{index}", name.Flatten())}");
    }

    private static IEnumerable<string> Details(IntentFilter filter)
    {
        var partial = filter.Types.Any(type => !Stored(type).Contains('/'));
        return
        [
            .. filter.Actions.Select(action => $"Action: \"{action}\""),
            .. filter.Categories.Select(category => $"Category: \"{category}\""),
            .. filter.Schemes.Select(scheme => $"Scheme: \"{scheme}\""),
            .. filter.SchemeSpecificParts.Select(part => $"Ssp: \"{Pattern(part)}\""),
            .. filter.Authorities.Select(at =>
                $"Authority: \"{at.Host.TrimStart('*')}\": {at.Port}{(at.Host.StartsWith('*') ? " WILD" : "")}"),
            .. filter.Paths.Select(path => $"Path: \"{Pattern(path)}\""),
            .. filter.Types.Select(type => $"Type: \"{Stored(type)}\""),
            .. filter.Priority != 0 || partial
                ? [$"mPriority={filter.Priority}, mOrder=0, mHasPartialTypes={PackageDump.Text(partial)}"]
                : Array.Empty<string>(),
        ];
    }

    /// <summary>Android keeps <c>image/*</c> as <c>image</c>.</summary>
    private static string Stored(string type) => type.EndsWith("/*", StringComparison.Ordinal) ? type[..^2] : type;

    private static string Pattern(DataPattern pattern) => "PatternMatcher{" + pattern.Kind switch
    {
        PatternKind.SimpleGlob => "GLOB",
        PatternKind.AdvancedGlob => "ADVANCED",
        var kind => kind.ToString().ToUpperInvariant(),
    } + $": {pattern.Text}}}";
}
