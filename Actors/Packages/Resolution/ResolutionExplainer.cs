using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Resolution;

/// <summary>The lines of <c>why resolve</c>. Every verdict comes from the resolver; this only puts it into words.</summary>
internal static class ResolutionExplainer
{
    private const int MostListed = 8;

    /// <summary>Activities are resolved as startActivity does it, so they need category DEFAULT.</summary>
    public static ImmutableArray<string> Explain(
        PackageIndex index, ComponentKind kind, Intent intent, ImmutableList<PreferredActivity> preferred)
    {
        List<string> lines = [];
        if (!ReferenceEquals(IntentResolver.Effective(intent), intent))
            lines.Add("The intent has a selector, which is resolved in its place.");
        intent = IntentResolver.Effective(intent);
        lines.AddRange(intent.Component is { } name ? Explicit(index, kind, name) : Implicit(index, kind, intent, preferred));
        return [.. lines];
    }

    private static IEnumerable<string> Explicit(PackageIndex index, ComponentKind kind, ComponentName name)
    {
        if (index.Find(name.Package) is not { } package)
            return [$"No {Noun(kind)} matches: package {name.Package} is {MissText.NotInstalled(index)}."];
        if (index.FindComponent(kind, name) is not { } component)
        {
            var alike = package.Info.Components
                .Where(other => other.Name.SimpleName.Equals(name.SimpleName, StringComparison.OrdinalIgnoreCase))
                .Select(other => $"  It has the {Noun(other.Kind)} {Place(other, other.Line)}.");
            return [$"No {Noun(kind)} matches: {name.Package} has no {Noun(kind)} {name.ClassName}.", .. alike.Take(MostListed)];
        }
        if (!package.IsComponentEnabled(component))
        {
            var cause = MissText.WhyDisabled(package, component);
            return [$"No {Noun(kind)} matches: {Place(component, component.Line)} is disabled: {cause}."];
        }
        return
        [
            $"Resolves to {Place(component, component.Line)}: the intent names it, so no filter is consulted.",
            .. AccessNotes(component).Select(note => $"  {note}"),
        ];
    }

    private static List<string> Implicit(
        PackageIndex index, ComponentKind kind, Intent intent, ImmutableList<PreferredActivity> preferred)
    {
        if (intent.Package is not null && index.Find(intent.Package) is null)
        {
            var absent = MissText.NotInstalled(index);
            return [$"No {Noun(kind)} matches: the intent is limited to package {intent.Package}, which is {absent}."];
        }
        if (intent is { Package: null, Action: null, Type: null or "*/*", Data: null or { Scheme: null } })
            return [$"No {Noun(kind)} matches: Android needs an action, a scheme, a specific type or a package to search by."];
        var matches = IntentResolver.Matches(index, kind, intent, defaultOnly: kind == ComponentKind.Activity).ToList();
        var misses = NearMiss.Find(index, kind, intent, [.. matches.Select(match => match.Info.Component.Name)]);
        List<string> lines =
        [
            Verdict(index, kind, intent, preferred, [.. matches.Select(match => match.Info)]),
            .. Section("Matches", matches, match => Describe(match.Info, match.Filter, intent)),
            .. Section(
                "Near misses", misses, miss => Item(miss.Entry.Component, miss.Entry.Filter, MissText.Describe(miss, intent))),
        ];
        if (matches.Count == 0 && misses.Count == 0)
            lines.Add($"No filter comes close{(intent.Action is null ? "" : $": none has action {intent.Action}")}.");
        if (intent is { Type: null, Data.Scheme: "content" })
            lines.Add("Android asks the provider of a content: URI for its type and resolves with that. Give the type with -t.");
        return lines;
    }

    private static string Verdict(
        PackageIndex index, ComponentKind kind, Intent intent, ImmutableList<PreferredActivity> preferred, ResolveInfo[] matches)
    {
        if (matches.Length == 0)
            return $"No {Noun(kind)} matches.";
        if (kind == ComponentKind.Activity)
        {
            var choice = IntentResolver.ChooseActivity(index, intent, preferred);
            return choice.Chosen is { } chosen
                ? $"Resolves to {chosen.Component.Name}: {choice.Reason}."
                : $"Opens the chooser: {choice.Reason}.";
        }
        if (matches.Length == 1)
            return $"Resolves to {matches[0].Component.Name}: it is the only match.";
        return kind == ComponentKind.Receiver
            ? $"Resolves to {matches.Length} receivers, in this order."
            : $"Resolves to {matches[0].Component.Name}: it ranks first of {matches.Length}.";
    }

    private static IEnumerable<string> Describe(ResolveInfo info, IntentFilter filter, Intent intent)
    {
        List<string> notes = [$"matches {MatchedBy(info.Match)} (priority={info.Priority} match=0x{info.Match:x})"];
        if (info.Priority != filter.Priority)
        {
            notes.Add($"Its priority {filter.Priority} counts as 0: "
                + (info.IsSystem ? "no app may raise it for viewing or sending." : "only privileged apps may raise it."));
        }
        notes.AddRange(FilterTraps.OfMatch(info.Component, filter, intent));
        notes.AddRange(AccessNotes(info.Component));
        return Item(info.Component, filter, notes);
    }

    private static IEnumerable<string> AccessNotes(ComponentInfo component)
    {
        if (!component.Exported)
            yield return "It is not exported: other apps and the shell get a Permission Denial.";
        else if (component.Permission is not null)
            yield return $"Other apps need the permission {component.Permission}.";
    }

    private static IEnumerable<string> Section<T>(string title, List<T> items, Func<T, IEnumerable<string>> describe) =>
        items.Count == 0 ? [] :
        [
            $"{title}:",
            .. items.Take(MostListed).SelectMany(describe),
            .. items.Count > MostListed ? [$"  ... and {items.Count - MostListed} more"] : Array.Empty<string>(),
        ];

    private static IEnumerable<string> Item(ComponentInfo component, IntentFilter filter, IEnumerable<string> notes) =>
        notes.Select((note, i) => i == 0 ? $"  {Place(component, filter.Line)}: {note}" : $"    {note}");

    private static string Place(ComponentInfo component, int line) =>
        line > 0 ? $"{component.Name} (line {line})" : $"{component.Name}";

    private static string Noun(ComponentKind kind) => kind.ToString().ToLowerInvariant();

    private static string MatchedBy(int match) => (match & FilterMatch.CategoryMask) switch
    {
        FilterMatch.Scheme => "by scheme",
        FilterMatch.Host => "by host",
        FilterMatch.Port => "by host and port",
        FilterMatch.Path => "by path",
        FilterMatch.SchemeSpecificPart => "by scheme-specific part",
        FilterMatch.Type => "by type",
        _ => "without data",
    };
}
