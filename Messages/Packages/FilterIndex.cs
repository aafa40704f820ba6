using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

/// <summary>A filter of a component.</summary>
/// <param name="Component">The component that declares it.</param>
/// <param name="Filter">The filter.</param>
/// <param name="Position">Its place among all filters of its package.</param>
internal sealed record FilterEntry(ComponentInfo Component, IntentFilter Filter, int Position);

/// <summary>Finds the few filters that an intent could match. It only narrows the search: the matcher decides.</summary>
internal sealed class FilterIndex
{
    private readonly ImmutableDictionary<Key, ImmutableDictionary<string, ImmutableArray<FilterEntry>>> _buckets;

    private FilterIndex(ImmutableDictionary<Key, ImmutableDictionary<string, ImmutableArray<FilterEntry>>> buckets) =>
        _buckets = buckets;

    private enum Facet { Action, Category, Scheme, Host, NoScheme, BaseType, NoType }

    public static FilterIndex Empty { get; } = new([]);

    public static IEnumerable<FilterEntry> EntriesOf(PackageInfo package) => package.Components
        .SelectMany(component => component.Filters, (component, filter) => (component, filter))
        .Select((pair, position) => new FilterEntry(pair.component, pair.filter, position));

    public FilterIndex With(PackageInfo package)
    {
        var buckets = _buckets.ToBuilder();
        foreach (var group in Group(package))
            buckets[group.Key] = (buckets.GetValueOrDefault(group.Key) ?? []).SetItem(package.Name, [.. group]);
        return new(buckets.ToImmutable());
    }

    public FilterIndex Without(PackageInfo package)
    {
        var buckets = _buckets.ToBuilder();
        foreach (var group in Group(package))
        {
            if (buckets[group.Key].Remove(package.Name) is { IsEmpty: false } rest)
                buckets[group.Key] = rest;
            else
                buckets.Remove(group.Key);
        }
        return new(buckets.ToImmutable());
    }

    /// <summary>The filters that meet the rarest of the intent's needs. One may come twice.</summary>
    public IEnumerable<FilterEntry> Candidates(ComponentKind kind, Intent intent) => Needs(intent)
        .Select(need => need.Select(key => _buckets.GetValueOrDefault(new(kind, key.Facet, key.Value)) ?? []).ToArray())
        .MinBy(buckets => buckets.Sum(bucket => bucket.Count))!
        .SelectMany(bucket => bucket.Values)
        .SelectMany(entries => entries);

    private static IEnumerable<IGrouping<Key, FilterEntry>> Group(PackageInfo package) => EntriesOf(package)
        .SelectMany(entry => Offers(entry.Filter).Distinct(), (entry, offer) => (entry, offer))
        .GroupBy(pair => new Key(pair.entry.Component.Kind, pair.offer.Facet, pair.offer.Value), pair => pair.entry);

    private static IEnumerable<(Facet Facet, string Value)> Offers(IntentFilter filter)
    {
        // A wildcard host or a scheme-specific part lets in hosts that the filter does not name.
        var namesAllHosts = !filter.Authorities.IsEmpty && filter.SchemeSpecificParts.IsEmpty
            && !filter.Authorities.Any(authority => authority.Host.StartsWith('*'));
        return
        [
            .. filter.Actions.Select(action => (Facet.Action, action)),
            .. filter.Categories.Select(category => (Facet.Category, category)),
            .. filter.Types.IsEmpty ? [(Facet.NoType, "")] : filter.Types.Select(type => (Facet.BaseType, BaseOf(type))),
            .. filter.Schemes.IsEmpty ? [(Facet.NoScheme, "")]
                : namesAllHosts ? filter.Authorities.Select(authority => (Facet.Host, authority.Host.ToUpperInvariant()))
                : filter.Schemes.Select(scheme => (Facet.Scheme, scheme)),
        ];
    }

    /// <summary>A filter that matches offers at least one key of each need.</summary>
    private static IEnumerable<(Facet Facet, string Value)[]> Needs(Intent intent)
    {
        var scheme = intent.Data?.Scheme ?? "";
        (Facet, string)[] data = [(Facet.Scheme, scheme), (Facet.Host, intent.Data?.Host?.ToUpperInvariant() ?? "")];
        yield return scheme is "" or "content" or "file" ? [.. data, (Facet.NoScheme, "")] : data;
        if (intent.Action is not null)
            yield return [(Facet.Action, intent.Action)];
        foreach (var category in intent.Categories)
            yield return [(Facet.Category, category)];
        if (intent.Type is null)
            yield return [(Facet.NoType, "")];
        else if (intent.Type != "*/*")
            yield return [(Facet.BaseType, BaseOf(intent.Type)), (Facet.BaseType, "*")];
    }

    private static string BaseOf(string type) => type.Split('/')[0];

    private sealed record Key(ComponentKind Kind, Facet Facet, string Value);
}
