using System.Globalization;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Reads attributes as their types, and warns of each value that matters and cannot be resolved.</summary>
internal sealed class AttributeReader(ResourceResolver resolver, WarningList warnings)
{
    private long _characters;

    public void Warn(ManifestElement element, string text, string? attribute = null, string? topic = null) =>
        warnings.Add($"{element.Where(attribute)}: {text}", topic);

    /// <summary>Text that only people read, such as a label. Null if it cannot be resolved.</summary>
    public string? Cosmetic(ManifestElement element, string attribute) => TextOf(resolver.Resolve(element[attribute]));

    /// <summary>A name, host or the like. Unresolved, it stays as written, so that it matches nothing by accident.</summary>
    public string? Text(ManifestElement element, string attribute)
    {
        var value = resolver.Resolve(element[attribute]);
        if (value.Kind != ValueKind.Unresolved)
            return Fixed(element, attribute, value);
        WarnUnresolved(element, attribute, value, "it is kept as written", "VALUE");
        return Counted(value.Text);
    }

    /// <summary>Text that must be well formed to be of use. Unresolved, it counts as absent.</summary>
    public string? ResolvedText(ManifestElement element, string attribute) =>
        Fixed(element, attribute, Resolved(element, attribute, "it is ignored", "VALUE"));

    /// <summary>The name of an action, a category or a used permission, which Android never takes from a resource.</summary>
    public string? LiteralName(ManifestElement element)
    {
        if (element["name"] is not { Kind: ValueKind.Reference } reference)
            return Text(element, "name");
        Warn(element, $"Android does not resolve {reference.ReferenceName} in <{element.Name}>: write the name itself", "name");
        return Counted(reference.ReferenceName);
    }

    public bool IsUnresolved(ManifestElement element, string attribute) =>
        resolver.Resolve(element[attribute]).Kind == ValueKind.Unresolved;

    public bool Flag(ManifestElement element, string attribute, bool fallback = false)
    {
        var value = Resolved(element, attribute, fallback ? "true is assumed" : "false is assumed", "true|false");
        return value.Kind == ValueKind.Null
            ? fallback
            : value.AsBoolean() ?? throw Incompatible(element, attribute, value, "true or false");
    }

    public int? Integer(ManifestElement element, string attribute)
    {
        var value = Resolved(element, attribute, "it is ignored", "NUMBER");
        return value.Kind == ValueKind.Null
            ? null
            : NumberOf(value) ?? throw Incompatible(element, attribute, value, "an integer");
    }

    /// <summary>An API level. A preview's code name stands for a level above all released ones.</summary>
    public int? Sdk(ManifestElement element, string attribute) =>
        resolver.Resolve(element[attribute]) is { Kind: ValueKind.Text, Text: [>= 'A' and <= 'Z', ..] }
            ? 10_000
            : Integer(element, attribute);

    /// <summary>One of an enum's names in lower camel case, or for flags several with <c>|</c> between them.</summary>
    public T Choice<T>(ManifestElement element, string attribute, T fallback, bool flags = false)
        where T : struct, Enum
    {
        var value = Resolved(element, attribute, "it is ignored", "NUMBER");
        if (value.Kind == ValueKind.Null)
            return fallback;
        var number = NumberOf(value) ?? Named(element, attribute, value, typeof(T), flags);
        var choice = (T)Enum.ToObject(typeof(T), number);
        return flags || Enum.IsDefined(choice) ? choice : throw element.Malformed($"android:{attribute} has no value {number}");
    }

    /// <summary>Whether the element's theme lets what lies below show. Null if it names no theme.</summary>
    public bool? Translucent(ManifestElement element)
    {
        if (element["theme"].Kind == ValueKind.Null)
            return null;
        var answer = resolver.IsTranslucent(element["theme"]);
        if (answer.Kind == ValueKind.Unresolved)
        {
            var form = answer.Missing!.StartsWith('@') ? "translucent|opaque" : "@style/NAME";
            WarnUnresolved(element, "theme", answer, "its activities are taken to be opaque", form, topic: answer.Missing);
        }

        return answer.Data != 0;
    }

    private static int Named(ManifestElement element, string attribute, ResourceValue value, Type type, bool flags)
    {
        var names = Array.ConvertAll(Enum.GetNames(type), name => char.ToLowerInvariant(name[0]) + name[1..]);
        var number = 0;
        foreach (var word in flags ? value.Text!.Split('|', StringSplitOptions.TrimEntries) : [value.Text!.Trim()])
        {
            if (Array.IndexOf(names, word) >= 0)
                number |= (int)Enum.Parse(type, word, ignoreCase: true);
            else if (!flags || word.Length > 0)
                throw Incompatible(element, attribute, value, $"{(flags ? "made of" : "one of")} {string.Join(", ", names)}");
        }

        return number;
    }

    private ResourceValue Resolved(ManifestElement element, string attribute, string consequence, string form)
    {
        var value = resolver.Resolve(element[attribute]);
        if (value.Kind != ValueKind.Unresolved)
            return value;
        WarnUnresolved(element, attribute, value, consequence, form);
        return default;
    }

    private string? Fixed(ManifestElement element, string attribute, ResourceValue value)
    {
        if (!value.Varies)
            return TextOf(value);
        Warn(element, $"Android ignores android:{attribute}, since its resource varies by configuration", attribute);
        return null;
    }

    private void WarnUnresolved(
        ManifestElement element, string attribute, ResourceValue value, string consequence, string form, string? topic = null) =>
        Warn(
            element,
            $"android:{attribute}=\"{Counted(value.Text)}\" cannot be resolved, so {consequence}; "
                + $"supply it with --placeholder {value.Missing}={form}",
            attribute,
            topic);

    private string? TextOf(ResourceValue value) => value.Kind switch
    {
        ValueKind.Text => Counted(value.Text),
        ValueKind.Number => value.Data.ToString(CultureInfo.InvariantCulture),
        _ => null,
    };

    /// <summary>One long string that every element refers to would otherwise be copied without bound.</summary>
    private string? Counted(string? text) => (_characters += text?.Length ?? 0) <= ParseLimits.TextBytes
        ? text
        : throw new InvalidDataException(ParseLimits.Exceeded("the text of its attributes", ParseLimits.TextBytes));

    private static int? NumberOf(ResourceValue value)
    {
        if (value.Kind == ValueKind.Number)
            return value.Data;
        var text = value.Text.AsSpan().Trim();
        var hex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = hex ? NumberStyles.AllowHexSpecifier : NumberStyles.AllowLeadingSign;
        return int.TryParse(hex ? text[2..] : text, style, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private static InstallException Incompatible(
        ManifestElement element, string attribute, ResourceValue value, string expected) =>
        element.Malformed($"android:{attribute}=\"{value.Text}\" must be {expected}", attribute);
}
