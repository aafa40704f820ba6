using AndroidActors.Actors.Boot;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Boot;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Flows;

public sealed class BootFlowTests : FlowTest
{
    private const string Launcher = "com.android.launcher";

    [Fact]
    public async Task The_boot_goes_from_init_through_the_services_to_an_idle_Launcher()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe));

        await ExpectFlowAsync(probe,
            "init > zygote: RunSystemServer",
            "system_server > activity_task: OnStart(",
            "system_server > activity: OnStart(",
            "system_server > broadcasts: OnBootPhase(WaitForDefaultDisplay)",
            "system_server > package: OnStart(",
            "package > servicemanager: AddService(package)",
            "system_server > activity: SetSystemProcess(",
            "activity > servicemanager: AddService(activity)",
            "system_server > input: OnStart(",
            "system_server > broadcasts: OnBootPhase(SystemServicesReady)",
            "system_server > activity: SystemReady(",
            "system_server > broadcasts: OnBootPhase(ThirdPartyAppsCanStart)",
            "activity > activity_task: BootHome(",
            $"record:{Launcher} > zygote: ForkRequest",
            $"{Launcher} > activity: AttachApplication(",
            $"activity > {Launcher}: BindApplication(",
            $"activity_task > {Launcher}: ScheduleTransaction(Launch",
            $"{Launcher} > activity_task: ActivityIdle(",
            "system_server > broadcasts: OnBootPhase(BootCompleted)",
            "activity > init: Set(sys.boot_completed, 1)");
    }

    [Fact]
    public async Task The_logs_have_the_boot_steps_and_phases_in_Androids_order()
    {
        await using var device = await TestDevice.StartAsync();
        Assert.Equal(
            "start preload_start preload_end system_run pms_start pms_system_scan_start pms_data_scan_start pms_scan_end "
                + "pms_ready ams_ready enable_screen",
            string.Join(' ',
                await device.LinesAsync("logcat -d -b events | grep -o 'boot_progress_[a-z_]*'")).Replace("boot_progress_", ""));
        Assert.Equal(
            "100 480 500 520 550 600 1000",
            string.Join(' ', await device.LinesAsync("logcat -d | grep 'Starting phase' | grep -o '[0-9]*$'")));
        Assert.Matches($@"\*PERS\* UID 1000 ProcessRecord\{{\w+ {await device.ShAsync("pidof system_server")}:system/1000\}}",
            await device.ShAsync("dumpsys activity processes"));
    }

    [Fact]
    public async Task A_system_service_that_throws_restarts_the_runtime_and_packages_stay_installed()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(
            builder => (builder.Tap, builder.Plan) = (TapInto(probe), WithFaultyService(failsToStart: false)),
            TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>"""));
        var packages = await device.ShAsync("tap a.b; pm list packages -U");
        var pids = await device.ShAsync($"pidof zygote system_server {Launcher}");
        await DrainAsync(probe);

        device.Device.Host.System.ActorSelection("/user/init/zygote/system_server/faulty").Tell(new Fault());
        await device.Device.SettleAsync();

        Assert.Matches("FATAL EXCEPTION IN SYSTEM PROCESS[^$]*a fault", await device.ShAsync("logcat -d -b crash"));
        Assert.Equal("restarting", await device.ShAsync("sleep 4999ms; getprop init.svc.zygote"));
        Assert.Equal(1, (await device.TryAsync($"pidof zygote system_server a.b {Launcher}")).ExitCode);
        Assert.Contains("Can't find service: package", (await device.TryAsync("pm list packages")).Error);

        Assert.Equal(packages, await device.ShAsync("sleep 1ms; pm list packages -U"));
        await ExpectFlowAsync(probe,
            "system_server > zygote: Terminated",
            "zygote > a.b: Signal",
            "zygote > init: Terminated",
            "init > zygote: RunSystemServer",
            $"{Launcher} > activity_task: ActivityIdle(");
        Assert.Empty((await device.ShAsync($"pidof zygote system_server {Launcher}")).Split(' ').Intersect(pids.Split(' ')));
        Assert.Equal("", await device.StacksAsync());
        await device.ShAsync("tap a.b");
        Assert.Equal("[Main]", await device.StacksAsync());
    }

    [Theory]
    [InlineData("system_server")]
    [InlineData("zygote")]
    public async Task A_runtime_that_ran_for_the_restart_period_comes_back_at_once(string victim)
    {
        await using var device = await TestDevice.StartAsync();
        var before = await device.ShAsync("sleep 5; pidof system_server");
        Assert.NotEqual(before, await device.ShAsync($"kill $(pidof {victim}); pidof system_server"));
        await device.ShAsync("tasks | grep 'RESUMED.*Launcher'");
    }

    [Fact]
    public async Task A_boot_that_fails_says_why()
    {
        var failure = await Assert.ThrowsAsync<DeviceException>(() =>
            TestDevice.StartAsync(builder => builder.Plan = WithFaultyService(failsToStart: true)));
        Assert.Matches("The boot did not complete[^$]*a fault", failure.Message);
    }

    private static BootPlan WithFaultyService(bool failsToStart) => new()
    {
        Services = ServiceTable.Standard.Add(
            ServiceTable.Row("faulty", BootStage.Other, system => new FaultyService(system, failsToStart))),
    };

    private sealed record Fault;

    private sealed class FaultyService(SystemContext system, bool failsToStart) : SystemService(system)
    {
        public override Task OnBootPhaseAsync(BootPhase phase) =>
            failsToStart ? throw new FormatException("a fault") : Task.CompletedTask;

        protected override void OnMessage(object message)
        {
            if (message is Fault)
                throw new FormatException("a fault");
        }
    }
}
