using AndroidActors.Hosting.Samples.Player;
using AndroidActors.Hosting.TestKit;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Notifications;

namespace AndroidActors.Tests.Samples;

// The tutorial's second part: two processes, time, and Binder calls that go wrong.
public sealed class PlayerTests() : DeviceTest(PlayerApp.Package)
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await Device.OpenAsync();
    }

    [Fact]
    public async Task Play_goes_to_the_other_process_and_the_track_comes_back()
    {
        await Device.ClickAsync("play");

        await Device.ExpectFlowAsync(
            "sample.player > sample.player:remote: Play(Aria)",
            "sample.player:remote > services: StartForeground",
            "sample.player:remote > sample.player: OnTrackChanged(Aria)");
        await Device.ExpectScreenAsync("Playing Aria");
    }

    [Fact]
    public async Task It_shows_a_notification_while_it_plays()
    {
        var probe = Device.CallsTo("activity", "StartForeground").Tap();

        await Device.ClickAsync("play");

        Assert.Equal("Aria", (await probe.ExpectMsgAsync<DeviceMessage>()).Get<Notification>().Text);
    }

    [Fact]
    public async Task The_music_goes_on_when_memory_runs_short()
    {
        await Device.ClickAsync("play");
        await Device.HomeAsync();

        await Device.ApplyMemoryPressureAsync();

        Assert.False(await Device.IsRunningAsync(PlayerApp.Name));
        Assert.True(await Device.IsRunningAsync(PlayerApp.Remote));
    }

    [Fact]
    public async Task The_track_comes_back_after_the_service_is_killed()
    {
        await Device.ClickAsync("play");

        await Device.KillAsync(PlayerApp.Remote);
        await Device.ExpectScreenAsync("Connecting");

        // Android waits before it restarts a service. On the virtual clock, that takes no real time.
        await Device.AdvanceAsync(TimeSpan.FromSeconds(5));
        await Device.ExpectScreenAsync("Playing Aria");
    }

    [Fact]
    public async Task The_sleep_timer_stops_it_after_half_an_hour()
    {
        await Device.ClickAsync("play");
        await Device.ClickAsync("sleep");

        await Device.AdvanceAsync(TimeSpan.FromMinutes(29));
        await Device.ExpectScreenAsync("Playing");

        await Device.AdvanceAsync(TimeSpan.FromMinutes(1));
        await Device.ExpectScreenAsync("Stopped");
    }

    [Fact]
    public async Task A_failed_call_is_shown_and_does_not_crash_the_screen()
    {
        Device.CallsTo<IPlayer>(nameof(IPlayer.PlayAsync)).Fail(new DeadObjectException("gone"));

        await Device.ClickAsync("play");

        await Device.ExpectScreenAsync("The player does not answer");
        Assert.Empty(Device.Crashes);
    }

    [Fact]
    public async Task A_slow_service_holds_the_main_looper_until_there_is_an_ANR()
    {
        Device.CallsTo<IPlayer>().Delay(TimeSpan.FromSeconds(8));

        // The click awaits the call, and the key waits behind the click.
        await Device.ClickAsync("play");
        await Device.BackAsync();
        await Device.AdvanceAsync(TimeSpan.FromSeconds(6));

        Assert.Contains("ANR in sample.player", await Device.ShellAsync("logcat -d"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_probe_can_take_the_place_of_the_alarm_manager()
    {
        await Device.ClickAsync("play");
        var alarms = Device.CallsTo("alarm").Intercept();

        await Device.ClickAsync("sleep");

        var call = await alarms.ExpectMsgAsync<BinderCall>();
        Assert.Equal(("Set", TimeSpan.FromMinutes(30)), (call.Method, call.Get<TimeSpan>()));
        await call.ReplyAsync();

        // The real service never heard of the alarm.
        await Device.AdvanceAsync(TimeSpan.FromHours(1));
        await Device.ExpectScreenAsync("Playing");
    }

    // While it plays, only the screen's process is killed, since Android spares a foreground service.
    [Fact]
    public Task Nothing_is_lost_whenever_a_process_dies() => ExpectSurvivesKillAtEveryStepAsync(async device =>
    {
        await device.OpenAsync();
        await device.ClickAsync("play");
        await device.ClickAsync("sleep");
        await device.AdvanceAsync(TimeSpan.FromMinutes(30));
    });
}
