namespace AndroidActors.Actors.Packages.Parsing.Resources;

/// <summary>Follows references through an app's resources. What the user supplied comes first.</summary>
internal sealed class ResourceResolver(IResources? resources, ImmutableDictionary<string, string> supplied)
{
    private readonly Dictionary<string, ResourceValue> _values = [];
    private readonly Dictionary<string, ResourceValue> _themes = [];

    /// <summary>The value at the end of a chain of references.</summary>
    public ResourceValue Resolve(ResourceValue value)
    {
        if (value.Kind != ValueKind.Reference)
            return value;
        var name = value.ReferenceName;
        if (!_values.TryGetValue(name, out var resolved))
            _values[name] = resolved = Follow(value);
        return resolved;
    }

    /// <summary>Whether a theme is translucent or floating: the number 1 or 0, or unresolved.</summary>
    public ResourceValue IsTranslucent(ResourceValue theme)
    {
        if (theme.Kind != ValueKind.Reference)
            return theme.Kind == ValueKind.Unresolved ? theme : Answer(false);
        var name = theme.ReferenceName;
        if (!_themes.TryGetValue(name, out var answer))
            _themes[name] = answer = Climb(theme);
        return answer;
    }

    private ResourceValue Follow(ResourceValue start)
    {
        var (value, varies) = (start, false);
        for (var depth = 0; value.Kind == ValueKind.Reference; depth++)
        {
            if (supplied.TryGetValue(value.ReferenceName, out var text))
                return ResourceValue.Of(text);
            if (depth == ParseLimits.ReferenceDepth || resources?.FindValue(value) is not { } next)
                return ResourceValue.Unresolved(start.ReferenceName, value.ReferenceName);
            varies |= next.Varies;
            value = next;
        }

        return value with { Varies = varies };
    }

    /// <summary>Each of the two attributes comes from the nearest style that sets it.</summary>
    private ResourceValue Climb(ResourceValue theme)
    {
        ResourceValue? translucent = null, floating = null;
        var current = theme;
        for (var depth = 0; current.Kind == ValueKind.Reference && (translucent is null || floating is null); depth++)
        {
            if (supplied.TryGetValue(current.ReferenceName, out var said))
            {
                return said is "translucent" or "opaque"
                    ? Answer(said == "translucent")
                    : throw new InvalidDataException($"--placeholder {current.ReferenceName} takes translucent or opaque");
            }

            if (depth == ParseLimits.ReferenceDepth || FindStyle(current) is not { } style)
                return ResourceValue.Unresolved(theme.ReferenceName, current.ReferenceName);
            translucent ??= style.WindowIsTranslucent;
            floating ??= style.WindowIsFloating;
            var (first, second) = (Resolve(translucent ?? default), Resolve(floating ?? default));
            if (first.AsBoolean() == true || second.AsBoolean() == true)
                return Answer(true);
            if (first.Kind == ValueKind.Unresolved || second.Kind == ValueKind.Unresolved)
                return ResourceValue.Unresolved(theme.ReferenceName, theme.ReferenceName);
            current = style.Parent;
        }

        return Answer(false);
    }

    private Style? FindStyle(ResourceValue reference) =>
        resources?.FindStyle(reference)
        ?? (resources?.FindValue(reference) is { Kind: ValueKind.Reference } alias ? new Style(alias, null, null) : null)
        ?? KnownThemes.Find(reference);

    private static ResourceValue Answer(bool translucent) => new(ValueKind.Number, Data: translucent ? 1 : 0);
}
