using System.Text;
using System.Xml;
using AndroidActors.Actors.Packages.Parsing.Resources;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>The strings, booleans, integers and styles under <c>res/values*</c>, read when the first is asked for.</summary>
/// <param name="resFolders">Among equally good configurations, the first folder wins.</param>
/// <param name="generated">The build script's own values, which win over files.</param>
/// <param name="warnings">Where a broken file is reported.</param>
internal sealed class SourceResources(IEnumerable<string> resFolders, Func<string, string?> generated, WarningList warnings)
    : IResources
{
    private readonly Dictionary<string, (long Rank, object Value)> _entries = [];
    private bool _loaded;

    public ResourceValue? FindValue(ResourceValue reference) => generated(reference.ReferenceName) is { } text
        ? SourceValue.OfResource(text)
        : Find(reference) as ResourceValue?;

    public Style? FindStyle(ResourceValue reference) => Find(reference) as Style;

    private object? Find(ResourceValue reference)
    {
        if (!_loaded)
        {
            _loaded = true;
            foreach (var folder in resFolders.SelectMany(Folders.In))
                Load(folder);
        }

        return _entries.GetValueOrDefault(reference.ReferenceName).Value;
    }

    private void Load(string folder)
    {
        var name = Path.GetFileName(folder);
        if (name.Split('-')[0] != "values" || PhoneConfiguration.RankFolder(name) is not (>= 0 and var rank))
            return;
        foreach (var file in Folders.Files(folder, "*.xml"))
        {
            try
            {
                using var xml = SourceText.OpenXml(SourceText.Read(file), entities: true);
                while (xml.Read())
                {
                    if (xml is { NodeType: XmlNodeType.Element, Depth: 1 })
                        Add(xml, rank);
                }
            }
            catch (Exception e) when (e is XmlException or InvalidDataException or IOException or UnauthorizedAccessException)
            {
                warnings.Add($"{file} cannot be read to its end: {e.Message}");
            }
        }
    }

    private void Add(XmlReader xml, long rank)
    {
        var type = xml.LocalName == "item" ? xml.GetAttribute("type") : xml.LocalName;
        if (type is not ("string" or "bool" or "integer" or "style") || xml.GetAttribute("name")?.Trim() is not { } name
            || xml.GetAttribute("product") is not (null or "default" or "phone"))
        {
            return;
        }

        var key = $"@{type}/{name}";
        if (!_entries.TryGetValue(key, out var known) || rank > known.Rank)
            _entries[key] = (rank, xml.LocalName == "style" ? ReadStyle(xml, name) : SourceValue.OfResource(InnerText(xml)));
    }

    private static Style ReadStyle(XmlReader xml, string name)
    {
        // Without a parent attribute, A.B inherits from A.
        var parent = xml.GetAttribute("parent")?.Trim() ?? name[..Math.Max(0, name.LastIndexOf('.'))];
        var style = new Style(ParentReference(parent), null, null);
        for (var empty = xml.IsEmptyElement; !empty && xml.Read() && xml.Depth > 1;)
        {
            style = (xml.NodeType == XmlNodeType.Element ? xml.GetAttribute("name") : null) switch
            {
                "android:windowIsTranslucent" => style with { WindowIsTranslucent = SourceValue.OfResource(InnerText(xml)) },
                "android:windowIsFloating" => style with { WindowIsFloating = SourceValue.OfResource(InnerText(xml)) },
                _ => style,
            };
        }

        return style;
    }

    /// <summary>A parent may leave out the at sign and the type: <c>android:Theme</c> is <c>@android:style/Theme</c>.</summary>
    private static ResourceValue ParentReference(string parent)
    {
        if (parent is "" or "@null")
            return default;
        var package = parent.Contains("android:", StringComparison.Ordinal) ? "android:" : "";
        return new ResourceValue(
            ValueKind.Reference, $"@{package}style/{parent[(parent.LastIndexOfAny(['/', ':', '@']) + 1)..]}");
    }

    /// <summary>The text of an element, with that of markup inside it.</summary>
    private static string InnerText(XmlReader xml)
    {
        var text = new StringBuilder();
        for (var (depth, empty) = (xml.Depth, xml.IsEmptyElement); !empty && xml.Read() && xml.Depth > depth;)
            text.Append(xml.Value);
        return text.ToString();
    }
}
