using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

public sealed class AnrTests : FlowTest
{
    [Fact]
    public async Task A_key_that_waits_5_seconds_is_an_ANR_whose_report_shows_the_main_looper()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), Apps.Named("a.b"));
        await device.ShAsync("tap a.b; app block 8s; sleep 1s; input keyevent A; input text hi; sleep 4999ms");
        Assert.Empty(await device.LogAsync("am_anr"));
        await DrainAsync(probe);

        await device.ShAsync("sleep 1ms");

        await ExpectFlowAsync(probe, "input > activity: AppNotResponding", "activity > a.b: DescribeMainThread(",
            "activity > dropbox: DropBoxEntry");
        Assert.Contains("Input dispatching timed out (Waiting to send key event", Assert.Single(await device.LogAsync("am_anr")));
        Assert.Contains("ANR in a.b (a.b/.Main)", await device.LogAsync("ActivityManager"));
        Assert.Equal(
            [
                "Main looper was running: app block 8s (due 6s ago)", "Waiting behind it: INPUT key 29 (due 5s ago)",
                "Waiting behind it: INPUT text 'hi' (due 5s ago)",
            ],
            (await device.LinesAsync("dumpsys dropbox --print data_app_anr"))[^3..]);
    }

    [Fact]
    public async Task The_report_names_a_call_that_waits_for_a_provider()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"),
            TestDevice.App("""<provider android:name=".P" android:authorities="p" android:exported="true"/>""", "c.d"));

        await device.ShAsync("app set c.d/.P delay-call 8s; tap a.b; app content query --uri content://p/x");

        Assert.Contains(
            "was running: app content query content://p/x (due 5s ago)", await device.ShAsync("input keyevent A; sleep 5; why"));
    }

    [Theory]
    [InlineData("app block 1m; sleep 2m")]
    [InlineData("app block 4999ms; input keyevent A; sleep 1m")]
    [InlineData("app block 1m; input keyevent A; input keyevent HOME; sleep 2m")]
    [InlineData("input keyevent SLEEP BACK WAKEUP; sleep 1m; expect top a.b/.Main")]
    public async Task There_is_no_ANR_while_no_event_is_kept_waiting(string commands)
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));

        await device.ShAsync($"tap a.b; {commands}");

        Assert.Empty(await device.LogAsync("am_anr"));
    }

    [Fact]
    public async Task A_key_for_an_activity_that_is_still_being_created_finds_no_window()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));

        await device.ShAsync("app set a.b/.Main delay 9s; am start -n a.b/.Main; input keyevent A; sleep 5s");

        Assert.Contains("Waiting because no window has focus", Assert.Single(await device.LogAsync("am_anr")));
        Assert.Contains("Main looper was running: EXECUTE_TRANSACTION Launch", await device.ShAsync("why"));
    }

    [Fact]
    public async Task Text_that_is_typed_between_two_activities_waits_for_the_second()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(2));

        await device.ShAsync(
            "app set p.a0/.Main delay-pause 400ms; tap p.a0; am start -n p.a1/.Main; input text early; sleep 1m");

        Assert.EndsWith("text: early", await device.ShAsync("app screen"));
        Assert.Empty(await device.LogAsync("am_anr"));
    }

    [Fact]
    public async Task A_foreground_app_lives_on_and_has_one_ANR_until_the_user_answers()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        const string Press = "input keyevent A; sleep 5s";

        await device.ShAsync($"tap a.b; app block 1h; {Press}; {Press}");
        Assert.StartsWith("a.b isn't responding: Input", await device.ShAsync("anr"));
        Assert.Single(await device.LogAsync("am_anr"));
        await device.ShAsync($"anr wait; {Press}");
        Assert.Equal(2, (await device.LogAsync("am_anr")).Length);

        await device.ShAsync("anr close a.b");

        Assert.EndsWith(",a.b,0,user request after error]", Assert.Single(await device.LogAsync("am_kill")));
        Assert.Equal(("", ""), (await device.StacksAsync(), await device.ShAsync("anr")));
        Assert.Contains("no ANR dialog is showing", (await device.TryAsync("anr close")).Error);
    }

    [Fact]
    public async Task A_background_ANR_is_killed_without_asking()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));

        await device.ShAsync("app set a.b/.R delay 1h; am broadcast --receiver-foreground -n a.b/.R; sleep 9999ms");
        Assert.True(await device.RunsAsync("a.b"));
        await device.ShAsync("sleep 1ms");

        Assert.EndsWith(",bg anr]", Assert.Single(await device.LogAsync("am_kill")));
        Assert.Contains("Main looper was running: RECEIVER", await device.ShAsync("why process a.b"));
    }

    [Fact]
    public async Task A_process_that_really_blocks_its_thread_still_gives_its_report()
    {
        using var release = new ManualResetEventSlim();
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        await device.ShAsync("tap a.b");
        var main = await device.InAppAsync("a.b", context => Task.FromResult(context.MainLooper));
        var entered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var process = (await device.Device.Shell.Processes.ListAsync()).Value.Single(row => row.Identity.Name == "a.b").Actor;

        new Handler(main).Post(Block);
        await entered.Task;
        var state = await device.Device.Shell.Process.ProxyOf<Messages.App.IProcessControl>(process).DescribeMainThreadAsync();
        release.Set();

        Assert.Contains(nameof(Block), state.Running);

        void Block()
        {
            entered.SetResult();
            release.Wait();
        }
    }
}
