using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Batteries;

/// <summary>A battery that only the shell changes, and the broadcasts that follow from each change.</summary>
internal sealed class BatteryService(SystemContext system) : AppFacingService(system), IBatteryService
{
    /// <summary>From this level on, a battery counts as charged.</summary>
    public const int NearlyFull = 90;

    private const string Action = "android.intent.action.";

    private BatteryState _state = new();
    private IDisposable? _untilCharging;
    private bool _charging = true;
    private bool _overridden;
    private bool _warned;
    private int _sequence = 1;

    public static ServiceRow Row => ServiceTable.Row("battery", BootStage.Core, system => new BatteryService(system));

    public override Task OnStartAsync()
    {
        Detach(BroadcastAsync(_state.ToIntent(_sequence, low: false), sticky: true));
        return PublishAsync<IBatteryService>();
    }

    public Task<int> GetLevelAsync() => Task.FromResult(_state.Level);

    public Task<bool> IsChargingAsync() => Task.FromResult(_charging);

    public Task<int> SetAsync(string key, int value, bool force) => ChangeAsync(_state.With(key, value), true, force);

    public Task<int> UnplugAsync(bool force) =>
        ChangeAsync(_state with { Ac = false, Usb = false, Wireless = false }, true, force);

    public Task<int> ResetAsync(bool force) => ChangeAsync(new(), false, force);

    protected override IEnumerable<string> Dump() =>
    [
        "Current Battery Service state:",
        .. _overridden ? ["  (UPDATES STOPPED -- use 'reset' to restart)"] : Array.Empty<string>(),
        $"  AC powered: {Flag(_state.Ac)}",
        $"  USB powered: {Flag(_state.Usb)}",
        $"  Wireless powered: {Flag(_state.Wireless)}",
        $"  status: {_state.Status}",
        $"  health: {BatteryState.HealthGood}",
        $"  present: {Flag(_state.Present)}",
        $"  level: {_state.Level}",
        $"  scale: {BatteryState.Scale}",
        $"  temperature: {_state.Temperature}",
    ];

    private Task<int> ChangeAsync(BatteryState after, bool overridden, bool force)
    {
        EnforceShellOrSystem("changing the battery", "DEVICE_POWER");
        (var before, _state, _overridden) = (_state, after, overridden);
        if (after == before && !force)
            return Task.FromResult(_sequence);
        _sequence++;
        Services.Publish(new BatteryChanged(after.IsPlugged, after.Level));
        if (after.IsPlugged != before.IsPlugged)
            Announce(after.IsPlugged ? "ACTION_POWER_CONNECTED" : "ACTION_POWER_DISCONNECTED");
        WarnIfLow(before);
        Detach(BroadcastAsync(after.ToIntent(_sequence, _warned), sticky: true));
        ReviewCharging(before);
        return Task.FromResult(_sequence);
    }

    /// <summary>The two levels lie apart, so that a battery at the edge does not warn again and again.</summary>
    private void WarnIfLow(BatteryState before)
    {
        var low = Kernel.Settings.GetInt("battery.low-level");
        if (_state.IsDrainedTo(low) && (before.IsPlugged || before.Level > low))
        {
            _warned = true;
            Announce("BATTERY_LOW");
        }
        else if (_warned && _state.Level >= Kernel.Settings.GetInt("battery.okay-level"))
        {
            _warned = false;
            Announce("BATTERY_OKAY");
        }
    }

    /// <summary>A weak charger does not count: the level must be high, or have risen and not fallen since.</summary>
    private void ReviewCharging(BatteryState before)
    {
        if (_state is { IsPlugged: true, Level: >= NearlyFull })
            SetCharging(true);
        else if (!_state.IsPlugged || _state.Level < before.Level)
            SetCharging(false);
        else if (_state.Level > before.Level)
            _untilCharging ??= After(Kernel.Settings.GetTimeSpan("battery.charging-delay"), () => SetCharging(true));
    }

    private void SetCharging(bool charging)
    {
        _untilCharging?.Dispose();
        _untilCharging = null;
        if (_charging != charging)
            Detach(BroadcastAsync(new($"android.os.action.{(charging ? "CHARGING" : "DISCHARGING")}")));
        _charging = charging;
    }

    private void Announce(string action) => Detach(BroadcastAsync(
        new Intent(Action + action) { Flags = IntentFlags.ReceiverRegisteredOnlyBeforeBoot }.WithExtra("seq", _sequence)));
}
