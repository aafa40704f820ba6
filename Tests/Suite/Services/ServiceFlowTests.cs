using AndroidActors.Tests.Broadcasts;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Services.Workshop;

namespace AndroidActors.Tests.Services;

public sealed class ServiceFlowTests : FlowTest
{
    private const string Remote = "a.b:remote";
    private const string Anr = "services > activity: AppNotResponding";

    [Fact]
    public async Task A_bind_starts_the_process_then_creates_then_binds_then_connects()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), App());

        await device.ShAsync($"tap a.b; {Bind}; app unbind");

        await ExpectFlowAsync(probe,
            "a.b > services: BindService(",
            "services > activity: SetLink",
            "services > activity: SetClaims",
            "services > activity: StartProcess",
            $"activity > {Remote}: BindApplication(",
            $"services > {Remote}: ScheduleService(Create a.b/.S)",
            $"services > {Remote}: ScheduleService(Bind a.b/.S)",
            $"{Remote} > services: ServiceDoneExecuting(Bound",
            "services > a.b: ServiceConnected(a.b/.S)",
            "a.b > services: UnbindService(",
            $"services > {Remote}: ScheduleService(Unbind a.b/.S)",
            $"services > {Remote}: ScheduleService(Destroy a.b/.S)");
    }

    [Fact]
    public async Task A_killed_sticky_service_returns_after_one_second_with_a_null_intent()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), App());
        await device.ShAsync($"tap a.b; {Start}");
        await DrainAsync(probe);

        await device.ShAsync($"{Kill}; clock advance 999ms");
        Assert.DoesNotContain("services > activity: StartProcess", await DrainAsync(probe));
        Assert.Contains("Scheduling restart of crashed service a.b/.S in 1000ms", await device.LogAsync("ActivityManager"));

        await device.ShAsync("clock advance 1ms");
        await ExpectFlowAsync(probe,
            "services > activity: StartProcess", $"services > {Remote}: ScheduleService(Create",
                $"services > {Remote}: ScheduleService(Start");
        Assert.EndsWith("a.b/.S onStartCommand intent=null flags=0 startId=2", await device.LogAsync("StandIn"));
        Assert.Contains("a.b/.S restarts after 1 s (the shortest delay): it is sticky", await device.ShAsync("why"));
    }

    [Theory]
    [InlineData($"tap a.b; app set a.b/.S delay 1h; {Start}", 20)]
    [InlineData($"tap a.b; app set a.b/.S delay 1h; {Bind}", 20)]
    [InlineData("app set a.b/.S delay-create 1h; am startservice -n a.b/.S", 20)]
    [InlineData($"tap a.b; app set a.b/.S delay-destroy 1h; {Bind}; app unbind", 200)]
    [InlineData($"tap a.b; {Start}; app set a.b/.S delay 1h; {Kill}; sleep 1", 200)]
    public async Task A_callback_has_20_s_for_a_foreground_caller_and_200_s_otherwise(string hang, int seconds)
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), App(targetSdk: 25));

        await device.ShAsync($"{hang}; clock advance {(seconds * 1000) - 1}ms");
        Assert.DoesNotContain(Anr, await DrainAsync(probe));

        await device.ShAsync("clock advance 1ms");
        await ExpectFlowAsync(probe, Anr);
        Assert.Contains("Reason: executing service a.b/.S", await device.LogAsync("ActivityManager"));
        Assert.StartsWith($"ANR in {Remote}: executing service a.b/.S", await device.ShAsync("why"));
    }

    [Theory]
    [InlineData("android:process=':remote'", "bg anr")]
    [InlineData("", "RemoteServiceException")]
    public async Task A_foreground_start_that_is_not_followed_up_in_10_s_is_an_ANR_and_ends_the_process(
        string attributes, string end)
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(
            builder => builder.Tap = TapInto(probe), App(attributes: attributes));

        await device.ShAsync("tap a.b; app start-foreground-service -n a.b/.S; clock advance 9999ms");
        Assert.DoesNotContain(Anr, await DrainAsync(probe));

        await device.ShAsync("clock advance 1ms");
        await ExpectFlowAsync(probe, Anr);
        Assert.Contains("Context.startForegroundService() did not then call Service.startForeground(): ServiceRecord{",
            await device.LogAsync("am_anr"));
        Assert.Contains(end, await device.LogAsync("am_kill am_crash"));
        Assert.Contains("(nothing)", await device.ShAsync("dumpsys activity services a.b"));
    }

    [Fact]
    public async Task A_started_service_is_stopped_when_its_app_has_been_in_the_background_for_60_s()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), App());

        Assert.Equal(
            "Create StartCommand", await device.ServiceAsync($"tap a.b; {Start}; input keyevent HOME; clock advance 59999ms"));
        await DrainAsync(probe);

        await device.ShAsync("clock advance 1ms");
        await ExpectFlowAsync(probe, "activity > services: UidStateChanged", $"services > {Remote}: ScheduleService(Destroy");
        Assert.Matches(@"Stopping service due to app idle: u0a\d+ -1m0s0ms a.b/.S", await device.LogAsync("ActivityManager"));
        Assert.Contains("a.b/.S was stopped: a.b is idle in the background", await device.ShAsync("why"));
    }

    [SkippableFact]
    public async Task The_remote_and_isolated_services_of_ApiDemos_run_in_their_own_processes()
    {
        const string Package = "io.appium.android.apis";
        await using var device = await TestDevice.StartAsync(Hosting.Device.AppPackage.FromFile(Outside.ApiDemos));
        string[] services = ["LocalService", "RemoteService", "MessengerService", "IsolatedService", "IsolatedService2"];

        var calls = await device.CallbacksAsync(
            $"tap {Package};" + string.Concat(services.Select(name => $"app bind -n {Package}/.app.{name};")));

        Assert.Equal(services.Length, calls.Count(call => call.EndsWith("onServiceConnected", StringComparison.Ordinal)));
        Assert.Equal(
            [
                $"u0_a1 {Package}", $"u0_a1 {Package}:remote", $"u0_i0 {Package}:{Package}.app.IsolatedService",
                $"u0_i1 {Package}:{Package}.app.IsolatedService2",
            ],
            (await device.LinesAsync("ps -o USER,NAME | grep appium"))
                .Select(row => string.Join(' ', row.Split(' ', StringSplitOptions.RemoveEmptyEntries))));
        Assert.Equal("2", await device.ShAsync($"logcat -d --pid=$(pidof {Package}:remote) -s StandIn | grep -c onBind"));
    }
}
