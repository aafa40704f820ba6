using AndroidActors.Messages.SystemServices;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class UsageTests
{
    private const string Totals =
        "dumpsys usagestats | grep 'package=a.b total' | grep -oE '[0-9]+:[0-9]+\" last|Count=.*' || true";
    private const string Use =
        "tap a.b; sleep 5; app start -n a.b/.Detail; sleep 2; input keyevent HOME; sleep 1m; tap a.b; sleep 3";

    [Theory]
    [InlineData("true")]
    [InlineData("input keyevent SLEEP; sleep 1h")]
    [InlineData("am force-stop a.b; sleep 1h")]
    [InlineData("input keyevent HOME; reboot")]
    public async Task Only_the_time_while_resumed_counts_and_only_a_return_from_another_app_is_a_launch(string after)
    {
        await using var device = await TestDevice.StartAsync(Gadget.App());
        Assert.Equal("00:10\" last\nCount=2", await device.ShAsync($"{Use}; {after}; {Totals}"));
        Assert.Equal("Success", await device.ShAsync($"pm uninstall a.b; reboot; {Totals}"));
    }

    [Fact]
    public async Task The_totals_and_a_forced_bucket_are_there_in_the_next_run()
    {
        using var data = new Boot.RcFolder();
        await using (var first = await TestDevice.StartAsync(builder => builder.UseDataDirectory(data.Path), Gadget.App()))
            await first.ShAsync($"{Use}; input keyevent HOME; am set-standby-bucket a.b rare");
        await using var second = await TestDevice.StartAsync(builder => builder.UseDataDirectory(data.Path));
        Assert.Equal("00:10\" last\nCount=2\n40", await second.ShAsync($"{Totals}; am get-standby-bucket a.b"));
    }

    [Fact]
    public async Task An_app_reads_its_own_users_usage_once_it_has_the_permission()
    {
        await using var device = await TestDevice.StartAsync(Gadget.App("PACKAGE_USAGE_STATS"), Gadget.App(package: "c.d"));
        await device.ShAsync("pm create-user Ann; pm install-existing --user 10 c.d; am switch-user 10; tap c.d");
        await device.ShAsync("am switch-user 0; tap a.b; input keyevent HOME");
        Assert.Empty(await device.InAppAsync("a.b", app => app.UsageStatsManager.QueryUsageStatsAsync()));
        Assert.Empty(await device.InAppAsync("a.b", app => app.UsageStatsManager.QueryEventsAsync()));
        await device.ShAsync("pm grant a.b android.permission.PACKAGE_USAGE_STATS");
        var totals = await device.InAppAsync("a.b", app => app.UsageStatsManager.QueryUsageStatsAsync());
        Assert.Equal(["a.b", "com.android.launcher"], totals.Select(total => total.PackageName));
        var events = await device.InAppAsync("a.b", app => app.UsageStatsManager.QueryEventsAsync());
        Assert.Equal(
            [UsageEventType.ActivityResumed, UsageEventType.ActivityPaused, UsageEventType.ActivityStopped],
            events.Where(each => each.Activity.Package == "a.b").Select(each => each.Type));
        Assert.Equal(
            StandbyBucket.Active, await device.InAppAsync("a.b", app => app.UsageStatsManager.GetAppStandbyBucketAsync()));
    }

    [Theory]
    [InlineData("appops set a.b GET_USAGE_STATS allow", true)]
    [InlineData("pm grant a.b android.permission.PACKAGE_USAGE_STATS; appops set a.b GET_USAGE_STATS ignore", false)]
    public async Task The_app_op_goes_before_the_permission(string commands, bool mayRead)
    {
        await using var device = await TestDevice.StartAsync(Gadget.App("PACKAGE_USAGE_STATS"));
        await device.ShAsync($"{commands}; tap a.b");
        Assert.Equal(mayRead, (await device.InAppAsync("a.b", app => app.UsageStatsManager.QueryEventsAsync())).Count > 0);
    }

    [Theory]
    [InlineData("true", 50)]
    [InlineData("tap a.b; sleep 13h", 10)]
    [InlineData("tap a.b; input keyevent HOME; sleep 12h", 20)]
    [InlineData("tap a.b; input keyevent HOME; sleep 24h", 30)]
    [InlineData("tap a.b; input keyevent HOME; sleep 48h", 40)]
    [InlineData("cmd deviceidle whitelist +a.b >/dev/null", 5)]
    [InlineData("am set-standby-bucket a.b working_set", 20)]
    [InlineData("am set-standby-bucket a.b 40; tap a.b", 10)]
    public async Task The_bucket_follows_the_last_use(string commands, int bucket)
    {
        await using var device = await TestDevice.StartAsync(Gadget.App());
        Assert.Equal($"{bucket}", await device.ShAsync($"{commands}; am get-standby-bucket a.b"));
    }

    [Fact]
    public async Task Process_statistics_add_up_the_time_in_each_state_over_all_of_a_process_lives()
    {
        await using var device = await TestDevice.StartAsync(Gadget.App());
        Assert.Contains("No process found for: a.b", (await device.TryAsync("dumpsys procstats a.b")).Error);
        await device.ShAsync("tap a.b; sleep 10; input keyevent HOME; sleep 20; am kill a.b; sleep 5; tap a.b; sleep 5");
        Assert.Equal(
            [
                "CURRENT STATS over +40s0ms:", "  * a.b / u0a1 / v0: TOP", "      Starts: 2", "      TOTAL: 88% (+35s0ms)",
                "      TOP: 38% (+15s0ms)", "      LAST_ACTIVITY: 50% (+20s0ms)",
            ],
            await device.LinesAsync("dumpsys procstats a.b"));
        Assert.Contains("v0: not running", await device.ShAsync("am force-stop a.b; dumpsys procstats a.b"));
        Assert.DoesNotContain("a.b", await device.ShAsync("tap a.b; pm uninstall a.b; dumpsys procstats"));
    }
}
