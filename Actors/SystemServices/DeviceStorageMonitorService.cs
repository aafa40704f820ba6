using System.Globalization;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Tells apps when the device's files leave little room, or none.</summary>
internal sealed class DeviceStorageMonitorService(SystemContext system) : AppFacingService(system), IDeviceStorageMonitor
{
    private const string Action = "android.intent.action.DEVICE_STORAGE_";
    private const IntentFlags VisibleToInstantApps = (IntentFlags)0x200000;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMinutes(1);

    private ImmutableDictionary<SettingKey, string> _settings = [];
    private StorageLevel _level;
    private StorageLevel? _forced;
    private IDisposable? _nextCheck;
    private long _used;
    private int _sequence = 1;

    private long Total => Kernel.Settings.GetByteSize("files.capacity")!.Value;

    private long Free => Total - _used;

    private long LowBytes => Math.Min(
        (long)((decimal)Total * Math.Min(Setting("threshold_percentage", 5), 100) / 100),
        Setting("threshold_max_bytes", 500 << 20));

    private long FullBytes => Setting("full_threshold_bytes", 1 << 20);

    private StorageLevel RealLevel =>
        Free <= FullBytes ? StorageLevel.Full : Free <= LowBytes ? StorageLevel.Low : StorageLevel.Normal;

    public override Task OnStartAsync() => PublishAsync<IDeviceStorageMonitor>();

    public Task<long> GetTotalBytesAsync() => Task.FromResult(Total);

    public Task<long> GetFreeBytesAsync() => Task.FromResult(Free);

    public void NoteUsedBytes(long used)
    {
        EnforceShellOrSystem("reporting used storage", "DEVICE_POWER");
        _used = used;
        if (_forced is null && RealLevel != _level)
            CheckLater();
    }

    public Task<int> ForceLevelAsync(StorageLevel? level, bool checkNow)
    {
        EnforceShellOrSystem("forcing the storage level", "DEVICE_POWER");
        (_forced, _sequence) = (level, _sequence + 1);
        if (checkNow)
            Check();
        else
            CheckLater();
        return Task.FromResult(_sequence);
    }

    protected override IEnumerable<string> Dump() =>
    [
        "Known volumes:",
        "  Default:",
        $"    level={ConstantName.Of(_level)} lastUsableBytes={Free}",
        $"    lowBytes={LowBytes} fullBytes={FullBytes} totalBytes={Total}",
        "",
        $"mSeq={_sequence} mForceState={(_forced is { } forced ? ConstantName.Of(forced) : "UNKNOWN")}",
    ];

    protected override void OnNews(object message)
    {
        if (message is not SettingsChanged changed)
            return;
        _settings = changed.Values;
        if (_forced is null && RealLevel != _level)
            CheckLater();
    }

    private long Setting(string name, long otherwise) => long.TryParse(
        _settings.GetValueOrDefault(new(SettingKey.Global, $"sys_storage_{name}")), NumberStyles.None,
        CultureInfo.InvariantCulture, out var value) ? value : otherwise;

    /// <summary>Android checks once a minute. Here only a check that has something to find is made, at the full minute.</summary>
    private void CheckLater() =>
        _nextCheck ??= After(CheckInterval - new TimeSpan(Clock.Uptime.Ticks % CheckInterval.Ticks), Check);

    /// <summary>A forced level is announced even if it is no change.</summary>
    private void Check()
    {
        _nextCheck?.Dispose();
        var before = _forced is null ? _level : (StorageLevel?)null;
        (_level, _nextCheck) = (_forced ?? RealLevel, null);
        Announce(StorageLevel.Low, before, "LOW", "OK", IntentFlags.ReceiverIncludeBackground | VisibleToInstantApps);
        Announce(StorageLevel.Full, before, "FULL", "NOT_FULL", 0);
    }

    private void Announce(StorageLevel threshold, StorageLevel? before, string entered, string left, IntentFlags flags)
    {
        var beyond = _level >= threshold;
        if (before is not null && beyond == before >= threshold)
            return;
        var intent = new Intent(Action + entered) { Flags = flags | IntentFlags.ReceiverRegisteredOnlyBeforeBoot }
            .WithExtra("seq", _sequence);
        var broadcasts = BinderProxy.ForUser(ProxyOf<IBroadcastManager>(Services.Broadcasts), () => UserIds.All);
        if (!beyond)
            Detach(broadcasts.RemoveStickyAsync(intent));
        Detach(BroadcastAsync(beyond ? intent : intent with { Action = Action + left }, sticky: beyond));
    }
}
