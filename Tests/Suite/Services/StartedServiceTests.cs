using AndroidActors.Tests.Broadcasts;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Services.Workshop;

namespace AndroidActors.Tests.Services;

public sealed class StartedServiceTests
{
    private const string Priority = "dumpsys activity oom | grep a.b:remote";
    private const string RemoveTask =
        "recents remove $(tasks --json | grep -oE '\"id\":[0-9]+,\"type\":\"standard' | grep -oE '[0-9]+')";

    [Fact]
    public async Task Each_start_has_the_next_id_and_one_stop_ends_them_all()
    {
        await using var device = await OpenAsync();

        Assert.Equal("Create StartCommand StartCommand", await device.ServiceAsync($"{Start}; {Start} --es k v"));
        Assert.EndsWith("Bundle[{k=v}] flags=0 startId=2", await device.LogAsync("StandIn"));
        Assert.Equal("Destroy Create StartCommand", await device.ServiceAsync($"app stop-service -n a.b/.S; {Start}"));
        Assert.EndsWith("startId=1", await device.LogAsync("StandIn"));
    }

    [Fact]
    public async Task StopSelf_with_an_id_stops_only_for_the_latest_start()
    {
        await using var device = await OpenAsync();

        Assert.Equal("Create StartCommand StartCommand",
            await device.ServiceAsync($"app set a.b/.S stop-after 5s; {Start}; sleep 2; {Start}; sleep 4"));
        Assert.Equal("Destroy", await device.ServiceAsync("sleep 1"));
        Assert.Equal("Create StartCommand Destroy", await device.ServiceAsync($"app set a.b/.S stop-self true; {Start}"));
    }

    [Theory]
    [InlineData("am startservice -n a.b/.Missing", "Error: Not found; no service started.", "a.b has no service a.b.Missing")]
    [InlineData(
        "am start-service -n a.b/.Private", "Error: Requires permission not exported from uid 10001", "it is not exported")]
    [InlineData("am startservice -n a.b/.Guarded", "Error: Requires permission a.b.KEY", "it asks for a.b.KEY")]
    [InlineData("am startservice -n a.b/.S", "Error: app is in background uid null", "a.b is not running and targets SDK 29")]
    [InlineData("am stopservice -n a.b/.Private", "Error stopping service", "The shell may not stop")]
    public async Task The_shell_is_refused_in_Androids_words_and_why_says_more(string command, string error, string why)
    {
        await using var device = await TestDevice.StartAsync(
            App(more: "<service android:name='.Private'/>"
                + "<service android:name='.Guarded' android:exported='true' android:permission='a.b.KEY'/>"));

        var result = await device.TryAsync(command);

        Assert.Equal((255, error), (result.ExitCode, result.Error.TrimEnd()));
        Assert.Contains(why, await device.ShAsync("why"));
    }

    [Fact]
    public async Task The_shell_stops_a_service_with_Androids_odd_exit_code()
    {
        await using var device = await OpenAsync();
        Assert.Equal("Starting service: Intent { cmp=a.b/.S }", await device.ShAsync("am startservice -n a.b/.S"));

        var (stopped, again) = (await device.TryAsync("am stopservice -n a.b/.S"),
            await device.TryAsync("am stopservice -n a.b/.S"));

        Assert.Equal((255, "Stopping service: Intent { cmp=a.b/.S }\n", "Service stopped\n"),
            (stopped.ExitCode, stopped.Output, stopped.Error));
        Assert.Equal("Service not stopped: was not running.\n", again.Error);
    }

    [Theory]
    [InlineData("app start-service -a WORK", "ArgumentException: Service Intent must be explicit")]
    [InlineData("app start-service -n a.b/.Missing", "startService returned null")]
    [InlineData("app stop-service -n a.b/.S", "stopService returned false")]
    [InlineData("app bind -n a.b/.Missing", "bindService returned false")]
    [InlineData("app bind -n c.d/.Private", "SecurityException: Not allowed to bind to service")]
    [InlineData(
        "app start-service -n c.d/.Open", "Not allowed to start service Intent { cmp=c.d/.Open }: app is in background uid null")]
    [InlineData("app unbind", "Service not registered")]
    [InlineData("app set a.b/.S start-mode glue", "start-mode takes sticky|not-sticky|redeliver")]
    public async Task An_app_is_refused_and_lives_on(string command, string error)
    {
        await using var device = await OpenAsync(
            App(), Radio.App(
                "<service android:name='.Private'/><service android:name='.Open' android:exported='true'/>", "c.d", 29));

        Assert.Contains(error, (await device.TryAsync(command)).Error);
        Assert.Equal("[Main]", await device.StacksAsync());
    }

