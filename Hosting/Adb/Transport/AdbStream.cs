using System.IO.Pipelines;

namespace AndroidActors.Hosting.Adb.Transport;

/// <summary>
/// One of the streams that share a connection. Each side sends its next packet only once the other has said OKAY to the last,
/// which is why a slow reader holds up its own stream and no other.
/// </summary>
internal sealed class AdbStream : DuplexStream
{
    private const int InputWindow = 256 << 10;

    /// <summary>Keeps packets off the large object heap.</summary>
    private const int LargestWrite = 80 << 10;

    private static readonly TimeSpan OverrunLimit = TimeSpan.FromSeconds(10);

    private readonly AdbConnection _connection;
    private readonly CancellationTokenSource _closed = new();
    private readonly SemaphoreSlim _mayWrite = new(1);
    private readonly Pipe _input = new(new PipeOptions(
        pauseWriterThreshold: InputWindow, resumeWriterThreshold: InputWindow / 2, minimumSegmentSize: 16 << 10,
        useSynchronizationContext: false));

    private readonly Stream _reader;
    private Task _accepting = Task.CompletedTask;

    public AdbStream(AdbConnection connection, uint id, uint peerId) =>
        (_connection, Id, PeerId, _reader) = (connection, id, peerId, _input.Reader.AsStream());

    public uint Id { get; }

    public uint PeerId { get; }

    /// <summary>Fires when the peer has closed the stream, or the connection has gone.</summary>
    public CancellationToken Closed => _closed.Token;

    /// <summary>What arrived before the stream was closed can still be read.</summary>
    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        _reader.ReadAsync(buffer, cancellationToken);

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, Closed);
        try
        {
            for (int size; !buffer.IsEmpty; buffer = buffer[size..])
            {
                size = Math.Min(buffer.Length, Math.Min(_connection.PeerMaxPayload, LargestWrite));
                await _mayWrite.WaitAsync(either.Token);
                await _connection.SendAsync(new Packet(PacketKind.Write, Id, PeerId, buffer[..size]));
            }
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new IOException("Broken pipe");
        }
    }

    /// <summary>The connection calls the next three, one at a time.</summary>
    public void OnOkay()
    {
        if (_mayWrite.CurrentCount == 0)
            _mayWrite.Release();
    }

    /// <summary>
    /// Some libraries write on without waiting for OKAY. That holds up their own connection, and only for so long.
    /// </summary>
    public async Task OnWriteAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation)
    {
        await _accepting.WaitAsync(OverrunLimit, cancellation);
        if (!Closed.IsCancellationRequested)
            _accepting = AcceptAsync(_input.Writer.WriteAsync(payload, Closed));
    }

    public void OnClosed()
    {
        _ = _closed.CancelAsync();
        _ = _accepting.ContinueWith(_ => _input.Writer.Complete(), TaskScheduler.Default);
    }

    /// <summary>Ends a wait for the service to read, once that has ended.</summary>
    public void Abandon() => _ = _closed.CancelAsync();

    private async Task AcceptAsync(ValueTask<FlushResult> room)
    {
        try
        {
            await room;
            await _connection.SendAsync(new Packet(PacketKind.Okay, Id, PeerId));
        }
        catch (Exception gone) when (gone is OperationCanceledException or IOException)
        {
            // Nobody waits for the OKAY any more.
        }
    }
}
