using AndroidActors.Actors.Os;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the battery. The sticky broadcast BATTERY_CHANGED has the rest of its state.</summary>
public sealed class BatteryManager
{
    private readonly ProcessState _process;

    internal BatteryManager(ProcessState process) => _process = process;

    /// <summary>From 0 to 100.</summary>
    public async Task<int> GetLevelAsync() => await (await _process.GetServiceAsync<IBatteryService>()).GetLevelAsync();

    /// <summary>Whether it is plugged in, and nearly full or steadily rising.</summary>
    public async Task<bool> IsChargingAsync() => await (await _process.GetServiceAsync<IBatteryService>()).IsChargingAsync();

    /// <summary>This app's part of <c>dumpsys batterystats</c>.</summary>
    public async Task<BatteryUsage> GetUsageAsync() => await (await _process.GetServiceAsync<IBatteryStats>()).GetUsageAsync();
}
