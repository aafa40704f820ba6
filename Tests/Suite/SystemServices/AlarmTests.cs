using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.SystemServices.Phone;

namespace AndroidActors.Tests.SystemServices;

public sealed class AlarmTests
{
    [Theory]
    [InlineData("set 1m", 60)]
    [InlineData("exact 1m", 60)]
    [InlineData("allow-while-idle 1m", 60)]
    [InlineData("exact-allow-while-idle 1m", 60)]
    [InlineData("clock 1m", 60)]
    [InlineData("exact 0s", 5)]
    public async Task It_rings_once_at_its_time_and_brings_a_dead_app_back(string alarm, int seconds)
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"tap a.b; app alarm {alarm} {Hook}; input keyevent HOME; kill $(pidof a.b)");

        Assert.Equal(0, await device.RingsAsync($"sleep {seconds - 1}"));
        Assert.Equal(1, await device.RingsAsync("sleep 1"));
        Assert.Equal(0, await device.RingsAsync("sleep 1d"));
    }

    [Theory]
    [InlineData(29, 0, 2)]
    [InlineData(18, 1, 1)]
    public async Task Inexact_alarms_whose_windows_overlap_ring_together(int targetSdk, int first, int second)
    {
        await using var device = await TestDevice.StartAsync(App(targetSdk: targetSdk));
        await device.ShAsync($"tap a.b; app alarm set 100s {Hook}; app alarm set 175s {Hook} --request 1");
        await device.ShAsync($"app alarm set 176s {Hook} --request 2");

        Assert.Equal((first, second), (await device.RingsAsync("sleep 174"), await device.RingsAsync("sleep 1")));
    }

    [Fact]
    public async Task A_repeating_alarm_rings_at_most_once_a_minute_until_its_operation_is_cancelled()
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Equal(5, await device.RingsAsync($"tap a.b; app alarm repeating 1m 1s {Hook}; sleep 5m"));
        Assert.Equal(0, await device.RingsAsync($"app pending-intent {Hook} --cancel; sleep 5m"));
        Assert.Contains("Pending alarms: 0", await device.ShAsync("dumpsys alarm"));
    }

    [Theory]
    [InlineData($"app alarm cancel {Hook}")]
    [InlineData($"app alarm exact 2h {Hook}; app alarm cancel {Hook}")]
    [InlineData("am force-stop a.b")]
    [InlineData("pm clear a.b")]
    [InlineData("pm uninstall a.b")]
    [InlineData("reboot")]
    public async Task It_ends_with(string commands)
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Contains("Pending alarms: 1", await device.ShAsync($"tap a.b; app alarm exact 1h {Hook}; dumpsys alarm"));
        Assert.Contains("Pending alarms: 0", await device.ShAsync($"{commands}; dumpsys alarm"));
    }

    [Fact]
    public async Task A_uid_may_have_500()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync("tap a.b");

        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() => device.InAppAsync("a.b", async context =>
        {
            for (var i = 0; i <= 500; i++)
            {
                var operation = await context.GetBroadcastPendingIntentAsync(i, new Intent("x"));
                await context.AlarmManager.SetExactAsync(TimeSpan.MaxValue, operation!);
            }
        }));
        Assert.StartsWith("Maximum limit of concurrent alarms 500 reached", refusal.Message);
    }
}
