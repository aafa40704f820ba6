using Akka.TestKit;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Flows;

public sealed class StartFlowTests : FlowTest
{
    private const string Launcher = "com.android.launcher";

    private static readonly Hosting.Device.AppPackage App =
        TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity><activity android:name=".Detail"/>""");

    [Fact]
    public async Task A_cold_start_pauses_then_forks_then_binds_then_launches_then_stops()
    {
        var probe = CreateTestProbe();
        await using var device = await StartAsync(probe, "true");

        await device.ShAsync("app click a.b");

        await ExpectFlowAsync(probe,
            $"{Launcher} > activity_task: StartActivity(",
            $"activity_task > {Launcher}: ScheduleTransaction(TopResumed UserLeaving to Paused)",
            $"{Launcher} > activity_task: ActivityPaused(",
            "activity_task > activity: StartProcess",
            "record:a.b > zygote: ForkRequest",
            "zygote > record:a.b: Forked",
            "a.b > activity: AttachApplication(",
            "activity > a.b: BindApplication(",
            "activity_task > a.b: ScheduleTransaction(Launch TopResumed to Resumed)",
            "a.b > activity_task: ActivityIdle(",
            $"activity_task > {Launcher}: ScheduleTransaction(to Stopped)",
            $"{Launcher} > activity_task: ActivityStopped(");
    }

    [Fact]
    public async Task A_warm_start_launches_in_the_living_process_without_a_fork_or_a_bind()
    {
        var probe = CreateTestProbe();
        await using var device = await StartAsync(probe, "tap a.b; app finish");

        await device.ShAsync("app click a.b");

        await ExpectFlowAsync(probe,
            $"{Launcher} > activity_task: StartActivity(",
            $"{Launcher} > activity_task: ActivityPaused(",
            "activity_task > a.b: ScheduleTransaction(Launch TopResumed to Resumed)",
            "a.b > activity_task: ActivityIdle(",
            $"{Launcher} > activity_task: ActivityStopped(");
        Assert.Equal("1\n1",
            await device.ShAsync("for tag in start bound; do logcat -d -b events | grep -c \"am_proc_$tag.*,a.b\"; done"));
    }

    [Fact]
    public async Task Back_resumes_the_activity_below_before_it_destroys_the_top_one()
    {
        var probe = CreateTestProbe();
        await using var device = await StartAsync(probe, "tap a.b");

        await device.ShAsync("input keyevent BACK");

        await ExpectFlowAsync(probe,
            "input > a.b: DispatchInput(",
            "a.b > activity_task: FinishActivity(",
            "a.b > activity_task: ActivityPaused(",
            $"{Launcher} > activity_task: ActivityIdle(",
            "a.b > activity_task: ActivityDestroyed(");
    }

    [Fact]
    public async Task A_process_that_has_not_attached_after_10_seconds_is_killed_and_its_activity_given_up()
    {
        var (probe, serviceManager) = (CreateTestProbe(), new Mailslot());
        await using var device = await StartAsync(probe, "app click a.b; sleep 9999ms; pidof a.b", serviceManager);
        Assert.Equal("[Main]", await device.StacksAsync());

        await device.ShAsync("sleep 1ms");

        await ExpectFlowAsync(probe,
            "record:a.b > activity: AttachTimedOut",
            "activity > record:a.b: Signal",
            "record:a.b > a.b: Signal",
            "record:a.b > activity: Ended");
        await device.ShAsync("logcat -d -b events | grep 'am_kill.*a.b.*start timeout'; tasks | grep 'RESUMED.*Launcher'");
        Assert.Equal((1, ""), ((await device.TryAsync("pidof a.b")).ExitCode, await device.StacksAsync()));

        serviceManager.OpenTo(device.Device.Host.Environment.ServiceManager);
        await device.ShAsync("tap a.b; tasks | grep 'RESUMED.*a.b/.Main'");
    }

    [Fact]
    public async Task A_process_that_attaches_in_the_last_millisecond_lives()
    {
        var (probe, serviceManager) = (CreateTestProbe(), new Mailslot());
        await using var device = await StartAsync(probe, "app click a.b; sleep 9999ms", serviceManager);
        var pid = await device.ShAsync("pidof a.b");

        serviceManager.OpenTo(device.Device.Host.Environment.ServiceManager);

        Assert.Equal(pid, await device.ShAsync("sleep 1m; pidof a.b"));
        await ExpectFlowAsync(probe, "a.b > activity: AttachApplication(", "activity > a.b: BindApplication(",
            "a.b > activity_task: ActivityIdle(");
    }

    [Fact]
    public async Task A_death_is_noticed_by_death_watch_and_saved_state_comes_back_in_a_new_process()
    {
        var probe = CreateTestProbe();
        await using var device = await StartAsync(probe, "tap a.b; app start -n a.b/.Detail; input text draft");
        var pid = await device.ShAsync("pidof a.b");

        await device.ShAsync($"input keyevent HOME; kill -9 {pid}; app click a.b");

        await ExpectFlowAsync(probe,
            "a.b > activity_task: ActivityStopped(Bundle[{text=draft}])",
            "init > a.b: Signal",
            "a.b > record:a.b: Terminated",
            "record:a.b > activity: Ended",
            "activity > activity_task: ProcessDied",
            "record:a.b > zygote: ForkRequest",
            "activity > a.b: BindApplication(",
            "activity_task > a.b: ScheduleTransaction(Launch TopResumed to Resumed)");
        Assert.NotEqual(pid, await device.ShAsync("pidof a.b"));
        Assert.Equal(("[Detail Main]", "text: draft"),
            (await device.StacksAsync(), await device.ShAsync("app screen | grep text:")));
    }

    [Fact]
    public async Task A_crash_is_reported_before_the_death_and_takes_the_top_activity()
    {
        var probe = CreateTestProbe();
        await using var device = await StartAsync(probe, "tap a.b");

        await device.ShAsync("app throw");

        await ExpectFlowAsync(probe,
            "a.b > activity: HandleApplicationCrash(",
            "activity > activity_task: ProcessCrashed",
            "a.b > record:a.b: Terminated",
            "activity > activity_task: ProcessDied");
        await device.ShAsync("logcat -d -b crash | grep 'FATAL EXCEPTION: main'; tasks | grep 'RESUMED.*Launcher'");
        Assert.Equal((1, ""), ((await device.TryAsync("pidof a.b")).ExitCode, await device.StacksAsync()));
    }

    /// <summary>Boots, runs commands and empties the probe. The app's look-ups of services wait in the mailslot.</summary>
    private static async Task<TestDevice> StartAsync(TestProbe probe, string commands, Mailslot? serviceManager = null)
    {
        var device = await TestDevice.StartAsync(builder =>
        {
            builder.Tap = TapInto(probe);
            builder.Plan = builder.Plan with
            {
                BeforeFork = request => request.NiceName == App.Name && serviceManager is not null
                    ? request with { Environment = request.Environment with { ServiceManager = serviceManager } }
                    : request,
            };
        }, App);
        await device.ShAsync(commands);
        await DrainAsync(probe);
        return device;
    }
}
