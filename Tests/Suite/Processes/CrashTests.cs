using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

public sealed class CrashTests : FlowTest
{
    private const string Persistent = """android:persistent="true" """;

    [Fact]
    public async Task A_crash_is_reported_and_filed_before_the_process_dies()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), Apps.Named("a.b"));
        await device.ShAsync("tap a.b");
        await DrainAsync(probe);

        await device.ShAsync("am crash a.b");

        await ExpectFlowAsync(probe,
            "activity > a.b: InduceCrash(shell-induced crash", "a.b > activity: HandleApplicationCrash(",
            "activity > dropbox: DropBoxEntry", "record:a.b > activity: Ended", "activity > activity_task: ProcessDied");
        Assert.Contains(
            "RemoteServiceException: shell-induced crash", await device.ShAsync("dumpsys dropbox --print data_app_crash"));
        Assert.Contains("it crashed with", await device.ShAsync("why process a.b"));
        Assert.Contains("no process of 'a.b' is running", (await device.TryAsync("am crash a.b")).Error);
    }

    [Theory]
    [InlineData("android")]
    [InlineData("$(pidof system_server)")]
    public async Task The_system_does_not_crash_itself(string target)
    {
        await using var device = await TestDevice.StartAsync();
        var pid = await device.PidAsync("system_server");

        Assert.Contains("does not crash itself", (await device.TryAsync($"am crash {target}")).Error);
        Assert.Equal(pid, await device.PidAsync("system_server"));
    }

    [Theory]
    [InlineData("59999ms", true)]
    [InlineData("60s", false)]
    public async Task A_second_crash_within_60_seconds_marks_the_process_bad(string pause, bool isBad)
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));

        await device.ShAsync(
            $"am broadcast -n a.b/.R; am crash a.b; sleep {pause}; am broadcast -n a.b/.R; am crash a.b; am broadcast -n a.b/.R");

        Assert.Equal(isBad ? 1 : 0, (await device.LogAsync("am_proc_bad")).Length);
        Assert.Equal(!isBad, await device.RunsAsync("a.b"));
    }

    [Fact]
    public async Task The_user_starting_a_bad_process_clears_the_mark()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        await device.ShAsync("am broadcast -n a.b/.R; am crash a.b; am broadcast -n a.b/.R; am crash a.b");
        Assert.Contains("It is marked bad", await device.ShAsync("why process a.b"));

        await device.ShAsync("tap a.b; am crash a.b; am broadcast -n a.b/.R");

        Assert.Single(await device.LogAsync("am_proc_good"));
        Assert.True(await device.RunsAsync("a.b"));
    }

    [Fact]
    public async Task A_persistent_system_app_starts_at_boot_and_comes_back_from_every_death()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.InstallSystem(Apps.Named("a.b", Persistent)), Apps.Named("c.d", Persistent));
        Assert.Equal(("pers PER", false), (await device.PriorityAsync("a.b"), await device.RunsAsync("c.d")));

        var first = await device.PidAsync("a.b");
        await device.ShAsync("am kill a.b; am kill-all; am force-stop a.b; memory pressure 4G; memory pressure 0");
        Assert.Equal(first, await device.PidAsync("a.b"));

        foreach (var death in (string[])["kill $(pidof a.b)", "am crash a.b", "am hang; sleep 60s"])
        {
            var before = await device.PidAsync("a.b");
            await device.ShAsync(death);
            Assert.DoesNotContain(await device.PidAsync("a.b"), (string[])["", before]);
        }
        await device.ShAsync("pm disable-user a.b");
        Assert.False(await device.RunsAsync("a.b"));
    }

    [Fact]
    public async Task A_persistent_app_that_crashes_as_it_starts_is_tried_once_a_second_and_never_marked_bad()
    {
        await using var device = await TestDevice.StartAsync();
        await device.Device.InstallAsync(
            Apps.Named("a.b", Persistent + """android:name=".App" """).WithCode<Broken>(".App"), asSystem: true);

        await device.ShAsync("sleep 3s");

        Assert.Equal(2 + 3, (await device.LogAsync("am_crash")).Length);
        Assert.Empty(await device.LogAsync("am_proc_bad"));
    }

    [Fact]
    public async Task A_system_app_that_cannot_be_installed_fails_the_boot_with_the_cause()
    {
        var app = AppPackage.FromManifest("""
            <manifest xmlns:android="http://schemas.android.com/apk/res/android"
                package="a.b" android:sharedUserId="android.uid.system">
              <application/>
            </manifest>
            """);

        var failure =
            await Assert.ThrowsAsync<DeviceException>(() => TestDevice.StartAsync(builder => builder.InstallSystem(app)));

        Assert.Contains("INSTALL_FAILED_SHARED_USER_INCOMPATIBLE", failure.Message);
    }

    [Fact]
    public async Task The_DropBox_keeps_only_its_newest_entries_and_none_older_than_three_days()
    {
        await using var device = await Apps.StartAsync("android.dropbox.max-entries = 2", Apps.Many(3));

        await device.ShAsync($"{Apps.ForEach(3, "tap @; am crash @")}; kill $(pidof system_server); sleep 5s");

        Assert.Equal(["Process: p.a1", "Process: p.a2"], await device.LinesAsync("dumpsys dropbox --print | grep ^Process"));
        Assert.EndsWith("(No entries found.)", await device.ShAsync("dumpsys dropbox data_app_anr"));
        Assert.StartsWith("Drop box contents: 0 entries", await device.ShAsync("sleep 3d; dumpsys dropbox"));
    }

    private sealed class Broken : Application
    {
        protected internal override Task OnCreateAsync() => throw new InvalidOperationException("broken");
    }
}
