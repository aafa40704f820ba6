using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Actors.Packages.Parsing.Resources;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>Reads a compiled AndroidManifest.xml.</summary>
internal static class BinaryXml
{
    private const int StartElement = 0x0102, EndElement = 0x0103, ResourceMap = 0x0180;
    private const int AttributeSize = 20;

    public static ManifestElement Read(byte[] bytes, string file)
    {
        StringPool? strings = null;
        Chunk? ids = null;
        var tree = new ManifestTree();
        foreach (var chunk in Chunk.Root(bytes).Children())
        {
            switch (chunk.Type)
            {
                case StringPool.ChunkType:
                    strings ??= new StringPool(chunk);
                    break;
                case ResourceMap:
                    ids = chunk;
                    break;
                case StartElement:
                    tree.Open(Element(chunk, strings ?? throw new InvalidDataException("it has no string pool"), ids, file));
                    break;
                case EndElement when tree.Close():
                    return tree.Root;
            }
        }

        return tree.Root;
    }

    private static ManifestElement Element(Chunk chunk, StringPool strings, Chunk? ids, string file)
    {
        var body = chunk.HeaderSize;
        var element = new ManifestElement(strings[chunk.Int32(body + 4)], file, Math.Max(0, chunk.Int32(8)));
        var (first, size, count) = (chunk.UInt16(body + 8), chunk.UInt16(body + 10), chunk.UInt16(body + 12));
        if (count > 0 && size < AttributeSize)
            throw new InvalidDataException($"the attributes on line {element.Line} overlap");
        for (long i = 0, at = body + first; i < count; i++, at += size)
        {
            var name = chunk.Int32(at + 4);
            if (AndroidAttributes.NameOf(IdOf(name, ids)) is { } known)
                element.Set(known, chunk.Value(at + 12, strings));
            else if (chunk.Int32(at) == -1 && strings[name] is "package" or "split")
                element.Set(strings[name], RawOrTyped(chunk, at, strings));
        }

        return element;
    }

    private static ResourceValue RawOrTyped(Chunk chunk, long attribute, StringPool strings) =>
        chunk.Int32(attribute + 8) is >= 0 and var raw ? ResourceValue.Of(strings[raw]) : chunk.Value(attribute + 12, strings);

    /// <summary>The resource map gives an id to each of the first strings of the pool.</summary>
    private static int IdOf(int name, Chunk? ids) =>
        ids is { } map && name >= 0 && name < (map.Size - map.HeaderSize) / 4 ? map.Int32(map.HeaderSize + (4L * name)) : 0;
}
