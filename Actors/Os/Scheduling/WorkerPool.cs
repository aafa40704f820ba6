using System.Collections.Concurrent;
using Akka.Dispatch;

namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>
/// The threads of one node. A few run at a time, system actors first. A thread that app code blocks gives up its
/// slot to a new one, so threads grow with the number of blocked apps and not with the number of processes.
/// </summary>
internal sealed class WorkerPool : IDisposable
{
    private const int CheckEveryMs = 2;
    private const int RetireAfterMs = 5000;

    private readonly ConcurrentQueue<IRunnable> _system = new();
    private readonly ConcurrentQueue<IRunnable> _apps = new();
    private readonly SemaphoreSlim _wake = new(0);
    private readonly Lock _gate = new();
    private readonly List<Worker> _workers = [];
    private readonly PendingWork _work;
    private readonly int _parallelism;
    private readonly int _maxThreads;
    private readonly Timer _monitor;
    private int _slotsTaken;
    private int _parked;
    private int _monitoring;
    private volatile bool _disposed;

    public WorkerPool(PendingWork work, int parallelism, int maxThreads)
    {
        (_work, _parallelism, _maxThreads) = (work, parallelism, Math.Max(maxThreads, parallelism));
        using (ExecutionContext.SuppressFlow())
            _monitor = new Timer(_ => ReplaceBlockedWorkers());
    }

    /// <summary>Called before each mailbox runs. A cluster node blocks here while it may have been cut off.</summary>
    public Action? Fence { get; set; }

    /// <summary>
    /// Set where steps must keep their order. A thread that has only met a lock, a collection or a busy host must then not be
    /// taken for blocked, since a second thread would overtake it.
    /// </summary>
    public bool IsPatient { get; init; }

    public int ThreadCount
    {
        get
        {
            lock (_gate)
                return _workers.Count;
        }
    }

    private bool HasQueued => !_system.IsEmpty || !_apps.IsEmpty;

    public void Run(IRunnable mailbox, bool system)
    {
        _work.Begin();
        (system ? _system : _apps).Enqueue(mailbox);
        // A mailbox with more to do schedules itself as its turn ends. Its own thread is about to be free.
        if (Worker.OfThisThread?.IsEnding(mailbox) == true)
            return;
        // Pairs with the fence in Loop: either this sees the free slot, or that worker sees the mailbox.
        Interlocked.MemoryBarrier();
        Staff();
    }

    /// <summary>The node no longer waits for a thread that runs this mailbox. For the loopers of a dead process.</summary>
    public void WriteOff(IRunnable mailbox)
    {
        lock (_gate)
        {
            if (_workers.Exists(worker => worker.TryUncount(mailbox)))
                _work.End();
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            _monitor.Dispose();
            _wake.Release(_workers.Count + 1);
        }
    }

    private void Staff()
    {
        if (TryTakeSlot())
            Hire();
        else if (Volatile.Read(ref _monitoring) == 0)
            Monitor();
    }

    private void Monitor()
    {
        lock (_gate)
        {
            if (Interlocked.Exchange(ref _monitoring, 1) == 0 && !_disposed)
                _monitor.Change(CheckEveryMs, Timeout.Infinite);
        }
    }

    private bool TryTakeSlot()
    {
        for (var taken = Volatile.Read(ref _slotsTaken); taken < _parallelism; taken = Volatile.Read(ref _slotsTaken))
        {
            if (Interlocked.CompareExchange(ref _slotsTaken, taken + 1, taken) == taken)
                return true;
        }
        return false;
    }

    /// <summary>Hands a slot that was just taken to a parked thread or a new one.</summary>
    private void Hire()
    {
        lock (_gate)
        {
            if (_parked > 0 && !_disposed)
            {
                _parked--;
                _wake.Release();
            }
            else if (_workers.Count < _maxThreads)
            {
                var worker = new Worker(Loop);
                _workers.Add(worker);
                worker.Thread.UnsafeStart();
            }
            else
            {
                Interlocked.Decrement(ref _slotsTaken);
                // A worker on its way to park has already looked at the queues, so the monitor must try again.
                Monitor();
            }
        }
    }

    private void Loop(Worker worker)
    {
        Worker.OfThisThread = worker;
        do
        {
            if (Drain(worker))
                Interlocked.Decrement(ref _slotsTaken);
        }
        while ((HasQueued && TryTakeSlot()) || Park(worker));
    }

    /// <summary>Runs mailboxes until none is left. False if the worker lost its slot while it was blocked.</summary>
    private bool Drain(Worker worker)
    {
        var (spinner, clean) = (new SpinWait(), ExecutionContext.Capture()!);
        while (!spinner.NextSpinWillYield)
        {
            var system = _system.TryDequeue(out var mailbox);
            if (!system && !_apps.TryDequeue(out mailbox))
            {
                spinner.SpinOnce();
                continue;
            }
            Fence?.Invoke();
            worker.Begin(mailbox!, system);
            mailbox!.Run();
            // What one app left in an AsyncLocal, such as its Binder identity, must not reach the next.
            ExecutionContext.Restore(clean);
            var keptSlot = worker.End();
            if (worker.TryUncount(mailbox))
                _work.End();
            if (!keptSlot)
                return false;
            spinner.Reset();
        }
        return true;
    }

    /// <summary>True once the worker has been handed a slot; false if it should end.</summary>
    private bool Park(Worker worker)
    {
        lock (_gate)
            _parked++;
        var woken = !_disposed && _wake.Wait(RetireAfterMs);
        lock (_gate)
        {
            if (_disposed)
            {
                _workers.Remove(worker);
                return false;
            }
            if (woken || _wake.Wait(0))
                return true;
            _parked--;
            _workers.Remove(worker);
            return false;
        }
    }

    private void ReplaceBlockedWorkers()
    {
        lock (_gate)
        {
            foreach (var worker in _workers)
            {
                if (worker.GiveUpSlotIfStuck(waitingAfterMs: IsPatient ? 100 : 0, spinningAfterMs: IsPatient ? 5000 : 100))
                    Interlocked.Decrement(ref _slotsTaken);
            }
        }
        Interlocked.Exchange(ref _monitoring, 0);
        if (!HasQueued)
            return;
        Staff();
        // The new worker may block too, with more mailboxes behind it and no further Run to notice.
        Monitor();
    }
}
