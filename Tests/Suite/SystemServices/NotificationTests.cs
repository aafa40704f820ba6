using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.SystemServices.Phone;

namespace AndroidActors.Tests.SystemServices;

public sealed class NotificationTests
{
    [Theory]
    [InlineData("--auto-cancel", "")]
    [InlineData("", "1 a.b  Hi: there")]
    public async Task A_tap_brings_a_dead_app_to_the_front(string option, string left)
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"tap a.b; app notify {option} Hi there activity -n a.b/.Detail; app finish");

        await device.ShAsync("sleep 2m; kill $(pidof a.b); notifications tap 1");

        Assert.Equal(("[Detail]", left), (await device.StacksAsync(), await device.ShAsync("notifications")));
    }

    [Fact]
    public async Task SystemUI_shows_updates_and_removes_them_and_shows_them_again_after_its_death()
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Matches(@"^Showing 0\|a\.b\|1\|null\|\d+: One\nUpdating .*: Two$",
            await device.LogAsync("StatusBar", "tap a.b; app notify One x; app notify Two x"));
        Assert.Matches("^Showing .*: Two$", await device.LogAsync("StatusBar", "kill $(pidof com.android.systemui); sleep 5"));
        Assert.Matches("^Removing [^\n]*$", await device.LogAsync("StatusBar", "app cancel-notification"));
    }

    [Theory]
    [InlineData("am force-stop a.b")]
    [InlineData("pm uninstall a.b")]
    [InlineData("pm disable-user a.b")]
    [InlineData("notifications dismiss 1")]
    public async Task It_ends_with(string command)
    {
        await using var device = await TestDevice.StartAsync(App());
        Assert.Contains("\"title\":\"Hi\"", await device.ShAsync("tap a.b; app notify Hi there; notifications --json"));

        await device.ShAsync(command);

        Assert.Equal("[]", await device.ShAsync("notifications --json"));
    }

    [Fact]
    public async Task An_app_has_at_most_25_and_hears_of_a_swipe()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync("tap a.b");
        await device.InAppAsync("a.b", async context =>
        {
            var delete = await context.GetBroadcastPendingIntentAsync(0, Intent.For(ComponentName.Relative("a.b", ".Hook")));
            for (var id = 0; id < 30; id++)
                await context.NotificationManager.NotifyAsync(id, new("Hi") { DeleteIntent = delete });
        });

        Assert.Equal(25, (await device.LinesAsync("notifications")).Length);
        Assert.Equal(1, await device.RingsAsync("notifications dismiss 3"));
        await device.InAppAsync("a.b", context => context.NotificationManager.CancelAllAsync());
        Assert.Empty(await device.LinesAsync("notifications"));
    }

    [Fact]
    public async Task A_foreground_service_has_one_for_as_long_as_it_runs()
    {
        const string Shown = "a.b  Work: Running in the foreground";
        await using var device = await TestDevice.StartAsync(App(targetSdk: 27));
        await device.ShAsync("tap a.b; app set a.b/.Work foreground true; app start-foreground-service -n a.b/.Work");

        Assert.Equal($"1 {Shown}", await device.ShAsync("app cancel-notification --id 1000; notifications"));
        Assert.Contains("is ongoing", (await device.TryAsync("notifications dismiss 1")).Error);
        Assert.Equal("", await device.ShAsync("input keyevent HOME; kill $(pidof a.b); notifications"));
        Assert.Equal($"2 {Shown}", await device.ShAsync("sleep 1; notifications"));
        Assert.Equal("", await device.ShAsync("tap a.b; app stop-service -n a.b/.Work; notifications"));
    }

    [Fact]
    public async Task Each_user_sees_and_taps_its_own_until_it_is_stopped()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync("tap a.b; app notify Owner x; pm create-user Ann; pm install-existing --user 10 a.b");
        await device.ShAsync($"am switch-user 10; tap a.b; app notify Ann x activity -n a.b/.Detail; app alarm exact 1h {Hook}");

        Assert.Equal("2 a.b  Ann: x", await device.ShAsync("app finish; notifications; notifications tap 2"));
        Assert.Matches(@"of user 10\s+RESUMED +a.b/.Detail", await device.ShAsync("tasks"));
        Assert.Equal("1 a.b  Owner: x", await device.ShAsync("am switch-user 0; notifications"));
        Assert.DoesNotContain("Ann", await device.ShAsync("am stop-user -w 10; dumpsys notification"));
        Assert.Contains("Pending alarms: 0", await device.ShAsync("dumpsys alarm"));
    }

    [Fact]
    public async Task The_shell_posts_by_tag()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync("cmd notification post x old; cmd notification post -t Hi -c activity a.b/.Main x new");

        Assert.Equal("1 com.android.shell  Hi: new", await device.ShAsync("notifications; notifications tap 1"));
        Assert.Equal("[Main]", await device.StacksAsync());
        Assert.Contains("key=0|com.android.shell|1138|x|2000", await device.ShAsync("dumpsys notification --noredact"));
    }

    [Theory]
    [InlineData("notifications tap 7", "there is no notification 7")]
    [InlineData("notifications tap 1", "no content intent")]
    [InlineData("notifications dismiss 1", "is ongoing")]
    public async Task What_does_nothing_is_an_error(string command, string error)
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Contains(error, (await device.TryAsync($"tap a.b; app notify --ongoing Hi there; {command}")).Error);
    }
}
