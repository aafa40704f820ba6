namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Builds the tree from start and end tags, within the limits.</summary>
internal sealed class ManifestTree
{
    private readonly Stack<ManifestElement> _open = [];
    private ManifestElement? _root;
    private int _count;

    public ManifestElement Root => _root ?? throw new InvalidDataException("it has no element");

    public void Open(ManifestElement element)
    {
        if (_open.Count == ParseLimits.XmlDepth)
            throw new InvalidDataException($"line {element.Line} is nested deeper than the limit of {ParseLimits.XmlDepth}");
        if (++_count > ParseLimits.XmlElements)
            throw new InvalidDataException($"it has more elements than the limit of {ParseLimits.XmlElements}");
        if (_open.TryPeek(out var parent))
            parent.Children.Add(element);
        _root ??= element;
        _open.Push(element);
    }

    /// <summary>True when that closed the root.</summary>
    public bool Close() => _open.TryPop(out _) && _open.Count == 0;
}
