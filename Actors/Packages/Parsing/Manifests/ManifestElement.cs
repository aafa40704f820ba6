using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>An element of a manifest. Compiled and text manifests both come down to a tree of these.</summary>
internal sealed class ManifestElement(string name, string file, int line)
{
    private readonly Dictionary<string, Attribute> _attributes = [];

    public string Name => name;
    public int Line => line;
    public List<ManifestElement> Children { get; } = [];

    /// <summary>An <c>android:</c> attribute by its local name, or <c>package</c> or <c>split</c>; null if absent.</summary>
    public ResourceValue this[string attribute] => _attributes.TryGetValue(attribute, out var found) ? found.Value : default;

    /// <summary>Only text knows an attribute's own line.</summary>
    public void Set(string attribute, ResourceValue value, int ownLine = 0) =>
        _attributes.TryAdd(attribute, new Attribute(value, ownLine == 0 ? line : ownLine));

    public ManifestElement? Child(string childName) => Children.Find(child => child.Name == childName);

    /// <summary>The file and the line of the element, or of one of its attributes. A C# attribute has no line.</summary>
    public string Where(string? attribute = null) => line == 0
        ? file
        : $"{file} line {(attribute is not null && _attributes.TryGetValue(attribute, out var found) ? found.Line : line)}";

    public InstallException Malformed(string cause, string? attribute = null) =>
        new(InstallCodes.ManifestMalformed, $"{Where(attribute)}: {cause}");

    private sealed record Attribute(ResourceValue Value, int Line);
}
