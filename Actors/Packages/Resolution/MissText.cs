using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>Words for why a filter did not give its component the intent.</summary>
internal static class MissText
{
    private const int MostValues = 4;

    /// <summary>The cause, then any trap that explains it.</summary>
    public static IEnumerable<string> Describe(NearMiss miss, Intent intent) => miss.Failed is { } test
        ? [Failure(test, miss.Entry.Filter, intent), .. FilterTraps.OfMiss(test, miss.Entry.Filter, intent)]
        : [$"the filter matches, but {Excluded(miss)}"];

    public static string WhyDisabled(InstalledPackage package, ComponentInfo component) =>
        package.HiddenBySafeMode ? "the device is in safe mode, where only system apps run"
        : !package.UserAllows(component)
            ? $"user {Uids.User(package.Uid)} is "
                + (package.UserState == UserState.Locked ? "locked, and it is not directBootAware" : "not running")
        : !package.IsEnabled
            ? package.EnabledState == EnabledState.Default
                ? "its application has android:enabled=\"false\""
                : $"its package was turned off (pm enable {package.Name})"
            : package.ComponentStates.GetValueOrDefault(component.Name.ClassName) == EnabledState.Default
                ? "it has android:enabled=\"false\""
                : $"it was turned off (pm enable {component.Name})";

    /// <summary>Why an activity that was asked for by name cannot start.</summary>
    public static string WhyNoActivity(PackageIndex index, ComponentName name) =>
        index.Find(name.Package) is not { } package ? $"package {name.Package} is {NotInstalled(index)}"
        : index.FindComponent(ComponentKind.Activity, name) is { } found ? $"{name} is disabled: {WhyDisabled(package, found)}"
        : $"{name.Package} has no activity {name.ClassName}";

    /// <summary>Another user may well have the package, so a further user is named.</summary>
    public static string NotInstalled(int user) => user == UserIds.System ? "not installed" : $"not installed for user {user}";

    public static string NotInstalled(PackageIndex index) =>
        NotInstalled(Uids.User(index.Find(SystemApps.SystemPackages.Android)?.Uid ?? Uids.System));

    /// <summary>A pattern under its manifest attribute's name, such as <c>pathPrefix "/a"</c>.</summary>
    public static string Attribute(string stem, DataPattern pattern) => stem + pattern.Kind switch
    {
        PatternKind.Prefix => "Prefix",
        PatternKind.Suffix => "Suffix",
        PatternKind.SimpleGlob => "Pattern",
        PatternKind.AdvancedGlob => "AdvancedPattern",
        _ => "",
    } + $" \"{pattern.Text}\"";

    private static string Excluded(NearMiss miss) => miss.Exclusion switch
    {
        Exclusion.Disabled => $"the component is disabled: {WhyDisabled(miss.Package, miss.Entry.Component)}",
        Exclusion.Stopped =>
            "the package is stopped (not launched since its install or a force-stop) and the intent excludes those",
        Exclusion.NotDefault => $"it lacks category {Intent.CategoryDefault}, which startActivity requires of an implicit intent",
        _ => "Android never tries it: without a package, it finds filters by type or scheme, and by action if they have neither",
    };

    private static string Failure(FilterTest test, IntentFilter filter, Intent intent) => test switch
    {
        FilterTest.Action => Differs("action", intent.Action, filter.Actions),
        FilterTest.Scheme when filter.Schemes.IsEmpty => filter.Types.IsEmpty
            ? "the intent has a URI, and the filter has no scheme or type"
            : $"scheme \"{intent.Data?.Scheme}\" does not match: a filter with types and no scheme takes only content: and file:",
        FilterTest.Scheme => Differs("scheme", intent.Data?.Scheme, filter.Schemes),
        FilterTest.SchemeSpecificPart => Differs(
            "scheme-specific part", intent.Data?.SchemeSpecificPart,
            filter.SchemeSpecificParts.Select(part => Attribute("ssp", part))),
        FilterTest.Host => Differs("host", intent.Data?.Host, filter.Authorities.Select(authority => authority.Host)),
        FilterTest.Port => Differs(
            "port", intent.Data?.Port is >= 0 and var port ? $"{port}" : null,
            filter.Authorities.Where(entry => FilterMatcher.HostMatches(entry, intent.Data?.Host))
                .Select(entry => $"{entry.Port}")),
        FilterTest.Path => Differs("path", intent.Data?.Path, filter.Paths.Select(path => Attribute("path", path))),
        FilterTest.Type => Differs("type", intent.Type, filter.Types),
        _ => $"the filter lacks category {string.Join(" and ", intent.Categories.Except(filter.Categories))}",
    };

    private static string Differs(string what, string? value, IEnumerable<string> offered)
    {
        var all = offered.Distinct().ToList();
        var list =
            string.Join(", ", all.Take(MostValues)) + (all.Count > MostValues ? $" and {all.Count - MostValues} more" : "");
        return value is null ? $"the intent has no {what}, and the filter needs {(all.Count > 1 ? "one of " : "")}{list}"
            : $"{what} \"{value}\" does not match: the filter has {(all.Count == 0 ? "none" : list)}";
    }
}
