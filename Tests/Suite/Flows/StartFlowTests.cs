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
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), App);
        await DrainAsync(probe);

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
}
