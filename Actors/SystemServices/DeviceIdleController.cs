using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Services;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>Takes an unplugged device with its screen off into Doze, step by step, and keeps the list of exempt apps.</summary>
internal sealed class DeviceIdleController(SystemContext system) : AppFacingService(system), IDeviceIdleController
{
    private const string KeyPrefix = "deviceidle/whitelist/";
    private const string Permission = "DEVICE_POWER";

    /// <summary>Doze ends this long before an alarm clock rings.</summary>
    private static readonly TimeSpan AlarmClockLead = TimeSpan.FromMinutes(1);

    private IdleStatus _now = new(IdleState.Active, Enabled: true, Forced: false, ScreenOn: true, Charging: true);
    private ImmutableDictionary<string, int> _whitelist = [];
    private IDisposable? _timer;
    private TimeSpan _stateEnd;
    private TimeSpan _nextIdleLength;
    private TimeSpan? _alarmClock;

    public static ServiceRow Row => ServiceTable.Row("deviceidle", BootStage.Other, system => new DeviceIdleController(system),
        typeof(PackagesChanged), typeof(ScreenChanged), typeof(BatteryChanged), typeof(NextAlarmClockChanged)) with
    {
        InFactoryTest = false,
    };

    private bool MayDoze => _now.Enabled && (_now.Forced || !(_now.ScreenOn || _now.Charging));

    public static string Name(IdleState state) => state switch
    {
        IdleState.IdlePending => "IDLE_PENDING",
        IdleState.IdleMaintenance => "IDLE_MAINTENANCE",
        _ => state.ToString().ToUpperInvariant(),
    };

    public override async Task OnStartAsync()
    {
        foreach (var (key, appId) in (await Storage.ReadAsync(KeyPrefix)).Value)
            _whitelist = _whitelist.Add(key[KeyPrefix.Length..], ((WhitelistedApp)appId).AppId);
        if (!_whitelist.IsEmpty)
            Services.Publish(new PowerWhitelistChanged([.. _whitelist.Values]));
        await PublishAsync<IDeviceIdleController>();
    }

    public Task<IdleStatus> GetStatusAsync() => Task.FromResult(_now);

    public Task<IdleState> ControlAsync(IdleCommand command)
    {
        EnforceShellOrSystem("controlling Doze", Permission);
        switch (command)
        {
            case IdleCommand.Step:
                Step();
                break;
            case IdleCommand.ForceIdle:
                return Task.FromResult(ForceIdle());
            case IdleCommand.ForceInactive or IdleCommand.Unforce:
                Review(_now with { Forced = command == IdleCommand.ForceInactive });
                break;
            default:
                Review(_now with { Enabled = command == IdleCommand.Enable });
                break;
        }
        return Task.FromResult(_now.State);
    }

    public Task<bool> IsWhitelistedAsync(string package) => Task.FromResult(_whitelist.ContainsKey(package));

