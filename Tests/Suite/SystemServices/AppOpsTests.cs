using AndroidActors.Messages.SystemServices;
using AndroidActors.Tests.Boot;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.SystemServices.Phone;

namespace AndroidActors.Tests.SystemServices;

public sealed class AppOpsTests
{
    private const string Restrict = "appops set a.b RUN_IN_BACKGROUND";

    [Theory]
    [InlineData("allow", null)]
    [InlineData("ignore", "Not found")]
    [InlineData("deny", "app is in background")]
    public async Task Without_RUN_IN_BACKGROUND_an_old_app_has_the_limits_of_a_new_one(string mode, string? refusal)
    {
        await using var device = await TestDevice.StartAsync(App(targetSdk: 25));
        await device.ShAsync($"{Restrict} {mode}; tap a.b; app start-service -n a.b/.Work; input keyevent HOME");

        Assert.Equal(refusal is not null, (await device.CallbacksAsync("sleep 2m")).Contains("Work.onDestroy"));
        Assert.Matches(refusal ?? "^$", (await device.TryAsync("am start-service -n a.b/.Work")).Error);
        Assert.Equal(refusal is null ? 1 : 0, await device.RingsAsync("am broadcast -a a.b.PING"));
        Assert.Equal(1, await device.RingsAsync("am broadcast -a a.b.PING -p a.b"));
    }

    [Fact]
    public async Task An_app_in_front_may_still_start_the_service_of_an_ignored_app()
    {
        await using var device = await TestDevice.StartAsync(App(targetSdk: 25), App("c.d"));

        Assert.Contains("Work.onCreate",
            await device.CallbacksAsync($"{Restrict} ignore; tap c.d; app start-service -n a.b/.Work"));
    }

    [Fact]
    public async Task Modes_are_per_user_and_end_with_a_reset_or_an_uninstall()
    {
        await using var device = await TestDevice.StartAsync(App());
        await device.ShAsync($"pm create-user Ann; pm install-existing --user 10 a.b; {Restrict} deny; tap a.b");
        await device.ShAsync("cmd appops set --user 10 a.b android:fine_location ignore");

        Assert.Equal(AppOpMode.Deny,
            await device.InAppAsync("a.b", context => context.AppOpsManager.CheckOpAsync("android:run_in_background")));
        Assert.Equal(
            ["Reset all modes for: user 0, all packages", "No operations.", "COARSE_LOCATION: ignore"],
            await device.LinesAsync("appops reset; appops get a.b; appops get --user 10 a.b"));
        Assert.Equal("Reset all modes for: all users, package a.b\nNo operations.",
            await device.ShAsync("appops reset --user all a.b; appops get --user 10 a.b"));
        Assert.DoesNotContain("a.b", await device.ShAsync($"{Restrict} deny; pm uninstall a.b; reboot; dumpsys appops"));
    }

    [Fact]
    public async Task Modes_and_the_whitelist_are_on_disk()
    {
        using var data = new RcFolder();
        await using (var first = await TestDevice.StartAsync(builder => builder.UseDataDirectory(data.Path), App()))
            await first.ShAsync("appops set a.b POST_NOTIFICATION ignore; cmd deviceidle whitelist +a.b");

        await using var device = await TestDevice.StartAsync(builder => builder.UseDataDirectory(data.Path));

        Assert.Equal("true", await device.ShAsync("tap a.b; app notify Hi there; notifications; cmd deviceidle whitelist =a.b"));
    }

    [Theory]
    [InlineData("set a.b FLY allow", "Unknown operation string: FLY")]
    [InlineData("set a.b CAMERA maybe", "Mode maybe is not valid")]
    [InlineData("set a.b CAMERA ignore", "its effect is not modelled")]
    [InlineData("get x.y", "No UID for x.y in user 0")]
    public async Task It_says_what_it_cannot_do(string command, string error)
    {
        await using var device = await TestDevice.StartAsync(App());

        Assert.Contains(error, (await device.TryAsync($"appops {command}")).Error);
    }
}
