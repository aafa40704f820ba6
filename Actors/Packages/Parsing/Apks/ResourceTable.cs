using AndroidActors.Actors.Packages.Parsing.Resources;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>The resources.arsc files of a base APK and its splits. Only the entries that are asked for are decoded.</summary>
internal sealed class ResourceTable : IResources
{
    private const int TableChunk = 0x0002, PackageChunk = 0x0200, TypeChunk = 0x0201, SpecChunk = 0x0202;
    private const int Sparse = 0x01, Offset16 = 0x02;
    private const int ComplexEntry = 0x01, CompactEntry = 0x08;
    private const int MaxConfigurations = 4096, MaxStyleItems = 4096;

    /// <summary>The bits of a type spec that name configuration axes, without the API level.</summary>
    private const int VaryingAxes = 0x000fffff & ~0x0400;

    // Both by the top half of a resource id: its package and its type.
    private readonly Dictionary<int, List<Variant>> _variants = [];
    private readonly Dictionary<int, Chunk> _specs = [];

    public void Add(byte[] bytes)
    {
        var table = Chunk.Root(bytes);
        if (table.Type != TableChunk)
            throw new InvalidDataException("it is not a resource table");
        StringPool? strings = null;
        foreach (var chunk in table.Children())
        {
            if (chunk.Type == StringPool.ChunkType)
                strings ??= new StringPool(chunk);
            else if (chunk.Type == PackageChunk)
                AddPackage(chunk, strings ?? throw new InvalidDataException("it has no string pool"));
        }
    }

    public ResourceValue? FindValue(ResourceValue reference)
    {
        if (Find(reference.Data, out var at) is not { Chunk: var chunk } variant)
            return null;
        var flags = chunk.UInt16(at + 2);
        if ((flags & (CompactEntry | ComplexEntry)) == ComplexEntry)
            return null;
        var value = (flags & CompactEntry) != 0
            ? Chunk.Value(flags >> 8, chunk.Int32(at + 4), variant.Strings)
            : chunk.Value(at + chunk.UInt16(at), variant.Strings);
        return value with { Varies = Varies(reference.Data) };
    }

    public Style? FindStyle(ResourceValue reference)
    {
        if (Find(reference.Data, out var at) is not { Chunk: var chunk } variant
            || (chunk.UInt16(at + 2) & (CompactEntry | ComplexEntry)) != ComplexEntry)
        {
            return null;
        }

        ResourceValue? translucent = null, floating = null;
        var count = Math.Min(chunk.Int32(at + 12), MaxStyleItems);
        for (long i = 0, item = at + chunk.UInt16(at); i < count; i++, item += 12)
        {
            if (chunk.Int32(item) == AndroidAttributes.WindowIsTranslucent)
                translucent = chunk.Value(item + 4, variant.Strings);
            else if (chunk.Int32(item) == AndroidAttributes.WindowIsFloating)
                floating = chunk.Value(item + 4, variant.Strings);
        }

        var parent = chunk.Int32(at + 8);
        return new Style(parent == 0 ? default : new(ValueKind.Reference, Data: parent), translucent, floating);
    }

    private void AddPackage(Chunk package, StringPool strings)
    {
        foreach (var chunk in package.Children())
        {
            if (chunk.Type is not (TypeChunk or SpecChunk))
                continue;
            var key = (package.Byte(8) << 8) | chunk.Byte(8);
            if (chunk.Type == SpecChunk)
            {
                _specs.TryAdd(key, chunk);
            }
            else if (PhoneConfiguration.Rank(chunk.Bytes(20, chunk.Int32(20))) is not PhoneConfiguration.NoMatch and var rank)
            {
                if (!_variants.TryGetValue(key, out var variants))
                    _variants[key] = variants = [];
                if (variants.Count == MaxConfigurations)
                    throw new InvalidDataException($"a resource type has over {MaxConfigurations} configurations");
                variants.Add(new Variant(chunk, strings, rank));
            }
        }
    }

    private bool Varies(int id) =>
        _specs.TryGetValue(id >>> 16, out var spec)
        && (id & 0xffff) < spec.Int32(12)
        && (spec.Int32(spec.HeaderSize + (4 * (id & 0xffff))) & VaryingAxes) != 0;

    /// <summary>The best configuration that has the entry, and where the entry starts in it.</summary>
    private Variant? Find(int id, out long at)
    {
        at = 0;
        if (!_variants.TryGetValue(id >>> 16, out var variants))
            return null;
        Variant? best = null;
        foreach (var variant in variants)
        {
            if ((best is null || variant.Rank > best.Rank) && OffsetOf(variant.Chunk, id & 0xffff) is >= 0 and var offset)
                (best, at) = (variant, (uint)variant.Chunk.Int32(16) + offset);
        }

        return best;
    }

    /// <summary>Negative if the configuration lacks the entry. The 16-bit forms count in words.</summary>
    private static long OffsetOf(Chunk type, int entry)
    {
        var (flags, count, index) = (type.Byte(9), type.Int32(12), (long)type.HeaderSize);
        if ((flags & Sparse) != 0)
        {
            for (long low = 0, high = count - 1L; low <= high;)
            {
                var middle = (low + high) / 2;
                var found = type.UInt16(index + (4 * middle));
                if (found == entry)
                    return 4L * type.UInt16(index + (4 * middle) + 2);
                (low, high) = found < entry ? (middle + 1, high) : (low, middle - 1);
            }

            return -1;
        }

        if (entry >= count)
            return -1;
        if ((flags & Offset16) == 0)
            return type.Int32(index + (4 * entry));
        return type.UInt16(index + (2 * entry)) is not 0xffff and var words ? 4L * words : -1;
    }

    private sealed record Variant(Chunk Chunk, StringPool Strings, long Rank);
}
