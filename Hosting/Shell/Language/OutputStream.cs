namespace AndroidActors.Hosting.Shell.Language;

/// <summary>An output that the commands of a pipeline can share: writes take turns, and each is flushed.</summary>
/// <param name="inner">Where the bytes go. It stays open.</param>
/// <param name="beforeWrite">Hears the size of each write, and may refuse it by throwing.</param>
/// <param name="onBroken">Hears that <paramref name="inner"/> takes no more.</param>
internal sealed class OutputStream(Stream inner, Action<int>? beforeWrite = null, Action? onBroken = null) : Stream
{
    private readonly SemaphoreSlim _turn = new(1);

    public override bool CanRead => false;
    public override bool CanSeek => false;
    public override bool CanWrite => true;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count)
    {
        _turn.Wait();
        try
        {
            beforeWrite?.Invoke(count);
            inner.Write(buffer, offset, count);
            inner.Flush();
        }
        catch (Exception error) when (IsBreak(error))
        {
            onBroken?.Invoke();
        }
        finally
        {
            _turn.Release();
        }
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await _turn.WaitAsync(cancellationToken);
        try
        {
            beforeWrite?.Invoke(buffer.Length);
            await inner.WriteAsync(buffer, cancellationToken);
            await inner.FlushAsync(cancellationToken);
        }
        catch (Exception error) when (IsBreak(error))
        {
            onBroken?.Invoke();
        }
        finally
        {
            _turn.Release();
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Flush() { }
    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
    public override void SetLength(long value) => throw new NotSupportedException();

    private bool IsBreak(Exception error) => onBroken is not null && error is IOException or ObjectDisposedException;
}
