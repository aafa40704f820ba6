using System.Text;
using System.Xml;
using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>Turns a text manifest into the tree that a build would compile: placeholders filled in, removals done.</summary>
internal sealed class TextManifest(string text, string file)
{
    private const string Android = "http://schemas.android.com/apk/res/android";
    private const string Tools = "http://schemas.android.com/tools";
    private const string MergeRule = "tools:node";

    private long _characters;

    public string File => file;

    /// <summary>Whether <see cref="Read"/> met an instruction to the manifest merger.</summary>
    public bool ExpectsMerging { get; private set; }

    /// <summary>The root's <c>package</c> attribute. Other placeholders depend on it, so it is read first.</summary>
    public string? Package(Func<string, string?> placeholders) => Parse(xml =>
    {
        xml.MoveToContent();
        ManifestReader.CheckRoot(new ManifestElement(xml.LocalName, file, LineOf(xml)));
        var name = Fill(xml.GetAttribute("package") ?? "", placeholders, out var missing).Trim();
        return name.Length > 0 && missing is null ? name : null;
    });

    /// <summary>A placeholder is asked for with its key, and with whether only cosmetics depend on it.</summary>
    public ManifestElement Read(Func<string, bool, string?> placeholders, WarningList warnings) => Parse(xml =>
    {
        var tree = new ManifestTree();
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                tree.Open(Element(xml, placeholders, warnings));
            if (xml.NodeType == XmlNodeType.EndElement || (xml.NodeType == XmlNodeType.Element && xml.IsEmptyElement))
                tree.Close();
        }

        Prune(tree.Root);
        return tree.Root;
    });

    /// <summary>Replaces each <c>${key}</c> that has a value, and names the first that has none.</summary>
    private string Fill(string value, Func<string, string?> placeholders, out string? missing)
    {
        missing = null;
        var result = new StringBuilder();
        var done = 0;
        while (value.IndexOf("${", done, StringComparison.Ordinal) is >= 0 and var start
            && value.IndexOf('}', start) is >= 0 and var end)
        {
            var key = value[(start + 2)..end];
            var filling = placeholders(key);
            missing ??= filling is null ? key : null;
            if ((_characters += filling?.Length ?? 0) > ParseLimits.TextBytes)
                throw new InvalidDataException(ParseLimits.Exceeded("the text of its placeholders", ParseLimits.TextBytes));
            result.Append(value, done, start - done).Append(filling ?? value[start..(end + 1)]);
            done = end + 1;
        }

        return done == 0 ? value : result.Append(value.AsSpan(done)).ToString();
    }

    private ManifestElement Element(XmlReader xml, Func<string, bool, string?> placeholders, WarningList warnings)
    {
        // An element in a namespace, such as <dist:module>, is none of Android's.
        var element = new ManifestElement(xml.Prefix.Length == 0 ? xml.LocalName : xml.Name, file, LineOf(xml));
        var dropped = xml.GetAttribute("remove", Tools)?.Split(',', StringSplitOptions.TrimEntries)
            .Select(name => name[(name.IndexOf(':') + 1)..]).ToHashSet();
        while (xml.MoveToNextAttribute())
        {
            if (xml.NamespaceURI == Android && dropped?.Contains(xml.LocalName) != true)
            {
                var cosmetic = element.Name is "meta-data" or "property"
                    || xml.LocalName is "label" or "description" or "icon" or "roundIcon" or "logo" or "banner";
                var filled = Fill(xml.Value, key => placeholders(key, cosmetic), out var missing);
                var value = missing is null ? SourceValue.OfAttribute(filled) : ResourceValue.Unresolved(filled, missing);
                element.Set(xml.LocalName, value, LineOf(xml));
            }
            else if (xml.NamespaceURI == Tools && xml.LocalName is "node" or "replace" or "remove")
            {
                ExpectsMerging = true;
                if (xml.LocalName == "node")
                    element.Set(MergeRule, ResourceValue.Of(xml.Value.Trim()));
            }
            else if (xml.NamespaceURI.Length == 0
                && element.Name is "activity" or "service" or "receiver" or "provider" or "data")
            {
                warnings.Add($"{file} line {LineOf(xml)}: Android ignores {xml.Name}, which lacks the android: prefix");
            }
        }

        xml.MoveToElement();
        return element;
    }

    /// <summary>Such a marker removes what a library declares, and is itself no declaration.</summary>
    private static void Prune(ManifestElement element)
    {
        element.Children.RemoveAll(child => child[MergeRule].Text is "remove" or "removeAll");
        element.Children.ForEach(Prune);
    }

    private T Parse<T>(Func<XmlReader, T> read)
    {
        if (text.Length > ParseLimits.TextBytes)
            throw new InvalidDataException(ParseLimits.Exceeded("it", ParseLimits.TextBytes));
        try
        {
            using var xml = SourceText.OpenXml(text, entities: false);
            return read(xml);
        }
        catch (XmlException e)
        {
            throw new InstallException(InstallCodes.UnexpectedException, $"{file} is not well-formed XML: {e.Message}");
        }
    }

    private static int LineOf(XmlReader xml) => ((IXmlLineInfo)xml).LineNumber;
}
