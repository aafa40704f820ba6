using AndroidActors.Messages.SystemServices;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.SystemServices.Phone;

namespace AndroidActors.Tests.SystemServices;

public sealed class BatteryTests
{
    private const string Action = "android.intent.action.";

    [Fact]
    public async Task Each_change_has_its_broadcasts()
    {
        await using var device = await TestDevice.StartAsync(App(targetSdk: 25, actions:
        [
            Action + "ACTION_POWER_CONNECTED", Action + "ACTION_POWER_DISCONNECTED", Action + "BATTERY_LOW",
            Action + "BATTERY_OKAY", Action + "BATTERY_CHANGED", "android.os.action.CHARGING", "android.os.action.DISCHARGING",
        ]));
        await device.ShAsync("tap a.b");

        foreach (var (change, heard) in new[]
        {
            ("unplug", "ACTION_POWER_DISCONNECTED DISCHARGING"), ("set level 16", ""), ("set level 15", "BATTERY_LOW"),
            ("set level 5", ""), ("set usb 1", "ACTION_POWER_CONNECTED"), ("set level 19", ""), ("set level 20", "BATTERY_OKAY"),
            ("set temp 300; sleep 15m", "CHARGING"), ("reset", ""),
        })
        {
            var actions = await device.LinesAsync($"logcat -c; dumpsys battery {change}; "
                + "logcat -d -v raw -s StandIn | grep -o 'action\\.[A-Z_]*' || true");
            Assert.Equal((change, heard), (change, string.Join(' ', actions).Replace("action.", "")));
        }
    }

    [Fact]
    public async Task The_state_is_sticky_from_the_boot_on()
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Matches("level=100.*initial sticky",
            await device.LogAsync("StandIn", $"tap a.b; app register-receiver -a {Action}BATTERY_CHANGED"));
        Assert.Contains("level=42", await device.LogAsync("StandIn", "cmd battery set level 42"));
        Assert.Equal((42, false), await device.InAppAsync("a.b",
            async context => (await context.BatteryManager.GetLevelAsync(), await context.BatteryManager.IsChargingAsync())));
    }

    [Fact]
    public async Task Wake_locks_and_alarms_count_only_on_battery_in_the_dark()
    {
        await using var device = await TestDevice.StartAsync(
            App(before: """<uses-permission android:name="android.permission.WAKE_LOCK"/>"""));
        await device.ShAsync($"tap a.b; app wake-lock sync 5m; app alarm repeating 90s 1m {Hook}; sleep 1m");
        await device.ShAsync("dumpsys battery unplug; sleep 1m; input keyevent SLEEP; sleep 10m");

        Assert.Equal(new BatteryUsage(TimeSpan.FromMinutes(3), 10),
            await device.InAppAsync("a.b", context => context.BatteryManager.GetUsageAsync()));
        Assert.DoesNotContain("Wake",
            await device.ShAsync("dumpsys battery reset; dumpsys battery unplug; dumpsys batterystats"));
    }

    [Theory]
    [InlineData("set level 101", "0 to 100")]
    [InlineData("set colour 1", "Unknown set option: colour")]
    [InlineData("set level much", "much")]
    [InlineData("drain", "not modelled")]
    public async Task A_bad_change_is_refused_whole(string change, string error)
    {
        await using var device = await TestDevice.StartAsync();

        Assert.Contains(error, (await device.TryAsync($"dumpsys battery {change}")).Error);
        Assert.DoesNotContain("UPDATES STOPPED", await device.ShAsync("dumpsys battery"));
    }
}
