using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>A filter that almost gave a component the intent: it failed a test, or passed all and was excluded.</summary>
internal sealed record NearMiss(InstalledPackage Package, FilterEntry Entry, FilterTest? Failed, Exclusion? Exclusion)
{
    /// <summary>The closest filter of each component that did not match, closest first.</summary>
    public static List<NearMiss> Find(PackageIndex index, ComponentKind kind, Intent intent, HashSet<ComponentName> matched)
    {
        var packages = intent.Package is null ? index.Packages : [index.Find(intent.Package)!];
        var misses = (
            from package in packages
            from entry in FilterIndex.EntriesOf(package.Info)
            where entry.Component.Kind == kind && !matched.Contains(entry.Component.Name)
            let failed = FilterMatcher.Match(entry.Filter, intent).Failed
            let exclusion = failed is null
                ? IntentResolver.ExclusionOf(package, entry, intent, kind == ComponentKind.Activity)
                : null
            let miss = new NearMiss(package, entry, failed, exclusion)
            let closeness = miss.ClosenessTo(intent)
            where closeness != Closeness.Far
            orderby closeness descending, failed descending
            select (miss, closeness)).DistinctBy(pair => pair.miss.Entry.Component.Name).ToList();

        // Filters that share only the action are worth a line when there is nothing better to show.
        var hasBetter = matched.Count > 0 || misses.Exists(pair => pair.closeness > Closeness.SameAction);
        return [.. misses.Where(pair => !hasBetter || pair.closeness > Closeness.SameAction).Select(pair => pair.miss)];
    }

    private Closeness ClosenessTo(Intent intent)
    {
        var filter = Entry.Filter;
        if (Failed is null)
            return Closeness.Excluded;
        var sameHost = filter.Authorities.Any(authority => authority.Host != "*" && IsAlike(authority, intent.Data?.Host));
        var sameScheme = filter.Schemes.Contains(intent.Data?.Scheme ?? "", StringComparer.OrdinalIgnoreCase);
        if (Failed == FilterTest.Action)
        {
            var takesData = (intent.Data is not null || intent.Type is not null)
                && FilterMatcher.Match(filter, intent with { Action = null }).IsMatch;
            return takesData && sameHost ? Closeness.SameHost
                : (takesData && sameScheme) || FilterTraps.SimilarAction(filter, intent) is not null ? Closeness.Related
                : Closeness.Far;
        }
        if (sameHost)
            return Closeness.SameHost;
        // Half the device shares the web's schemes, and every entry point shares MAIN.
        var ownScheme = sameScheme && (Failed != FilterTest.Host || intent.Data?.Scheme is not ("http" or "https"));
        return ownScheme || (Failed == FilterTest.Category && intent.Action != Intent.ActionMain)
            ? Closeness.Related
            : Closeness.SameAction;
    }

    /// <summary>Whether the hosts are equal, or one is a subdomain of the other.</summary>
    private static bool IsAlike(FilterAuthority authority, string? host)
    {
        var (offered, wanted) = ("." + authority.Host.TrimStart('*', '.'), "." + host);
        return host is not null && (FilterMatcher.HostMatches(authority, host)
            || offered.EndsWith(wanted, StringComparison.OrdinalIgnoreCase)
            || wanted.EndsWith(offered, StringComparison.OrdinalIgnoreCase));
    }

    private enum Closeness { Far, SameAction, Related, SameHost, Excluded }
}
