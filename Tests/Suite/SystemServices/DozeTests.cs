using AndroidActors.Tests.Support;
using static AndroidActors.Tests.SystemServices.Phone;

namespace AndroidActors.Tests.SystemServices;

public sealed class DozeTests
{
    private const string Idle = "dumpsys deviceidle";
    private const string LayDown = "dumpsys battery unplug; input keyevent SLEEP";

    [Fact]
    public Task The_manuals_examples_print_what_it_shows() => DocExamples.RunAsync("docs/background.md");

    [Fact]
    public async Task An_unplugged_dark_device_dozes_for_ever_longer()
    {
        await using var device = await TestDevice.StartAsync();
        Assert.Equal("ACTIVE", await device.ShAsync($"input keyevent SLEEP; sleep 1d; {Idle} get deep; dumpsys battery unplug"));

        foreach (var (state, seconds) in new[]
        {
            ("INACTIVE", 1800), ("IDLE_PENDING", 1800), ("SENSING", 240), ("LOCATING", 30), ("IDLE", 3600),
            ("IDLE_MAINTENANCE", 30), ("IDLE", 7200), ("IDLE_MAINTENANCE", 30),
        })
        {
            Assert.Equal([state, state],
                await device.LinesAsync($"{Idle} get deep; sleep {seconds - 1}; {Idle} get deep; sleep 1"));
        }
        Assert.Equal("ACTIVE", await device.ShAsync($"input keyevent WAKEUP; {Idle} get deep"));
    }

    [Theory]
    [InlineData("set 1m", "true", 0)]
    [InlineData("exact 1m", "true", 0)]
    [InlineData("repeating 1m 1m", "true", 0)]
    [InlineData("allow-while-idle 1m", "true", 1)]
    [InlineData("exact 1m", $"{Idle} whitelist +a.b", 1)]
    public async Task It_defers_alarms_to_the_maintenance_window(string alarm, string before, int inDoze)
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Equal(inDoze,
            await device.RingsAsync($"{before}; tap a.b; app alarm {alarm} {Hook}; {Idle} force-idle; sleep 59m"));
        Assert.Equal(1 - inDoze, await device.RingsAsync("sleep 1m"));
    }

    [Fact]
    public async Task An_app_gets_one_alarm_in_nine_minutes_there()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"tap a.b; {Idle} force-idle; app alarm exact-allow-while-idle 1m {Hook}");

        Assert.Equal(1, await device.RingsAsync($"app alarm exact-allow-while-idle 2m {Hook} --request 1; sleep 599"));
        Assert.Equal(1, await device.RingsAsync("sleep 1"));
    }

    [Fact]
    public async Task An_alarm_clock_ends_it_and_keeps_it_away()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"tap a.b; app alarm clock 2h {Hook}; {LayDown}; {Idle} force-idle; {Idle} unforce");
        Assert.True(await device.InAppAsync("a.b", context => context.PowerManager.IsDeviceIdleModeAsync()));

        Assert.Equal("INACTIVE", await device.ShAsync($"sleep 119m; {Idle} get deep"));
        Assert.Contains("stopped at INACTIVE", (await device.TryAsync($"{Idle} force-idle")).Output);
        Assert.Equal(1, await device.RingsAsync("sleep 1m"));
    }

    [Theory]
    [InlineData("exact", false)]
    [InlineData("exact-allow-while-idle", true)]
    public async Task Only_an_alarm_that_may_ring_in_Doze_lets_an_idle_app_start_a_service(string alarm, bool starts)
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"tap a.b; app alarm {alarm} 5m {Work}; input keyevent HOME");

        Assert.Equal(starts, (await device.CallbacksAsync("sleep 369")).Contains("Work.onCreate"));
        Assert.Equal(starts, (await device.CallbacksAsync("sleep 1")).Contains("Work.onDestroy"));
    }

    [Fact]
    public async Task The_whitelist_spares_services_and_lasts_as_long_as_its_app()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"{Idle} whitelist +a.b; reboot; am start-service -n a.b/.Work");
        Assert.True(await device.InAppAsync("a.b", context => context.PowerManager.IsIgnoringBatteryOptimizationsAsync("a.b")));

        Assert.DoesNotContain("Work.onDestroy", await device.CallbacksAsync("sleep 10m"));
        Assert.Contains("Work.onDestroy", await device.CallbacksAsync($"{Idle} whitelist -a.b; sleep 1m"));
        Assert.Equal("Added: a.b\nSuccess", await device.ShAsync($"{Idle} whitelist +a.b; pm uninstall a.b; {Idle} whitelist"));
    }
}