    public Task<Blob<ImmutableDictionary<string, int>>> GetWhitelistAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<string, int>>(_whitelist));

    public async Task<bool> SetWhitelistedAsync(string package, bool listed)
    {
        EnforceShellOrSystem("changing the whitelist", Permission);
        var appId = listed ? AppIdOf(package) : null;
        if (listed ? appId is null : !_whitelist.ContainsKey(package))
            return false;
        await WriteAsync(package, appId);
        return true;
    }

    public Task WhitelistTemporarilyAsync(string package, TimeSpan duration)
    {
        EnforceShellOrSystem("changing the whitelist", "CHANGE_DEVICE_IDLE_TEMP_WHITELIST");
        var uid = Packages.Find(package)?.Uid ?? throw new ArgumentException($"Unknown package: {package}");
        Services.Publish(new TempWhitelisted(uid, Clock.Uptime + Least(duration, Setting("max-temp-whitelist"))));
        return Task.CompletedTask;
    }

    protected override void OnNews(object message)
    {
        switch (message)
        {
            case ScreenChanged(var on):
                Review(_now with { ScreenOn = on });
                break;
            case BatteryChanged(var plugged, _):
                Review(_now with { Charging = plugged });
                break;
            case NextAlarmClockChanged(var at):
                _alarmClock = at;
                Schedule();
                break;
            case PackagesChanged { Before.Name: var package, After: null }
                when _whitelist.ContainsKey(package) && AppIdOf(package) is null:
                Detach(WriteAsync(package, null));
                break;
        }
    }

    protected override IEnumerable<string> Dump() =>
    [
        .. _whitelist.IsEmpty ? [] : _whitelist.Keys.Order(StringComparer.Ordinal).Select(package => $"    {package}")
            .Prepend("  Whitelist user apps:"),
        $"  mLightEnabled=false  mDeepEnabled={Flag(_now.Enabled)}",
        $"  mForceIdle={Flag(_now.Forced)}",
        $"  mScreenOn={Flag(_now.ScreenOn)}",
        $"  mCharging={Flag(_now.Charging)}",
        $"  mState={Name(_now.State)}",
        .. _timer is null ? Array.Empty<string>() : [$"  mNextAlarmTime={ServiceDump.Duration(_stateEnd - Clock.Uptime)}"],
    ];

    private static TimeSpan Least(TimeSpan a, TimeSpan b) => a < b ? a : b;

    private TimeSpan Setting(string name) => Kernel.Settings.GetTimeSpan($"device-idle.{name}");

    private int? AppIdOf(string package) =>
        Users.Ids.Select(user => PackagesOfUser(user).Find(package)).FirstOrDefault(found => found is not null) is { } installed
            ? Uids.AppId(installed.Uid)
            : null;

    private async Task WriteAsync(string package, int? appId)
    {
        await Storage.WriteAsync(KeyPrefix + package, new Blob<object?>(appId is null ? null : new WhitelistedApp(appId.Value)));
        _whitelist = appId is null ? _whitelist.Remove(package) : _whitelist.SetItem(package, appId.Value);
        Services.Publish(new PowerWhitelistChanged([.. _whitelist.Values]));
        await BroadcastAsync(
            new("android.os.action.POWER_SAVE_WHITELIST_CHANGED") { Flags = IntentFlags.ReceiverRegisteredOnly });
    }

    private void Review(IdleStatus conditions)
    {
        _now = conditions;
        if (MayDoze == (_now.State == IdleState.Active))
            Enter(MayDoze ? IdleState.Inactive : IdleState.Active);
    }

    private IdleState ForceIdle()
    {
        Review(_now with { Forced = true });
        for (IdleState? before = null; _now.State != IdleState.Idle && _now.State != before;)
        {
            before = _now.State;
            Step();
        }
        var reached = _now.State;
        Review(_now with { Forced = reached == IdleState.Idle });
        return reached;
    }

    /// <summary>With an alarm clock near, it is not worth going on: the wait begins anew.</summary>
    private void Step()
    {
        if (_now.State == IdleState.Active)
            return;
        Enter(_alarmClock < Clock.Uptime + Setting("min-time-to-alarm") ? IdleState.Inactive
            : _now.State == IdleState.IdleMaintenance ? IdleState.Idle
            : _now.State + 1);
    }

    private void Enter(IdleState state)
    {
        (var wasIdle, _now) = (_now.State == IdleState.Idle, _now with { State = state });
        _stateEnd = Clock.Uptime + state switch
        {
            IdleState.Inactive => Setting("inactive"),
            IdleState.IdlePending => Setting("idle-pending"),
            IdleState.Sensing => Setting("sensing"),
            IdleState.Locating => Setting("locating"),
            IdleState.Idle => _nextIdleLength,
            IdleState.IdleMaintenance => Setting("maintenance"),
            _ => TimeSpan.Zero,
        };
        if (state <= IdleState.Idle)
            _nextIdleLength = state == IdleState.Idle ? Least(_nextIdleLength * 2, Setting("max-idle")) : Setting("idle");
        Schedule();
        if (wasIdle == (state == IdleState.Idle))
            return;
        Services.Publish(new DeviceIdleChanged(!wasIdle));
        Detach(BroadcastAsync(new("android.os.action.DEVICE_IDLE_MODE_CHANGED")
        {
            Flags = IntentFlags.ReceiverRegisteredOnly | IntentFlags.ReceiverForeground,
        }));
    }

    private void Schedule()
    {
        var end = _now.State == IdleState.Idle && _alarmClock is { } at ? Least(_stateEnd, at - AlarmClockLead) : _stateEnd;
        _timer?.Dispose();
        _timer = _now.State == IdleState.Active ? null : After(end > Clock.Uptime ? end - Clock.Uptime : TimeSpan.Zero, Step);
    }
}
