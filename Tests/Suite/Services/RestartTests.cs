using AndroidActors.Tests.Broadcasts;
using static AndroidActors.Tests.Services.Workshop;

namespace AndroidActors.Tests.Services;

public sealed class RestartTests
{
    [Theory]
    [InlineData("sticky", "Create StartCommand", "intent=null flags=0 startId=2")]
    [InlineData("redeliver", "Create StartCommand", "intent=Intent { cmp=a.b/.S } flags=1 startId=1")]
    [InlineData("sticky-compatibility", "Create", "onCreate")]
    [InlineData("not-sticky", "", "")]
    public async Task The_start_mode_decides_what_comes_back(string mode, string calls, string last)
    {
        await using var device = await OpenAsync();
        await device.ShAsync($"app set a.b/.S start-mode {mode}; {Start}");

        Assert.Equal(calls, await device.ServiceAsync($"{Kill}; sleep 1"));
        Assert.EndsWith(last, await device.LogAsync("StandIn"));
        Assert.Contains(calls.Length == 0 ? "a.b/.S does not restart" : "a.b/.S restarts after 1 s", await device.ShAsync("why"));
    }

    [Fact]
    public async Task The_delay_grows_fourfold_until_the_service_has_run_for_over_a_minute()
    {
        await using var device = await OpenAsync();

        await device.ShAsync($"{Start}; {Kill}; sleep 1; {Kill}; sleep 4; sleep 60; {Kill}; sleep 16; sleep 61; {Kill}");

        Assert.Equal(new[] { 1, 4, 16, 1 }, await device.RestartsAsync());
    }

    [Fact]
    public async Task A_new_start_ends_the_wait_and_the_back_off()
    {
        await using var device = await OpenAsync();
        await device.ShAsync($"{Start}; {Kill}; sleep 1; {Kill}");

        Assert.Equal("Create StartCommand", await device.ServiceAsync($"{Start}; sleep 10; {Kill}"));
        Assert.Equal(new[] { 1, 4, 1 }, await device.RestartsAsync());
    }

    [Fact]
    public async Task Only_unfinished_starts_are_redelivered_after_twice_their_age()
    {
        await using var device = await OpenAsync();
        await device.ShAsync(
            $"app set a.b/.S start-mode redeliver; app set a.b/.S stop-after 5s; {Start}; sleep 3; {Start}; sleep 3");

        Assert.Equal("", await device.ServiceAsync($"{Kill}; clock advance 5999ms"));
        Assert.Equal("Create StartCommand", await device.ServiceAsync("clock advance 1ms"));
        Assert.EndsWith("flags=1 startId=2", await device.LogAsync("StandIn"));
    }

    [Theory]
    [InlineData("delay 1h", 3, "flags=2")]
    [InlineData("start-mode redeliver", 6, "flags=1")]
    public async Task A_start_is_given_up_after_three_unanswered_or_six_answered_deliveries(
        string behaviour, int deliveries, string flags)
    {
        await using var device = await OpenAsync();
        await device.ShAsync($"app set a.b/.S {behaviour}; {Start}");

        for (var delivery = 1; delivery < deliveries; delivery++)
            await device.ShAsync($"{Kill}; sleep {1 << (2 * (delivery - 1))}");

        Assert.EndsWith($"{flags} startId=1", await device.LogAsync("StandIn"));
        Assert.Equal("", await device.ServiceAsync($"{Kill}; sleep 9999"));
        Assert.Contains("Canceling start item Intent { cmp=a.b/.S } in service a.b/.S", await device.LogAsync("ActivityManager"));
    }

    [Fact]
    public async Task Restarts_are_10_s_apart_but_a_process_that_returns_brings_all_its_services()
    {
        await using var device = await OpenAsync(App(more: "<service android:name='.T' android:process=':remote'/>"));
        await device.ShAsync($"app start-service -n a.b/.T; {Start}; {Kill}");

        Assert.Equal(new[] { 1, 11 }, await device.RestartsAsync());
        Assert.Contains("* Restarting ServiceRecord{", await device.ShAsync("dumpsys activity services"));
        Assert.Equal("Create StartCommand", await device.ServiceAsync("sleep 1"));
        Assert.Equal("", await device.ServiceAsync("sleep 20"));
    }

    [Fact]
    public async Task A_start_that_crashes_its_service_is_tried_three_times()
    {
        await using var device = await OpenAsync();

        Assert.Equal("Create Create Create", await device.ServiceAsync($"app set a.b/.S throw-in create; {Start}; sleep 9999"));
        Assert.Contains("a.b/.S does not restart: its start was given up", await device.ShAsync("why"));
    }

    [Theory]
    [InlineData("false", "does not restart: its process crashed twice")]
    [InlineData("true", "restarts after 1800 s")]
    public async Task When_its_process_is_marked_bad_only_a_foreground_service_comes_back(string foreground, string fate)
    {
        await using var device = await OpenAsync(App(more: "<receiver android:name='.R' android:process=':remote'/>"));
        await device.ShAsync($"app set a.b/.S foreground {foreground}; {Start}");

        // A start for a broadcast is the kind that does not forgive the last crash.
        await device.ShAsync("am crash a.b:remote; app broadcast -n a.b/.R; am crash a.b:remote");

        Assert.Contains(fate, await device.ShAsync("why"));
    }

    [Fact]
    public async Task A_foreground_service_that_keeps_crashing_waits_30_minutes_more_each_time_and_is_dropped_at_the_limit()
    {
        await using var device = await Support.TestDevice.StartAsync(
            builder => builder.Configure("android.services.restart.max-crashes = 4"), App());
        await device.ShAsync($"tap a.b; app set a.b/.S foreground true; {Start}; app set a.b/.S throw-in create");

        await device.ShAsync("am crash a.b:remote; sleep 99999");

        Assert.Equal(new[] { 1, 1800, 3600 }, await device.RestartsAsync());
        Assert.Contains("Service crashed 4 times, stopping", await device.LogAsync("ActivityManager"));
    }

    [Theory]
    [InlineData("am force-stop a.b")]
    [InlineData($"{Kill}; am force-stop a.b")]
    [InlineData($"{Kill}; pm uninstall a.b")]
    [InlineData($"{Kill}; pm disable a.b/.S")]
    [InlineData($"{Kill}; app stop-service -n a.b/.S")]
    public async Task Nothing_comes_back_once_it_has_been_stopped(string stop)
    {
        await using var device = await OpenAsync();
        await device.ShAsync(Start);

        Assert.Equal("", await device.ServiceAsync($"{stop}; sleep 100"));
        Assert.Contains("(nothing)", await device.ShAsync("dumpsys activity services a.b"));
    }

    [Fact]
    public async Task A_service_that_restarts_into_an_idle_app_is_stopped_after_the_settle_time()
    {
        await using var device = await OpenAsync(App(attributes: ""));
        await device.ShAsync($"{Start}; input keyevent HOME; kill $(pidof a.b)");

        Assert.Matches(@"(?s)^Process a.b .* died.*Main stays in task.*a.b/.S restarts after 1 s.*background limit",
            await device.ShAsync("why"));
        Assert.Equal("Create StartCommand", await device.ServiceAsync("sleep 60"));
        Assert.Equal("Destroy", await device.ServiceAsync("sleep 1"));
    }
}
