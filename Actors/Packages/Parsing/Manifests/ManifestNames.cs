namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Android's rules for the names of packages, classes, processes and task affinities.</summary>
internal static class ManifestNames
{
    private const int MaxFileName = 255;

    /// <summary>What is wrong with a dotted name, or null. A segment is a letter, then letters, digits and underscores.</summary>
    public static string? Fault(string name, bool needsDot)
    {
        for (var i = 0; i < name.Length; i++)
        {
            var c = name[i];
            var startsSegment = i == 0 || name[i - 1] == '.';
            if (!(char.IsAsciiLetter(c) || c == '.' || (!startsSegment && (char.IsAsciiDigit(c) || c == '_'))))
                return $"bad character '{c}'";
        }

        return needsDot && !name.Contains('.') ? "must have at least one '.' separator" : null;
    }

    /// <summary>A package's name also names its folders.</summary>
    public static string? PackageFault(string name) =>
        name == "android" ? null
        : name is "." or ".." || name.Length > MaxFileName ? "Invalid filename"
        : Fault(name, needsDot: true);

    /// <summary><c>.Main</c> and <c>Main</c> are both relative.</summary>
    public static string ClassName(string scope, string name) =>
        name.StartsWith('.') ? scope + name : name.Contains('.') ? name : $"{scope}.{name}";

    /// <summary>A process or a task affinity: <c>:name</c> is private to the package, and any other needs a dot.</summary>
    public static string Compound(string package, string name, ManifestElement element, string attribute)
    {
        var isPrivate = name.StartsWith(':');
        var fault = name == ":" ? "must be at least two characters"
            : name == "system" ? null
            : Fault(isPrivate ? name[1..] : name, needsDot: !isPrivate);
        return fault is not null
            ? throw element.Malformed($"Invalid {attribute} name {name} in package {package}: {fault}", attribute)
            : isPrivate ? package + name : name;
    }
}
