using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Broadcasts.Radio;

namespace AndroidActors.Tests.Broadcasts;

public sealed class BroadcastFlowTests : FlowTest
{
    [Fact]
    public async Task A_manifest_receiver_starts_its_process_and_the_next_waits_for_it()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(
            builder => builder.Tap = TapInto(probe), App(Receiver("First", priority: 1)), App(Receiver("Second"), "c.d"));
        await DrainAsync(probe);

        await device.ShAsync(Ping);

        await ExpectFlowAsync(probe,
            "shell > broadcasts: BroadcastAndWait(",
            "broadcasts > activity: SetClaims",
            "broadcasts > activity: StartProcess",
            "activity > a.b: BindApplication(",
            "broadcasts > a.b: ScheduleReceiver(",
            "a.b > broadcasts: FinishReceiver(",
            "broadcasts > activity: StartProcess",
            "broadcasts > c.d: ScheduleReceiver(",
            "c.d > broadcasts: FinishReceiver(");
        Assert.Contains("for broadcast {a.b/a.b.First}", await device.LogAsync("ActivityManager"));
    }

    [Fact]
    public async Task A_parallel_broadcast_waits_for_no_registered_receiver()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), App(), App(package: "c.d"));
        await device.ShAsync("tap a.b; app register-receiver --set delay 5m -a PING; tap c.d; app register-receiver -a PING");
        await DrainAsync(probe);

        await device.ShAsync("app broadcast -a PING");

        var flow = await DrainAsync(probe);
        Assert.Equal(2, flow.Count(line => line.Contains("ScheduleRegisteredReceiver(")));
        await device.ShAsync("sleep 600");
        Assert.DoesNotContain(
            [.. flow, .. await DrainAsync(probe)], line => line.Contains("FinishReceiver") || line.Contains("AppNotResponding"));
    }

    [Theory]
    [InlineData("--receiver-foreground", 10, "foreground", "delay")]
    [InlineData("", 60, "background", "delay")]
    [InlineData("-f -2147483616", 60, "offload", "delay")]
    [InlineData("--receiver-foreground", 10, "foreground", "go-async")]
    public async Task A_receiver_that_hangs_holds_its_queue_until_the_timeout_and_no_longer(
        string flags, int seconds, string queue, string hang)
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(
            builder => builder.Tap = TapInto(probe), App(Receiver("Slow", priority: 1)), App(Receiver("Next"), "c.d"));
        await device.ShAsync($"app set a.b/.Slow {hang} 1h");

        Assert.Equal("Slow", await device.HeardAsync($"{Ping} {flags}; clock advance {(seconds * 1000) - 1}ms"));
        Assert.DoesNotContain("broadcasts > activity: AppNotResponding", await DrainAsync(probe));
        Assert.Contains($"Active ordered broadcasts [{queue}]", await device.ShAsync("dumpsys activity broadcasts"));

        Assert.Equal("Next", await device.HeardAsync("clock advance 1ms"));
        await ExpectFlowAsync(probe, "broadcasts > activity: AppNotResponding", "broadcasts > c.d: ScheduleReceiver(");
        Assert.Contains($"started {seconds}000ms ago", await device.LogAsync("BroadcastQueue"));
    }

    [Fact]
    public async Task Each_receiver_has_the_whole_timeout_and_a_late_finish_changes_nothing()
    {
        await using var device = await TestDevice.StartAsync(
            App(Receiver("Late", priority: 2)), App(Receiver("Slow", priority: 1) + Receiver("Last"), "c.d"));
        await device.ShAsync("tap a.b; app set a.b/.Late go-async 11s; app set a.b/.Late abort true; app set c.d/.Slow delay 9s");

        Assert.Equal("Late Slow", await device.HeardAsync($"{Ping} --receiver-foreground; sleep 18"));
        Assert.Equal("Last", await device.HeardAsync("sleep 1"));
    }

    [Fact]
    public async Task A_busy_queue_does_not_hold_up_the_others()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("Slow")), App(Receiver("Other", "PONG"), "c.d"));
        await device.ShAsync($"app set a.b/.Slow delay 30s; {Ping}");

        Assert.Equal("Other", await device.HeardAsync("am broadcast -n c.d/.Other --receiver-foreground"));
        Assert.Equal("", await device.HeardAsync("am broadcast -n c.d/.Other"));
        Assert.Contains("had to wait in the background queue, where a.b/.Slow had not finished", await device.ShAsync("why"));
        Assert.Equal("Other", await device.HeardAsync("sleep 30"));
    }

    [Theory]
    [InlineData("kill $(pidof a.b)")]
    [InlineData("am force-stop a.b")]
    [InlineData("pm uninstall a.b")]
    public async Task A_receiver_that_dies_frees_its_queue_at_once(string death)
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("Slow", priority: 1)), App(Receiver("Next"), "c.d"));
        await device.ShAsync($"app set a.b/.Slow delay 30s; {Ping}");

        Assert.Equal("Next", await device.HeardAsync(death));
    }

    [Fact]
    public async Task A_receiver_that_throws_crashes_its_app_and_the_next_gets_a_new_process()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("Bad", priority: 1) + Receiver("Next")));

        Assert.Equal("Bad Next", await device.HeardAsync($"app set a.b/.Bad throw-in receive; {Ping}"));
        Assert.Contains("a.b/.Bad did not finish, since its process died: it crashed", await device.ShAsync("why"));
    }

    [Fact]
    public async Task A_force_stop_drops_what_still_waits_for_the_package()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("Slow", priority: 1)), App(Receiver("Next"), "c.d"));

        Assert.Equal("Slow", await device.HeardAsync($"app set a.b/.Slow delay 5s; {Ping}; am force-stop c.d; sleep 5"));
        Assert.Contains("c.d/.Next was skipped: its package was force-stopped", await device.ShAsync("why"));
    }

    [Fact]
    public async Task A_process_is_in_the_foreground_only_while_it_receives()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("Slow")));

        Assert.Matches(@"fore .*RCVR.*a\.b/\S+ \(broadcast\)",
            await device.ShAsync($"app set a.b/.Slow go-async 5s; {Ping}; dumpsys activity processes"));
        Assert.Matches(@"cch.*a\.b/\S+ \(cch-empty\)", await device.ShAsync("sleep 5; dumpsys activity processes"));
    }

    [SkippableFact]
    public async Task The_remote_receivers_of_ApiDemos_run_in_their_own_process()
    {
        const string Package = "io.appium.android.apis";
        await using var device = await TestDevice.StartAsync(Hosting.Device.AppPackage.FromFile(Outside.ApiDemos));

        var heard = await device.HeardAsync(
            $"tap {Package}; app broadcast -n {Package}/.app.OneShotAlarm; app broadcast -n {Package}/.app.RepeatingAlarm");

        Assert.Equal("OneShotAlarm RepeatingAlarm", heard);
        Assert.Equal("2", await device.ShAsync($"logcat -d --pid=$(pidof {Package}:remote) -s StandIn | grep -c onReceive"));
    }
}
