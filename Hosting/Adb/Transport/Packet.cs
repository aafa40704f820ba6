using System.Buffers.Binary;
using System.Text;

namespace AndroidActors.Hosting.Adb.Transport;

/// <summary>The commands of the ADB protocol. Each is four letters on the wire.</summary>
internal enum PacketKind : uint
{
    Connect = 0x4e584e43,
    Auth = 0x48545541,
    Open = 0x4e45504f,
    Okay = 0x59414b4f,
    Write = 0x45545257,
    Close = 0x45534c43,
}

/// <summary>
/// One message between adb's server and a device. In a stream's packets, the arguments are the sender's id for it and the
/// receiver's.
/// </summary>
internal readonly record struct Packet(PacketKind Kind, uint Arg0, uint Arg1, ReadOnlyMemory<byte> Payload = default)
{
    public const int HeaderSize = 24;

    /// <summary>Android 10's limit.</summary>
    public const int MaxPayload = 1 << 20;

    /// <summary>The limit until both sides have agreed on one.</summary>
    public const int FirstMaxPayload = 4096;

    public string Text => Encoding.UTF8.GetString(Payload.Span).TrimEnd('\0');

    /// <summary>Reads into the buffer, whose size is the limit. Like Android 10, it leaves the checksum to TCP.</summary>
    /// <exception cref="InvalidDataException">It is no packet, or too large.</exception>
    /// <exception cref="EndOfStreamException">The peer has gone.</exception>
    public static async ValueTask<Packet> ReadAsync(Stream from, Memory<byte> buffer, CancellationToken cancellation)
    {
        await from.ReadExactlyAsync(buffer[..HeaderSize], cancellation);
        var (command, arg0, arg1, length, magic) = (Word(0), Word(1), Word(2), Word(3), Word(5));
        if (magic != ~command || !Enum.IsDefined((PacketKind)command))
            throw new InvalidDataException("what it sent is no ADB packet");
        if (length > buffer.Length)
            throw new InvalidDataException($"a packet of {length} bytes is over the limit of {buffer.Length}");
        await from.ReadExactlyAsync(buffer[..(int)length], cancellation);
        return new Packet((PacketKind)command, arg0, arg1, buffer[..(int)length]);

        uint Word(int index) => BinaryPrimitives.ReadUInt32LittleEndian(buffer.Span[(index * sizeof(uint))..]);
    }

    /// <summary>Clients from before Android 9 check the sum of the payload's bytes.</summary>
    public byte[] Encode(bool withChecksum = true)
    {
        var sum = 0u;
        foreach (var value in withChecksum ? Payload.Span : default)
            sum += value;
        return Wire.Pack([(uint)Kind, Arg0, Arg1, (uint)Payload.Length, sum, ~(uint)Kind], Payload.Span);
    }
}

/// <summary>All of adb's messages are little-endian words, and then some bytes.</summary>
internal static class Wire
{
    public static byte[] Pack(ReadOnlySpan<uint> words, ReadOnlySpan<byte> rest = default)
    {
        var bytes = new byte[(words.Length * sizeof(uint)) + rest.Length];
        for (var i = 0; i < words.Length; i++)
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(i * sizeof(uint)), words[i]);
        rest.CopyTo(bytes.AsSpan(words.Length * sizeof(uint)));
        return bytes;
    }
}
