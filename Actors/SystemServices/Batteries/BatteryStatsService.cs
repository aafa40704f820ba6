using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Services;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Batteries;

/// <summary>Counts each uid's wake locks and alarms while the device is on battery with its screen off.</summary>
internal sealed class BatteryStatsService(SystemContext system) : AppFacingService(system), IBatteryStats
{
    private const int MostTagsPerUid = 100;

    private readonly Dictionary<int, UidUsage> _uids = [];
    private Meter _onBattery;
    private Meter _screenOff;
    private Meter _dozing;
    private bool _screenOn = true;

    public static ServiceRow Row => ServiceTable.Row("batterystats", BootStage.Bootstrap, s => new BatteryStatsService(s),
        typeof(BatteryChanged), typeof(ScreenChanged), typeof(DeviceIdleChanged), typeof(WakeLockChanged), typeof(AlarmRang),
        typeof(PackagesChanged));

    /// <summary>The time by which wake locks are measured.</summary>
    private TimeSpan DarkTime => _screenOff.At(Clock.Uptime);

    public override Task OnStartAsync() => PublishAsync<IBatteryStats>();

    public Task<BatteryUsage> GetUsageAsync()
    {
        var usage = _uids.GetValueOrDefault(Binder.CallingUid) ?? new();
        return Task.FromResult(new BatteryUsage(new(usage.Locks.Values.Sum(tag => tag.Time.At(DarkTime).Ticks)), usage.Alarms));
    }

    public Task ResetAsync()
    {
        EnforceShellOrSystem("resetting the battery statistics", "DUMP");
        Reset();
        return Task.CompletedTask;
    }

    protected override void OnNews(object message)
    {
        var onBattery = _onBattery.IsRunning;
        switch (message)
        {
            case BatteryChanged(var plugged, var level):
                if (!plugged && !onBattery && level >= BatteryService.NearlyFull)
                    Reset();
                onBattery = !plugged;
                break;
            case ScreenChanged(var on):
                _screenOn = on;
                break;
            case AlarmRang(var uid) when _screenOff.IsRunning:
                UsageOf(uid).Alarms++;
                break;
            case PackagesChanged { Before.Uid: var uid, After: null } changed when changed.Index.ForUid(uid).IsEmpty:
                _uids.Remove(uid);
                break;
            // The locks of a removed package are released after its statistics have gone.
            case WakeLockChanged(var uid, var tag, var held) when held || _uids.ContainsKey(uid):
                OnWakeLock(UsageOf(uid), tag, held);
                break;
        }
        _onBattery = _onBattery.Set(onBattery, Clock.Uptime);
        _screenOff = _screenOff.Set(onBattery && !_screenOn, Clock.Uptime);
        _dozing = _dozing.Set(onBattery && Policy.IsDeviceIdle, Clock.Uptime);
    }

    protected override IEnumerable<string> Dump() =>
    [
        "Statistics since last charge:",
        $"  Time on battery: {Text(_onBattery.At(Clock.Uptime))}",
        $"  Time on battery screen off: {Text(DarkTime)}",
        $"  Idle mode full time: {Text(_dozing.At(Clock.Uptime))}",
        .. from entry in _uids.OrderBy(entry => entry.Key)
           let lines = Lines(entry.Value).ToArray()
           where lines.Length > 0
           from line in lines.Prepend($"  {Uids.Format(entry.Key)}:")
           select line,
    ];

    private static string Text(TimeSpan time) => time == TimeSpan.Zero ? "0ms" : ServiceDump.Duration(time).TrimStart('+');

    private IEnumerable<string> Lines(UidUsage usage) =>
    [
        .. from entry in usage.Locks.OrderBy(entry => entry.Key, StringComparer.Ordinal)
           let time = entry.Value.Time.At(DarkTime)
           where time > TimeSpan.Zero
           select $"    Wake lock {entry.Key}: {Text(time)} partial realtime",
        .. usage.Alarms > 0 ? [$"    Wakeup alarms: {usage.Alarms} times"] : Array.Empty<string>(),
    ];

    private UidUsage UsageOf(int uid) => _uids.TryGetValue(uid, out var usage) ? usage : _uids[uid] = new();

    private void OnWakeLock(UidUsage usage, string tag, bool held)
    {
        if (!usage.Locks.ContainsKey(tag) && (!held || usage.Locks.Count >= MostTagsPerUid))
            tag = "*overflow*";
        var (count, time) = usage.Locks.GetValueOrDefault(tag);
        count = Math.Max(0, count + (held ? 1 : -1));
        usage.Locks[tag] = (count, time.Set(count > 0, DarkTime));
    }

    private void Reset()
    {
        var now = Clock.Uptime;
        (_onBattery, _screenOff, _dozing) = (_onBattery.Reset(now), _screenOff.Reset(now), _dozing.Reset(now));
        foreach (var usage in _uids.Values)
        {
            usage.Alarms = 0;
            usage.Locks = usage.Locks.Where(entry => entry.Value.Held > 0)
                .ToDictionary(entry => entry.Key, entry => (entry.Value.Held, entry.Value.Time.Reset(TimeSpan.Zero)));
        }

        foreach (var (uid, _) in _uids.Where(entry => entry.Value.Locks.Count == 0).ToArray())
            _uids.Remove(uid);
    }

    /// <summary>Sums the stretches of some time during which it was running.</summary>
    private readonly record struct Meter(TimeSpan Total, TimeSpan? Since)
    {
        public bool IsRunning => Since is not null;

        public TimeSpan At(TimeSpan now) => Total + (now - (Since ?? now));

        public Meter Set(bool running, TimeSpan now) => new(At(now), running ? now : null);

        public Meter Reset(TimeSpan now) => new(TimeSpan.Zero, IsRunning ? now : null);
    }

    private sealed class UidUsage
    {
        public Dictionary<string, (int Held, Meter Time)> Locks { get; set; } = [];

        public int Alarms { get; set; }
    }
}
