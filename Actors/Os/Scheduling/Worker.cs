using Akka.Dispatch;

namespace AndroidActors.Actors.Os.Scheduling;

/// <summary>A thread of the <see cref="WorkerPool"/>, and what other threads need to know of its current run.</summary>
internal sealed class Worker
{
    private const long Between = 0;
    private const long Replaced = -1;

    /// <summary>While app code runs, a number that no other run of this worker has.</summary>
    private long _run;
    private long _runs;
    private long _seenRun;
    private long _seenAt;
    private IRunnable? _counted;

    public Worker(Action<Worker> loop) => Thread = new Thread(() => loop(this)) { IsBackground = true, Name = "android-worker" };

    [field: ThreadStatic]
    public static Worker? OfThisThread { get; set; }

    public Thread Thread { get; }

    /// <summary>For its own thread: Akka schedules the mailbox that is running only once that run is over.</summary>
    public bool IsEnding(IRunnable mailbox) => _counted == mailbox && Volatile.Read(ref _run) != Replaced;

    public void Begin(IRunnable mailbox, bool system)
    {
        Interlocked.Exchange(ref _counted, mailbox);
        Volatile.Write(ref _run, system ? Between : ++_runs);
    }

    /// <summary>True for the one caller that is to take this run off the pending work.</summary>
    public bool TryUncount(IRunnable mailbox) => Interlocked.CompareExchange(ref _counted, null, mailbox) == mailbox;

    public bool End() => Interlocked.Exchange(ref _run, Between) != Replaced;

    public bool GiveUpSlotIfStuck(int waitingAfterMs, int spinningAfterMs)
    {
        var run = Volatile.Read(ref _run);
        if (run <= Between)
            return false;
        if (run != _seenRun)
            (_seenRun, _seenAt) = (run, Environment.TickCount64);
        var age = Environment.TickCount64 - _seenAt;
        var stuck = age >= ((Thread.ThreadState & ThreadState.WaitSleepJoin) != 0 ? waitingAfterMs : spinningAfterMs);
        return stuck && Interlocked.CompareExchange(ref _run, Replaced, run) == run;
    }
}
