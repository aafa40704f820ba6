using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class PowerTests
{
    private const string Held = "dumpsys power | grep 'Wake Locks'";

    private static Task<TestDevice> StartAsync(string permission = "WAKE_LOCK") => TestDevice.StartAsync(TestDevice.App(
        $"""<activity android:name=".Main" android:exported="true">{TestDevice.Icon}</activity>""",
        before: $"""<uses-permission android:name="android.permission.{permission}"/>"""));

    [Fact]
    public async Task Sleep_stops_the_top_activity_and_each_change_is_broadcast_once()
    {
        await using var device = await StartAsync();
        await device.ShAsync("tap a.b; app register-receiver -a android.intent.action.SCREEN_OFF");
        await device.ShAsync("app register-receiver -a android.intent.action.SCREEN_ON; logcat -c");
        Assert.Contains("mWakefulness=Asleep", await device.ShAsync("input keyevent SLEEP SLEEP; dumpsys power"));
        Assert.False(await device.InAppAsync("a.b", app => app.PowerManager.IsInteractiveAsync()));
        await device.ShAsync("expect top Main:STOPPED; input keyevent POWER WAKEUP; expect top Main");
        Assert.Equal(["SCREEN_OFF", "SCREEN_ON"], await device.LinesAsync("logcat -d -s StandIn | grep -o 'SCREEN_[A-Z]*'"));
    }

    [Fact]
    public async Task Menu_wakes_the_screen_and_Back_does_not()
    {
        await using var device = await StartAsync();
        Assert.Contains("mWakefulness=Asleep", await device.ShAsync("input keyevent SLEEP BACK; dumpsys power"));
        Assert.Contains("mWakefulness=Awake", await device.ShAsync("input keyevent 82; dumpsys power"));
    }

    [Fact]
    public async Task A_key_is_dropped_with_no_ANR_when_the_screen_went_off_during_a_launch()
    {
        await using var device = await StartAsync();
        await device.ShAsync("tap a.b; app block 400ms; input keyevent HOME SLEEP A");
        Assert.Contains("InboundQueue: <empty>", await device.ShAsync("dumpsys input"));
    }

    [Theory]
    [InlineData("app wake-unlock sync")]
    [InlineData("sleep 1m")]
    [InlineData("kill -9 $(pidof a.b)")]
    public async Task A_wake_lock_ends_with_its_release_its_timeout_or_its_process(string end)
    {
        await using var device = await StartAsync();
        Assert.Contains(
            "PARTIAL_WAKE_LOCK              'sync' ACQ=-2s0ms (uid=10001 pid=",
            await device.ShAsync("tap a.b; app wake-lock sync 1m; sleep 2; dumpsys power"));
        Assert.Equal("Wake Locks: size=0", await device.ShAsync($"{end}; {Held}"));
    }

    [Fact]
    public async Task Disposing_a_wake_lock_releases_that_one_only()
    {
        await using var device = await StartAsync();
        await device.ShAsync("tap a.b; app wake-lock sync");
        await device.InAppAsync("a.b", async app =>
        {
            await using var wakeLock = await app.PowerManager.AcquireWakeLockAsync("sync");
        });
        Assert.Equal("Wake Locks: size=1", await device.ShAsync(Held));
    }

    [Fact]
    public async Task A_wake_lock_needs_the_permission()
    {
        await using var device = await StartAsync("INTERNET");
        Assert.Contains("has android.permission.WAKE_LOCK", (await device.TryAsync("tap a.b; app wake-lock sync")).Error);
    }
}
