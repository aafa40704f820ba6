using System.IO.Pipelines;

namespace AndroidActors.Hosting.Shell.Language;

/// <summary>Joins two commands of a pipeline.</summary>
/// <remarks>
/// In place of SIGPIPE, the writer is cancelled once its reader has gone and it has written anything. So a log follower
/// ends without waiting for another line, and a command that prints nothing runs to its end.
/// </remarks>
internal sealed class ShellPipe : IDisposable
{
    private readonly Pipe _pipe = new(new PipeOptions(
        pauseWriterThreshold: Limits.PipeCapacity, resumeWriterThreshold: Limits.PipeCapacity / 2,
        useSynchronizationContext: false));

    private readonly CancellationTokenSource _broken;
    private readonly Lock _gate = new();
    private bool _readerGone;
    private bool _written;
    private long _discarded;

    public ShellPipe(CancellationToken cancellation)
    {
        _broken = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Input = _pipe.Reader.AsStream(leaveOpen: true);
        Output = new OutputStream(_pipe.Writer.AsStream(leaveOpen: true), BeforeWrite);
    }

    public Stream Input { get; }
    public Stream Output { get; }
    public CancellationToken WriterCancellation => _broken.Token;

    public void CloseOutput() => _pipe.Writer.Complete();

    public void CloseInput()
    {
        _pipe.Reader.Complete();
        Note(ref _readerGone);
    }

    public void Dispose() => _broken.Dispose();

    private void BeforeWrite(int count)
    {
        // A command may finish its work unheard, but one that ignores its cancellation must not write for ever.
        if (count > 0 && Note(ref _written) && (_discarded += count) > Limits.PipeCapacity)
            throw new OperationCanceledException(_broken.Token);
    }

    private bool Note(ref bool fact)
    {
        lock (_gate)
        {
            fact = true;
            if (!_readerGone || !_written)
                return false;
        }
        _broken.Cancel();
        return true;
    }
}
