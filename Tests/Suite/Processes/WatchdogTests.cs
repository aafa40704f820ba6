using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

public sealed class WatchdogTests : FlowTest
{
    [Theory]
    [InlineData("am hang", "activity")]
    [InlineData("am hang --allow-restart package", "package")]
    [InlineData("am hang dropbox", "dropbox")]
    public async Task A_service_that_hangs_for_60_seconds_restarts_the_runtime_and_the_report_names_it(
        string hang, string service)
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        var first = await device.ShAsync("tap a.b; pidof system_server");

        await device.ShAsync($"sleep 7s; {hang}; clock advance 59999ms");
        Assert.Equal(first, await device.PidAsync("system_server"));
        await device.ShAsync("clock advance 1ms");

        Assert.NotEqual(first, await device.PidAsync("system_server"));
        Assert.Contains(
            $"*** WATCHDOG KILLING SYSTEM PROCESS: Blocked in handler on service {service}", await device.LogAsync("Watchdog"));
        Assert.Contains($"Subject: Blocked in handler on service {service}\n",
            await device.ShAsync("dumpsys dropbox --print system_server_watchdog"));
        Assert.Equal("[Main]", await device.ShAsync("tap a.b") + await device.StacksAsync());
    }

    [Fact]
    public async Task An_unknown_service_is_refused_with_the_names_of_the_known_ones()
    {
        await using var device = await TestDevice.StartAsync();

        Assert.Contains("It has: activity, activity_task,", (await device.TryAsync("am hang nothing")).Error);
    }

    [Fact]
    public async Task A_day_on_the_virtual_clock_costs_an_idle_device_no_checks()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe));
        await DrainAsync(probe);

        await device.ShAsync("clock advance 1d");

        Assert.DoesNotContain(await DrainAsync(probe), line => line.Contains("watchdog"));
    }

    [Fact]
    public async Task On_the_real_clock_the_rounds_of_checks_find_a_service_that_blocks_its_thread()
    {
        using var release = new ManualResetEventSlim();
        var (builder, runtimeDown) =
            (new DeviceBuilder(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        builder.Configure("android { watchdog.timeout = 3s, scheduler.parallelism = 2 }").Plan = With(() => release.Wait());
        builder.Tap = delivery =>
            _ = delivery.Message is Terminated { ActorRef.Path.Name: "system_server" } && runtimeDown.TrySetResult();
        await using var device = await builder.StartAsync();
        var faulty = await device.Shell.ServiceAsync<IFaulty>();

        faulty.Fail();
        await runtimeDown.Task.WaitAsync(TimeSpan.FromMinutes(1));
        release.Set();

        Assert.Contains(
            "Blocked in handler on service faulty", await new TestDevice(device).ShAsync("logcat -d -b events -s watchdog"));
    }

    [Fact]
    public async Task The_report_of_a_crash_of_system_server_can_be_read_after_the_restart()
    {
        await using var device =
            await TestDevice.StartAsync(builder => builder.Plan = With(() => throw new FormatException("a fault")));

        (await device.Device.Shell.ServiceAsync<IFaulty>()).Fail();
        await device.ShAsync("sleep 5s");

        Assert.Contains("System.FormatException: a fault", await device.ShAsync("dumpsys dropbox --print system_server_crash"));
    }

    private static BootPlan With(Action fault) => new()
    {
        Services = ServiceTable.Standard.Add(ServiceTable.Row("faulty", BootStage.Other, system => new Faulty(system, fault))),
    };

    [Messages.Binder.BinderInterface("test.IFaulty", "faulty")]
    internal interface IFaulty
    {
        void Fail();
    }

    private sealed class Faulty(SystemContext system, Action fault) : SystemService(system), IFaulty
    {
        public override Task OnStartAsync() => PublishAsync<IFaulty>();

        public void Fail() => fault();
    }
}
