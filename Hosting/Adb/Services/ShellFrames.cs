using System.Buffers.Binary;
using AndroidActors.Hosting.Adb.Transport;

namespace AndroidActors.Hosting.Adb.Services;

/// <summary>The first byte of a shell v2 frame. The length of its data follows.</summary>
internal enum ShellFrame : byte { Input, Output, Error, Exit, CloseInput, WindowSize }

/// <summary>Writes one kind of frame. Each goes in one piece, so several of these can share a stream.</summary>
internal sealed class FrameWriter(Stream stream, ShellFrame kind, SemaphoreSlim turn) : DuplexStream
{
    public const int HeaderSize = 5;
    private const int LargestFrame = 64 << 10;

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        for (int size; !buffer.IsEmpty; buffer = buffer[size..])
        {
            size = Math.Min(buffer.Length, LargestFrame);
            await turn.WaitAsync(cancellationToken);
            try
            {
                await stream.WriteAsync((byte[])[(byte)kind, .. Wire.Pack([(uint)size]), .. buffer.Span[..size]],
                    CancellationToken.None);
            }
            finally
            {
                turn.Release();
            }
        }
    }
}

/// <summary>
/// The data of the input frames, as it arrives. A frame of any length takes no memory. A cancelled read loses nothing.
/// </summary>
internal sealed class FrameReader(Stream stream) : DuplexStream
{
    private readonly byte[] _header = new byte[FrameWriter.HeaderSize];
    private int _headerRead;
    private uint _left;

    private ShellFrame Kind => (ShellFrame)_header[0];

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (!buffer.IsEmpty && Kind != ShellFrame.CloseInput)
        {
            var inHeader = _left == 0;
            var room = inHeader ? _header.AsMemory(_headerRead) : buffer[..(int)Math.Min(buffer.Length, _left)];
            var count = await stream.ReadAsync(room, cancellationToken);
            if (count == 0)
                break;
            if (!inHeader)
                _left -= (uint)count;
            else if ((_headerRead += count) == _header.Length)
                (_headerRead, _left) = (0, BinaryPrimitives.ReadUInt32LittleEndian(_header.AsSpan(1)));
            if (!inHeader && Kind == ShellFrame.Input)
                return count;
        }
        return 0;
    }
}
