using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>Why a component does not get an intent although its filter passes every test.</summary>
internal enum Exclusion { NotConsidered, Disabled, Stopped, NotDefault }

/// <summary>Finds the components that an intent reaches. Whether the caller may use them is checked later.</summary>
/// <remarks>
/// Android asks the provider for the type of a <c>content:</c> URI first; the caller does that and sets the type.
/// </remarks>
internal static class IntentResolver
{
    /// <summary>One result for each enabled component that matches, best first.</summary>
    public static ImmutableArray<ResolveInfo> Query(PackageIndex index, ComponentKind kind, Intent intent, bool defaultOnly)
    {
        intent = Effective(intent);
        if (intent.Component is not { } name)
            return [.. Matches(index, kind, intent, defaultOnly).Select(match => match.Info)];
        return index.FindComponent(kind, name) is { } component && index.Find(name.Package) is { } package
            && package.IsComponentEnabled(component)
            ? [new(component, Priority: 0, Match: 0, IsDefault: false, package.IsSystem)]
            : [];
    }

    public static ActivityChoice ChooseActivity(
        PackageIndex index, Intent intent, ImmutableList<PreferredActivity> preferred, bool defaultOnly = true)
    {
        intent = Effective(intent);
        var candidates = Query(index, ComponentKind.Activity, intent, defaultOnly);
        var reason = candidates switch
        {
            [] => intent.Component is null ? "no activity matches" : MissText.WhyNoActivity(index, intent.Component),
            [_] => intent.Component is null ? "it is the only match" : "the intent names it",
            [var first, var second, ..] when first.Priority != second.Priority =>
                $"its priority {first.Priority} is above the {second.Priority} of {second.Component.Name}",
            [var first, var second, ..] when first.IsDefault != second.IsDefault =>
                $"it has category DEFAULT and {second.Component.Name} does not",
            _ => null,
        };
        return reason is null
            ? Preferences.Choose(candidates, intent, preferred)
            : new(candidates, candidates.FirstOrDefault(), reason, preferred);
    }

    /// <summary>What Android records when the user picks this activity with "Always".</summary>
    /// <exception cref="ArgumentException">The chooser would not offer that choice.</exception>
    public static PreferredActivity PreferenceFor(PackageIndex index, Intent intent, ComponentName component)
    {
        intent = Effective(intent);
        if (intent.Action is null)
            throw new ArgumentException("Cannot set a preferred activity for an intent with no action.");
        var matches = Matches(index, ComponentKind.Activity, intent, defaultOnly: true).ToList();
        if (matches.Find(match => match.Info.Component.Name == component) is not ({ } chosen, var filter))
            throw new ArgumentException($"{component} is not among the activities that match {intent}.");
        return Preferences.Record([.. matches.Select(match => match.Info)], intent, chosen, filter);
    }

    /// <summary>The intent that is really resolved: a selector stands in, unless a component is named.</summary>
    public static Intent Effective(Intent intent) => intent is { Component: null, Selector: { } selector } ? selector : intent;

    /// <summary>What keeps a matching filter out of the results, or null.</summary>
    public static Exclusion? ExclusionOf(InstalledPackage package, FilterEntry entry, Intent intent, bool defaultOnly)
    {
        if (Round(entry.Filter, intent) is null)
            return Exclusion.NotConsidered;
        if (!package.IsComponentEnabled(entry.Component))
            return Exclusion.Disabled;
        if (package is { Stopped: true, IsSystem: false }
            && intent.Has(IntentFlags.ExcludeStoppedPackages) && !intent.Has(IntentFlags.IncludeStoppedPackages))
            return Exclusion.Stopped;
        return defaultOnly && !HasDefault(entry.Filter) ? Exclusion.NotDefault : null;
    }

    /// <summary>The results for an implicit intent, best first, each with the filter that gave it.</summary>
    public static IEnumerable<(ResolveInfo Info, IntentFilter Filter)> Matches(
        PackageIndex index, ComponentKind kind, Intent intent, bool defaultOnly)
    {
        var found =
            from entry in index.CandidateFilters(kind, intent)
            let match = FilterMatcher.Match(entry.Filter, intent)
            where match.IsMatch
            let package = index.Find(entry.Component.Name.Package)!
            where ExclusionOf(package, entry, intent, defaultOnly) is null
            orderby Round(entry.Filter, intent), entry.Position
            let priority = PriorityOf(package, entry)
            let info = new ResolveInfo(entry.Component, priority, match.Value, HasDefault(entry.Filter), package.IsSystem)
            select (Info: info, entry.Filter);

        // A component is ranked by the first of its filters that the look-up meets, not by its best.
        return found.DistinctBy(result => result.Info.Component.Name)
            .OrderByDescending(result => (result.Info.Priority, result.Info.IsDefault, result.Info.Match, result.Info.IsSystem))
            .ThenBy(result => result.Info.Component.Name.Package, StringComparer.Ordinal);
    }

    // Within one package, Android tries every filter in manifest order.
    private static int? Round(IntentFilter filter, Intent intent) =>
        intent.Package is null ? FilterMatcher.LookupRound(filter, intent) : 0;

    private static bool HasDefault(IntentFilter filter) => filter.Categories.Contains(Intent.CategoryDefault);

    /// <summary>No app may push its activity ahead of the user's choice, and no system app may for viewing and sharing.</summary>
    private static int PriorityOf(InstalledPackage package, FilterEntry entry) =>
        entry.Component.Kind == ComponentKind.Activity && (!package.IsSystem || entry.Filter.Actions.Any(IsProtectedAction))
            ? Math.Min(entry.Filter.Priority, 0)
            : entry.Filter.Priority;

    private static bool IsProtectedAction(string action) => action is Intent.ActionView
        or "android.intent.action.SEND" or "android.intent.action.SENDTO" or "android.intent.action.SEND_MULTIPLE";
}
