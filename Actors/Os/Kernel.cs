using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Actors.Os.Tracing;

namespace AndroidActors.Actors.Os;

/// <summary>What the actors of one node have in common: a clock, threads and settings. One per ActorSystem.</summary>
internal sealed class Kernel : Setup, IDisposable
{
    private int _lastPid;

    public Kernel(Config config, Clock clock, string node)
    {
        Settings = config.GetConfig("android");
        Clock = clock;
        Node = node;
        BinderBuffer = (int)Settings.GetByteSize("binder.buffer")!.Value;
        SetTracing(Settings.GetBoolean("trace.from-boot"));
        var threads = Settings.GetInt("scheduler.parallelism");
        // One thread makes a run on the virtual clock take the same steps every time.
        var parallelism = threads > 0 ? threads : clock is VirtualClock ? 1 : Environment.ProcessorCount;
        Workers = new WorkerPool(Work, parallelism, Settings.GetInt("scheduler.max-threads"))
        {
            IsPatient = clock is VirtualClock && parallelism == 1,
        };
    }

    /// <summary>The <c>android</c> tree of the configuration.</summary>
    public Config Settings { get; }

    public Clock Clock { get; }

    /// <summary>This node's name.</summary>
    public string Node { get; set; }

    public int BinderBuffer { get; }

    public PendingWork Work { get; } = new();

    public WorkerPool Workers { get; }

    /// <summary>Sees each message just before its actor does, on that actor's thread.</summary>
    public Action<Delivery>? Tap { get; set; }

    /// <summary>Null unless a trace is on.</summary>
    public Tracer? Tracer { get; private set; }

    public bool IsClustered { get; set; }

    /// <summary>Lets a test hold back, answer or fail Binder calls.</summary>
    public IBinderHook? BinderHook { get; set; }

    /// <summary>In a cluster, tells the user of a fault of this node's host, which no app has caused.</summary>
    public Action<string>? OnHostFault { get; set; }

    public HostHooks Hooks { get; set; } = new();

    public DeviceMetrics? Metrics { get; set; }

    public static Kernel Of(ActorSystem system) => system.Settings.Setup.Get<Kernel>().Value;

    public void SetTracing(bool on) => Tracer = on ? Tracer ?? new Tracer(Settings) : null;

    public int NextPid() => Interlocked.Increment(ref _lastPid);

    /// <summary>Makes every later pid higher than this one.</summary>
    public void SkipPidsTo(int pid)
    {
        for (var last = _lastPid; last < pid; last = _lastPid)
            Interlocked.CompareExchange(ref _lastPid, pid, last);
    }

    public void Dispose()
    {
        Metrics?.Dispose();
        Clock.Dispose();
        Workers.Dispose();
    }
}

/// <summary>A message as it reaches an actor.</summary>
internal sealed record Delivery(IActorRef Sender, IActorRef Recipient, object Message);
