using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Processes.Memory;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

public sealed class MemoryTests
{
    [Fact]
    public async Task The_killer_starts_just_below_a_level_and_stops_once_enough_is_free()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(4));
        await device.ShAsync(Apps.ForEach(4, "am start -n @/.Main"));

        Assert.Equal("221,184K free (status low)", await device.ShAsync("memory free 216M"));
        var pid = await device.PidAsync("p.a0");
        Assert.Equal(
            [$"Kill 'p.a0' ({pid}), uid {(await device.KeyAsync("p.a0")).Uid}, oom_adj 910 to free 65536kB",
                "286,719K free (status low)"],
            await device.LinesAsync("memory free 221183K"));

        Assert.Contains($"Process p.a0 (pid {pid}) has died: cch+10 CAC",
            (await device.LogAsync("ActivityManager")).Select(line => line.Trim()));
        Assert.Empty(await device.LogAsync("am_kill"));
        Assert.Contains("the low-memory killer chose it", await device.ShAsync("why process p.a0"));
    }

    [Fact]
    public async Task Processes_die_from_the_highest_adj_down_and_the_device_still_settles_with_no_memory_at_all()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(3));

        await device.ShAsync($"{Apps.ForEach(3, "am start -n @/.Main")}; memory pressure 4G; sleep 1d");

        Assert.Equal(["p.a0", "p.a1", "com.android.launcher", "p.a2"],
            (await device.LogAsync("lowmemorykiller")).Select(line => line.Split('\'')[1]).Take(4));
        Assert.NotEqual("", await device.ShAsync("tasks | grep RESUMED"));
    }

    [Fact]
    public async Task A_large_app_that_starts_pushes_the_others_out()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(3));

        await device.ShAsync($"memory size p.a2 2700M; {Apps.ForEach(3, "am start -n @/.Main")}");

        Assert.Equal((false, true), (await device.RunsAsync("p.a0"), await device.RunsAsync("p.a1")));
        Assert.Contains("2,764,800K: p.a2 (pid", await device.ShAsync("dumpsys meminfo"));
    }

    [Fact]
    public async Task Hidden_UI_is_announced_once_to_the_application_and_then_its_activities()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));

        await device.ShAsync("tap a.b; input keyevent HOME; am broadcast -n a.b/.R");

        Assert.Equal(["a.b onTrimMemory UI_HIDDEN", "a.b/.Main onTrimMemory UI_HIDDEN"], await TrimsAsync(device));
    }

    [Fact]
    public async Task A_running_app_hears_each_worse_level_once()
    {
        await using var device =
            await TestDevice.StartAsync(Apps.Named("a.b", """android:name=".App" """).WithCode<TrimLogger>(".App"));

        await device.ShAsync("tap a.b; memory free 512M; memory free 511M; memory free 400M");
        await device.ShAsync("memory free 314M; memory free 215M; memory pressure 0");

        Assert.Equal(["RunningModerate", "RunningLow", "RunningCritical"], await device.LogAsync("Trim"));
    }

    [Fact]
    public void Background_processes_are_trimmed_in_three_groups() => Assert.Equal(
        [80, 80, 80, 80, 60, 60, 60, 60, 40, 40],
        Enumerable.Range(0, 10).Select(newer => (int)MemoryTrimmer.InBackground(newer, 10, roles: 2)));

    [Theory]
    [InlineData("am send-trim-memory a.b COMPLETE", "Unable to set a background trim level on a foreground process")]
    [InlineData(
        "am send-trim-memory a.b RUNNING_LOW; am send-trim-memory a.b 5", "Unable to set a higher trim level than current level")]
    [InlineData("am send-trim-memory x.y HIDDEN", "Unknown process: x.y")]
    [InlineData("am send-trim-memory a.b LOTS", "Unknown level option: LOTS")]
    [InlineData("memory pressure 12", "'12' is not a size")]
    [InlineData("memory pressure 5G", "only 4,194,304K in all")]
    [InlineData("memory free 4G", "is free with no pressure at all")]
    [InlineData("memory size x.y 1G", "no installed app has a process named 'x.y'")]
    public async Task A_request_that_makes_no_sense_is_refused(string command, string error)
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));

        var result = await device.TryAsync($"tap a.b; {command}");

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(error, result.Error);
    }

    [Fact]
    public async Task Send_trim_memory_reaches_a_background_process_and_its_provider()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App("""
            <receiver android:name=".R" android:exported="true"/><provider android:name=".P" android:authorities="a.b"/>
            """));

        await device.ShAsync("am broadcast -n a.b/.R; am send-trim-memory a.b COMPLETE");

        Assert.Equal(["a.b onTrimMemory COMPLETE", "a.b/.P onTrimMemory COMPLETE"], await TrimsAsync(device));
    }

    private static async Task<string[]> TrimsAsync(TestDevice device) =>
        Array.FindAll(await device.LogAsync("StandIn"), line => line.Contains("onTrimMemory"));

    private sealed class TrimLogger : Application
    {
        protected internal override Task OnTrimMemoryAsync(TrimMemoryLevel level)
        {
            Log.Info("Trim", $"{level}");
            return Task.CompletedTask;
        }
    }
}
