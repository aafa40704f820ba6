using System.Text;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>The strings of a compiled file, decoded when first asked for.</summary>
internal sealed class StringPool(Chunk chunk)
{
    public const int ChunkType = 0x0001;

    private readonly int _count = chunk.Int32(8);
    private readonly bool _utf8 = (chunk.Int32(16) & 0x100) != 0;
    private readonly long _data = (uint)chunk.Int32(20);
    private readonly Dictionary<int, string> _byOffset = [];
    private long _decodedBytes;

    public string this[int index]
    {
        get
        {
            if (index < 0 || index >= _count)
                throw new InvalidDataException($"string {index} is not in a pool of {_count}");
            var offset = chunk.Int32(chunk.HeaderSize + (4L * index));
            if (!_byOffset.TryGetValue(offset, out var text))
                _byOffset[offset] = text = Decode(_data + (uint)offset);
            return text;
        }
    }

    private string Decode(long at)
    {
        // UTF-8 strings give their length twice: in characters, then in bytes.
        if (_utf8)
            Length(ref at);
        var length = Length(ref at);
        var bytes = chunk.Bytes(at, _utf8 ? length : 2 * length);

        // Strings that overlap could make a small file decode to gigabytes.
        _decodedBytes += bytes.Length;
        if (_decodedBytes > 2L * chunk.Size)
            throw new InvalidDataException("the strings of a pool overlap");
        return (_utf8 ? Encoding.UTF8 : Encoding.Unicode).GetString(bytes);
    }

    /// <summary>A length takes one unit, or two if the first has its top bit set.</summary>
    private long Length(ref long at)
    {
        var bits = _utf8 ? 8 : 16;
        var top = 1L << (bits - 1);
        var first = Unit(ref at);
        return first < top ? first : ((first - top) << bits) | Unit(ref at);
    }

    private long Unit(ref long at)
    {
        var unit = _utf8 ? chunk.Byte(at) : chunk.UInt16(at);
        at += _utf8 ? 1 : 2;
        return unit;
    }
}
