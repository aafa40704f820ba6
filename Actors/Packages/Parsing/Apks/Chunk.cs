using System.Buffers.Binary;
using AndroidActors.Actors.Packages.Parsing.Resources;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>The unit of compiled XML and resource tables: a type, a header and a body. No read leaves its bounds.</summary>
internal readonly struct Chunk
{
    private readonly byte[] _file;
    private readonly int _start;

    private Chunk(byte[] file, int start, int available)
    {
        (_file, _start, Size) = (file, start, available);
        var size = Int32(4);
        HeaderSize = UInt16(2);
        if (HeaderSize < 8 || size < HeaderSize || size > available)
            throw new InvalidDataException($"the chunk at byte {start} has an impossible size");
        Size = size;
    }

    public int Size { get; }
    public int HeaderSize { get; }
    public int Type => UInt16(0);

    public static Chunk Root(byte[] file) => new(file, 0, file.Length);

    /// <summary>The chunks that make up the body.</summary>
    public IEnumerable<Chunk> Children()
    {
        for (var at = HeaderSize; Size - at >= 8;)
        {
            var child = new Chunk(_file, _start + at, Size - at);
            yield return child;
            at += child.Size;
        }
    }

    public ReadOnlySpan<byte> Bytes(long at, long count) => at >= 0 && count >= 0 && at + count <= Size
        ? _file.AsSpan(_start + (int)at, (int)count)
        : throw new InvalidDataException($"the chunk at byte {_start} is cut short or points outside itself");

    public int Byte(long at) => Bytes(at, 1)[0];

    public int UInt16(long at) => BinaryPrimitives.ReadUInt16LittleEndian(Bytes(at, 2));

    public int Int32(long at) => BinaryPrimitives.ReadInt32LittleEndian(Bytes(at, 4));

    /// <summary>A typed value: two bytes of size, one of padding, the type, then the data.</summary>
    public ResourceValue Value(long at, StringPool strings) => Value(Byte(at + 3), Int32(at + 4), strings);

    public static ResourceValue Value(int type, int data, StringPool strings) => type switch
    {
        0x00 => default,
        0x01 or 0x07 => data == 0 ? default : new(ValueKind.Reference, Data: data),
        0x02 or 0x08 => ResourceValue.Unresolved($"?0x{data:x8}", $"?0x{data:x8}"),
        0x03 => ResourceValue.Of(strings[data]),
        _ => new(ValueKind.Number, Data: data),
    };
}
