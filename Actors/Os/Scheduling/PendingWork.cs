namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>
/// Counts what can make progress without time passing: scheduled mailboxes, and holds on work that runs elsewhere.
/// A sender is still counted while it sends, so zero means that the node has settled.
/// </summary>
internal sealed class PendingWork
{
    private int _count;
    private long _busySpells;
    private TaskCompletionSource? _idle;

    public bool IsIdle => Volatile.Read(ref _count) == 0;

    /// <summary>How often the count has left zero. If it is unchanged while idle, nothing ran in between.</summary>
    public long BusySpells => Interlocked.Read(ref _busySpells);

    public void Begin()
    {
        if (Interlocked.Increment(ref _count) == 1)
            Interlocked.Increment(ref _busySpells);
    }

    public void End()
    {
        if (Interlocked.Decrement(ref _count) != 0)
            return;
        Interlocked.Exchange(ref _idle, null)?.TrySetResult();
    }

    public async Task WhenIdleAsync(CancellationToken cancellation)
    {
        while (!IsIdle)
        {
            var fresh = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var signal = Interlocked.CompareExchange(ref _idle, fresh, null) ?? fresh;
            if (!IsIdle)
                await signal.Task.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }
}

/// <summary>Keeps the node from counting as settled while an actor waits for something outside its threads.</summary>
internal struct WorkHold
{
    private bool _held;

    public void Set(PendingWork work, bool held)
    {
        if (held == _held)
            return;
        _held = held;
        if (held)
            work.Begin();
        else
            work.End();
    }
}
