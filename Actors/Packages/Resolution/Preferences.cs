using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>How the chooser's "Always" is recorded, and when it settles a tie.</summary>
internal static class Preferences
{
    /// <summary>
    /// The answer covers the intent's action and categories, and as much of its data as the chosen filter tested.
    /// </summary>
    public static PreferredActivity Record(
        ImmutableArray<ResolveInfo> candidates, Intent intent, ResolveInfo chosen, IntentFilter chosenFilter)
    {
        var byType = (chosen.Match & FilterMatch.CategoryMask) == FilterMatch.Type;
        var filter = new IntentFilter
        {
            Actions = [intent.Action!],
            Categories = intent.WithCategory(Intent.CategoryDefault).Categories,
            Types = byType ? [intent.Type!] : [],
        };
        if (intent.Data is { Scheme: { } scheme } data && !(byType && scheme is "file" or "content"))
        {
            filter = filter with
            {
                Schemes = [scheme],
                SchemeSpecificParts =
                    [.. chosenFilter.SchemeSpecificParts.Where(part => part.Matches(data.SchemeSpecificPart)).Take(1)],
                Authorities = FilterMatcher.FindAuthority(chosenFilter, data) is { } authority ? [authority] : [],
                Paths = [.. chosenFilter.Paths.Where(path => path.Matches(data.Path)).Take(1)],
            };
        }
        return new(filter, BestMatch(candidates), [.. candidates.Select(info => info.Component.Name)], chosen.Component.Name);
    }

    public static ActivityChoice Choose(
        ImmutableArray<ResolveInfo> candidates, Intent intent, ImmutableList<PreferredActivity> preferred)
    {
        var reason = $"{candidates.Length} activities match, the first two rank the same, and none is preferred";
        var (kept, best) = (preferred, BestMatch(candidates));
        ImmutableArray<ComponentName> names = [.. candidates.Select(info => info.Component.Name)];
        foreach (var preference in preferred.Where(entry => entry.Match == best && FilterMatcher.Accepts(entry.Filter, intent)))
        {
            if (candidates.FirstOrDefault(info => info.Component.Name == preference.Component) is not { } chosen)
                continue;
            // The home screen is a role, which its holder keeps when another is installed.
            if (!intent.Categories.Contains(Intent.CategoryHome) && names.Except(preference.Set).FirstOrDefault() is { } newcomer)
            {
                reason = $"the preference for {preference.Component} lapsed when {newcomer} appeared";
                kept = kept.Remove(preference);
                continue;
            }
            // A candidate that has gone is forgotten, so that its return asks the user again.
            if (names.Length < preference.Set.Length)
                kept = kept.Replace(preference, preference with { Set = names });
            return new(candidates, chosen, "the user chose it with \"Always\"", kept);
        }
        return new(candidates, null, reason, kept);
    }

    private static int BestMatch(ImmutableArray<ResolveInfo> candidates) =>
        candidates.Max(info => info.Match) & FilterMatch.CategoryMask;
}
