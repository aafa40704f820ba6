using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>Holds one intent against one filter, from a manifest or a registered receiver.</summary>
internal static class FilterMatcher
{
    /// <summary>The tests alone. A resolution also needs <see cref="IsConsidered"/>; <see cref="Accepts"/> asks both.</summary>
    public static FilterMatch Match(IntentFilter filter, Intent intent)
    {
        if (intent.Action is not null && !filter.Actions.Contains(intent.Action))
            return FilterMatch.Miss(FilterTest.Action);
        var uri = MatchUri(filter, intent.Data);
        if (!uri.IsMatch)
            return uri;
        if (intent.Type is null ? !filter.Types.IsEmpty : !filter.Types.Any(type => TypeMatches(type, intent.Type)))
            return FilterMatch.Miss(FilterTest.Type);
        if (!intent.Categories.All(filter.Categories.Contains))
            return FilterMatch.Miss(FilterTest.Category);
        return filter.Types.IsEmpty ? uri : FilterMatch.Of(FilterMatch.Type);
    }

    /// <summary>Whether a device-wide look-up finds the filter and it matches: the rule for a registered receiver.</summary>
    public static bool Accepts(IntentFilter filter, Intent intent) =>
        Match(filter, intent).IsMatch && IsConsidered(filter, intent);

    /// <summary>Whether a device-wide look-up tries the filter at all.</summary>
    public static bool IsConsidered(IntentFilter filter, Intent intent) => LookupRound(filter, intent) is not null;

    /// <summary>
    /// Android finds filters by exact type, then by <c>x/*</c>, by <c>*/*</c> and by scheme; by action only where the intent
    /// gives it nothing else. This is the round that finds the filter, or null if none does.
    /// </summary>
    public static int? LookupRound(IntentFilter filter, Intent intent)
    {
        var hasAction = intent.Action is not null && filter.Actions.Contains(intent.Action);
        var scheme = intent.Data?.Scheme;
        if (intent.Type is null && scheme is null)
            return hasAction && filter.Types.IsEmpty && filter.Schemes.IsEmpty ? 0 : null;
        if (intent.Type?.Split('/', 2) is ["*", _])
        {
            if (hasAction && !filter.Types.IsEmpty)
                return 0;
        }
        else if (intent.Type?.Split('/', 2) is [not "" and var major, _])
        {
            var wildcard = major + "/*";
            if (filter.Types.Any(type => type != wildcard && type != "*/*" && TypeMatches(type, intent.Type)))
                return 0;
            if (filter.Types.Contains(wildcard))
                return 1;
            if (filter.Types.Contains("*/*"))
                return 2;
        }
        return scheme is not null && filter.Schemes.Contains(scheme) ? 3 : null;
    }

    public static bool HostMatches(FilterAuthority authority, string? host) =>
        host is not null && (authority.Host is ['*', .. var tail]
            ? host.EndsWith(tail, StringComparison.OrdinalIgnoreCase)
            : host.Equals(authority.Host, StringComparison.OrdinalIgnoreCase));

    /// <summary>The first of the filter's authorities that takes the URI's host and port.</summary>
    public static FilterAuthority? FindAuthority(IntentFilter filter, AndroidUri? data)
    {
        var (host, port) = (data?.Host, data?.Port);
        return filter.Authorities.FirstOrDefault(entry => HostMatches(entry, host) && (entry.Port < 0 || entry.Port == port));
    }

    private static FilterMatch MatchUri(IntentFilter filter, AndroidUri? data)
    {
        var scheme = data?.Scheme ?? "";
        if (filter.Schemes.IsEmpty)
        {
            // A filter with only types is taken to read local data.
            var passes = filter.Types.IsEmpty ? data is null : scheme is "" or "content" or "file";
            return passes ? FilterMatch.Of(FilterMatch.Empty) : FilterMatch.Miss(FilterTest.Scheme);
        }
        if (!filter.Schemes.Contains(scheme))
            return FilterMatch.Miss(FilterTest.Scheme);

        var hasParts = data is not null && !filter.SchemeSpecificParts.IsEmpty;
        if (hasParts && AnyMatches(filter.SchemeSpecificParts, data?.SchemeSpecificPart))
            return FilterMatch.Of(FilterMatch.SchemeSpecificPart);
        if (filter.Authorities.IsEmpty)
            return hasParts ? FilterMatch.Miss(FilterTest.SchemeSpecificPart) : FilterMatch.Of(FilterMatch.Scheme);

        if (FindAuthority(filter, data) is not { } authority)
        {
            var knowsHost = filter.Authorities.Any(entry => HostMatches(entry, data?.Host));
            return FilterMatch.Miss(knowsHost ? FilterTest.Port : FilterTest.Host);
        }
        if (filter.Paths.IsEmpty)
            return FilterMatch.Of(authority.Port < 0 ? FilterMatch.Host : FilterMatch.Port);
        return AnyMatches(filter.Paths, data?.Path) ? FilterMatch.Of(FilterMatch.Path) : FilterMatch.Miss(FilterTest.Path);
    }

    private static bool AnyMatches(ImmutableArray<DataPattern> patterns, string? text) =>
        patterns.Any(entry => entry.Matches(text));

    private static bool TypeMatches(string offered, string wanted)
    {
        if (offered == wanted || offered == "*/*" || wanted == "*/*")
            return true;
        // Android keeps "image/*" as "image", so it also takes that bare word.
        var (offer, want) = (offered.Split('/', 2), wanted.Split('/', 2));
        return offer[0] == want[0] && (offer is [_, "*"] || want is [_, "*"]);
    }
}
