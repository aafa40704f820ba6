using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.Services;

internal enum ServicePhase
{
    /// <summary>Only bound to, by clients that do not create it.</summary>
    Dormant,

    /// <summary>Waits for its process to attach.</summary>
    Pending,

    Running,

    /// <summary>Its process died, and the restart is not due yet.</summary>
    Restarting,

    /// <summary>Brought down. A new start makes a new record, while this one may still wait for onDestroy.</summary>
    Ended,
}

/// <summary>A service, from its first start or bind until it is brought down. It outlives the deaths of its process.</summary>
internal sealed class ServiceRecord(long id, ServiceInfo info, int uid, Intent intent, TimeSpan created)
{
    public long Id => id;

    public ServiceInfo Info => info;

    public ComponentName Name => info.Name;

    /// <summary>Its package's uid, even if it is isolated.</summary>
    public int Uid => uid;

    /// <summary>The first intent, without its flags and extras.</summary>
    public Intent Intent => intent;

    public TimeSpan Created => created;

    public string ProcessName => info.IsolatedProcess ? $"{info.ProcessName}:{Name.ClassName}" : info.ProcessName;

    public ServicePhase Phase { get; set; }

    /// <summary>The process that it runs in or waits for.</summary>
    public ProcessKey? Host { get; set; }

    /// <summary>The instance that the process has been told to create.</summary>
    public ServiceInstance? Instance { get; set; }

    /// <summary>A foreground caller wants it, which gives its creation the short timeout.</summary>
    public bool CreatedFromForeground { get; set; }

    public bool StartRequested { get; set; }

    /// <summary>A restart with no start waiting gets one with a null intent.</summary>
    public bool CallStart { get; set; }

    public bool StopIfKilled { get; set; }

    public int LastStartId { get; set; }

    public List<StartItem> PendingStarts { get; } = [];

    /// <summary>Those that it has not answered, or wants again after a death.</summary>
    public List<StartItem> DeliveredStarts { get; } = [];

    public bool IsForeground { get; set; }

    /// <summary>What it last gave to startForeground. It is posted again after a restart.</summary>
    public (int Id, Notification Content)? Notification { get; set; }

    /// <summary>It was started with startForegroundService, and has yet to call startForeground.</summary>
    public bool ForegroundRequired { get; set; }

    public IDisposable? ForegroundDeadline { get; set; }

    /// <summary>Runs from its last use. Once it has run out, being started no longer protects the process.</summary>
    public IDisposable? InUse { get; set; }

    public List<IntentBinding> Bindings { get; } = [];

    public IEnumerable<ConnectionRecord> Connections => Bindings.SelectMany(binding => binding.Connections);

    public bool IsNeeded => StartRequested || Connections.Any(connection => connection.Flags.HasFlag(BindFlags.AutoCreate));

    /// <summary>When its latest instance was created.</summary>
    public TimeSpan RestartTime { get; set; }

    public TimeSpan RestartDelay { get; set; }

    public TimeSpan NextRestartTime { get; set; }

    public IDisposable? Restarter { get; set; }

    public int CrashCount { get; set; }

    public override string ToString() => $"ServiceRecord{{{RecordHash.Of(id):x} u{Uids.User(uid)} {Name}}}";
}

/// <summary>One life of a service in one life of a process.</summary>
internal sealed class ServiceInstance(long token, AppProcess process)
{
    public long Token => token;

    public AppProcess Process => process;

    /// <summary>The callbacks that it has not answered.</summary>
    public int Executing { get; set; }

    public bool ExecutingForForeground { get; set; }

    public IDisposable? Deadline { get; set; }
}

/// <summary>One call of startService, or the news of a removed task.</summary>
internal sealed class StartItem(int id, Intent? intent, bool taskRemoved = false)
{
    public int Id => id;

    public Intent? Intent => intent;

    public bool TaskRemoved => taskRemoved;

    public TimeSpan DeliveredAt { get; set; }

    /// <summary>Deliveries since the last answer.</summary>
    public int Unanswered { get; set; }

    public int Answered { get; set; }

    public StartFlags Flags => (Unanswered > 1 ? StartFlags.Retry : 0) | (Answered > 0 ? StartFlags.Redelivery : 0);
}

/// <summary>The clients that bound with equal intents. They share one call of onBind.</summary>
internal sealed class IntentBinding(int id, Intent intent)
{
    public int Id => id;

    public Intent Intent => intent;

    public List<ConnectionRecord> Connections { get; } = [];

    /// <summary>onBind has been asked for.</summary>
    public bool Requested { get; set; }

    /// <summary>onBind has returned <see cref="Binder"/>.</summary>
    public bool Received { get; set; }

    public BinderHandle? Binder { get; set; }

    /// <summary>The service is owed an onUnbind.</summary>
    public bool HasBound { get; set; }

    /// <summary>The service is owed an onRebind for the next client.</summary>
    public bool DoRebind { get; set; }
}

/// <summary>One call of bindService.</summary>
/// <param name="Number">Orders the connections of the whole device.</param>
/// <param name="Client">The process that made it.</param>
/// <param name="Id">That process's number for its ServiceConnection.</param>
/// <param name="Flags">How it is bound.</param>
/// <param name="Service">To what.</param>
/// <param name="Binding">With which intent.</param>
internal sealed record ConnectionRecord(
    long Number, AppProcess Client, int Id, BindFlags Flags, ServiceRecord Service, IntentBinding Binding);