    [Theory]
    [InlineData(25, "", 0)]
    [InlineData(26, "", 255)]
    [InlineData(26, "tap a.b; input keyevent HOME; sleep 59;", 0)]
    [InlineData(26, "tap a.b; input keyevent HOME; sleep 60;", 255)]
    public async Task From_sdk_26_on_a_service_starts_only_while_its_app_is_not_idle(int targetSdk, string before, int exitCode)
    {
        await using var device = await TestDevice.StartAsync(App(targetSdk));

        Assert.Equal(exitCode, (await device.TryAsync($"{before} am startservice -n a.b/.S")).ExitCode);
    }

    [Fact]
    public async Task A_foreground_service_starts_from_the_background_and_stays_until_it_leaves_the_foreground()
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Equal("Create StartCommand",
            await device.ServiceAsync("app set a.b/.S foreground true; am start-foreground-service -n a.b/.S; sleep 3600"));
        Assert.Matches(@"prcp .*FGS .*\(fg-service\)", await device.ShAsync(Priority));
        Assert.Contains("isForeground=true", await device.ShAsync("dumpsys activity services a.b"));
        Assert.Equal(
            "StartCommand", await device.ServiceAsync("app set a.b/.S foreground false; am startservice -n a.b/.S; sleep 59"));
        Assert.Equal("Destroy", await device.ServiceAsync("sleep 1"));
    }

    [Theory]
    [InlineData(27, "true", "")]
    [InlineData(28, "true", "requires android.permission.FOREGROUND_SERVICE")]
    [InlineData(25, "false", "")]
    [InlineData(26, "false", "did not then call Service.startForeground()")]
    public async Task StartForeground_needs_its_permission_from_28_on_and_stopping_first_is_a_crash_from_26_on(
        int sdk, string calls, string crash)
    {
        await using var device = await OpenAsync(Radio.App("<service android:name='.S'/>", targetSdk: sdk));

        await device.ShAsync(
            $"app set a.b/.S foreground {calls}; app set a.b/.S stop-self true; app start-foreground-service -n a.b/.S");

        var crashes = await device.LogAsync("am_crash");
        Assert.Contains(crash, crashes);
        Assert.Equal(crash.Length == 0, crashes.Length == 0);
    }

    [Fact]
    public async Task A_started_service_protects_its_process_for_30_minutes_after_its_last_use()
    {
        await using var device = await TestDevice.StartAsync(App(targetSdk: 25));

        Assert.Matches(@"svc .*\(started-services\)", await device.ShAsync($"am startservice -n a.b/.S; sleep 1799; {Priority}"));
        Assert.Matches(@"cch.*\(cch-started-services\)", await device.ShAsync($"sleep 1; {Priority}"));
    }

    [Theory]
    [InlineData("", "sticky", "false", "TaskRemoved Create StartCommand")]
    [InlineData("android:process=':remote'", "sticky", "false", "TaskRemoved Create StartCommand")]
    [InlineData("", "not-sticky", "false", "TaskRemoved")]
    [InlineData("", "sticky", "true", "TaskRemoved")]
    [InlineData("android:stopWithTask='true'", "sticky", "false", "Destroy")]
    public async Task Removing_the_task_tells_or_stops_a_service_and_kills_its_process_unless_it_is_foreground(
        string attributes, string mode, string foreground, string calls)
    {
        await using var device = await OpenAsync(App(attributes: attributes));
        await device.ShAsync(
            $"app set a.b/.S start-mode {mode}; app set a.b/.S foreground {foreground}; {Start}; input keyevent HOME");

        Assert.Equal(calls, await device.ServiceAsync($"{RemoveTask}; sleep 1"));
        Assert.Equal(foreground == "false", (await device.LogAsync("am_kill")).Contains("remove task"));
    }

    [Fact]
    public async Task A_flood_of_starts_or_binds_meets_a_limit()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.services { max-starts = 2, max-connections = 1 }"), App());
        await device.ShAsync($"tap a.b; app set a.b/.S start-mode redeliver; {Start}; {Start}; {Bind}");

        Assert.Contains("android.services.max-starts", (await device.TryAsync(Start)).Error);
        Assert.Contains("android.services.max-connections", (await device.TryAsync(Bind)).Error);
        Assert.Equal("ServiceConnected", await device.ClientAsync($"app unbind; {Bind}"));
    }
}
