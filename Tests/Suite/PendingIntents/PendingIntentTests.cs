using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Actors.PendingIntents;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.PendingIntents;

public sealed class PendingIntentTests
{
    private const string Main = $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""";
    private const string Get = "app pending-intent activity";
    private const string Secret = "-n a.b/.Secret";

    private static readonly Intent SecretIntent = Intent.For(ComponentName.Relative("a.b", ".Secret"));
    private static readonly AppPackage Other = TestDevice.App(Main, "c.d");
    private static readonly AppPackage Creator =
        TestDevice.App(
            $"""{Main}<activity android:name=".Secret"/><receiver android:name=".Hook"/><service android:name=".Work"/>""");

    [Theory]
    [InlineData("activity -n a.b/.Secret", "Secret.onCreate")]
    [InlineData("broadcast -n a.b/.Hook", "Hook.onReceive")]
    [InlineData("foreground-service -n a.b/.Work", "Work.onStartCommand")]
    public async Task It_reaches_its_creators_private_components_after_the_creator_has_died(string request, string callback)
    {
        await using var device = await TestDevice.StartAsync(Creator);
        var id = await device.ShAsync($"tap a.b; app pending-intent {request}; input keyevent HOME; sleep 1m; kill $(pidof a.b)");

        Assert.Contains(callback, await device.CallbacksAsync($"pending-intent send {id}"));
    }

    [Fact]
    public async Task A_service_starts_only_within_the_background_limits()
    {
        await using var device = await TestDevice.StartAsync(Creator);
        var id = await device.ShAsync("tap a.b; app pending-intent service -n a.b/.Work");

        Assert.Contains("Work.onStartCommand", await device.CallbacksAsync($"pending-intent send {id}"));
        await device.ShAsync("input keyevent HOME; sleep 2m");
        Assert.Empty(await device.CallbacksAsync($"pending-intent send {id}"));
    }

    [Fact]
    public async Task It_lends_its_creators_rights_and_not_its_senders()
    {
        await using var device = await TestDevice.StartAsync(Creator, Other);
        await device.ShAsync("tap c.d; tap a.b");
        var pending = await device.InAppAsync("c.d", context => context.GetActivityPendingIntentAsync(0, SecretIntent));

        await device.InAppAsync("a.b", context => pending!.SendAsync(context));

        Assert.Equal("[Main] [Main]", await device.StacksAsync());
        Assert.Contains("Unable to send startActivity intent: Permission Denial", await device.ShAsync("logcat -d"));
        await Assert.ThrowsAsync<SecurityException>(() => device.InAppAsync("a.b", context => pending!.CancelAsync(context)));
    }

    [Theory]
    [InlineData("", "a.b/.Secret")]
    [InlineData("input keyevent HOME;", "com.android.launcher/.Launcher")]
    public async Task Its_activity_comes_to_the_front_only_if_the_sender_or_the_creator_may_start_one(string leave, string top)
    {
        await using var device = await TestDevice.StartAsync(Creator, Other);
        await device.ShAsync($"tap a.b; tap c.d; {leave} sleep 1m");
        var pending = await device.InAppAsync("a.b", context => context.GetActivityPendingIntentAsync(0, SecretIntent));

        await device.InAppAsync(
            "c.d", context => new Intent().WithExtra("p", pending).Extras.Get<PendingIntent>("p")!.SendAsync(context));

        await device.ShAsync($"expect top {top}");
    }

    [Theory]
    [InlineData("", true, 1)]
    [InlineData("--no-create", true, 1)]
    [InlineData("--update-current", true, 2)]
    [InlineData("--cancel-current", false, 2)]
    [InlineData("--request 1", false, 2)]
    [InlineData("--immutable", false, 2)]
    [InlineData("-a other", false, 2)]
    public async Task A_second_request_gets_the_first_one_unless_more_than_its_extras_differ(string options, bool same, int extra)
    {
        await using var device = await TestDevice.StartAsync(Creator);
        var ids = await device.LinesAsync($"tap a.b; {Get} --ei n 1 {Secret}; {Get} {options} --ei n 2 {Secret}");

        Assert.Equal(same, ids[0] == ids[1]);
        Assert.Contains($"extras: Bundle[{{n={extra}}}]", await device.ShAsync($"pending-intent send {ids[1]}; app screen"));
    }

    [Theory]
    [InlineData("", $"{Get} --cancel-current {Secret}")]
    [InlineData("", $"{Get} --cancel {Secret}")]
    [InlineData("", "am force-stop a.b")]
    [InlineData("", "pm clear a.b")]
    [InlineData("", "pm uninstall a.b")]
    [InlineData("--one-shot", "pending-intent send $id")]
    public async Task A_cancelled_one_cannot_be_sent(string options, string commands)
    {
        await using var device = await TestDevice.StartAsync(Creator);
        var id = await device.ShAsync($"tap a.b; id=$({Get} {options} {Secret}); echo $id");
        Assert.Contains($"PendingIntentRecord{{{id} a.b startActivity}}", await device.ShAsync("dumpsys activity intents"));

        Assert.DoesNotContain(id, await device.ShAsync($"{commands} >/dev/null; dumpsys activity intents"));
        Assert.Contains("CanceledException", (await device.TryAsync($"pending-intent send {id}")).Error);
    }

    [Fact]
    public async Task It_outlives_an_update_and_as_on_Android_10_may_outlive_a_force_stop()
    {
        await using var device = await TestDevice.StartAsync(Creator);
        var id = await device.ShAsync($"tap a.b; {Get} {Secret}");
        await device.Device.InstallAsync(Creator);
        Assert.Contains(id, await device.ShAsync("dumpsys activity intents"));

        await using var old = await TestDevice.StartAsync(
            builder => builder.Configure("android.pending-intents.cancel-on-force-stop = off"), Creator);
        Assert.Contains("Secret.onCreate",
            await old.CallbacksAsync($"tap a.b; id=$({Get} {Secret}); am force-stop a.b; pending-intent send $id"));
    }

    [Fact]
    public async Task No_create_gives_null_and_the_oldest_makes_room()
    {
        await using var device =
            await TestDevice.StartAsync(builder => builder.Configure("android.pending-intents.max-per-package = 2"), Creator);

        var ids = await device.LinesAsync(
            $"tap a.b; {Get} {Secret}; {Get} --request 1 {Secret}; {Get} --request 2 {Secret}; {Get} --no-create {Secret}");

        Assert.Equal("null", ids[3]);
        Assert.Contains("a.b: 2 items", await device.ShAsync("dumpsys activity intents"));
    }

    [Fact]
    public void A_sender_fills_in_only_what_is_unset_and_nothing_of_an_immutable_one()
    {
        var request = new PendingIntentRequest(PendingIntentKind.Broadcast, 0, new Intent("own").WithExtra("a", 1), 0);
        var other = new Intent("other", AndroidUri.Parse("x:y")) { Component = SecretIntent.Component }.WithExtra("a", 2)
            .WithExtra("b", 2);

        var filled = PendingIntentRules.FillIn(request, other);

        Assert.Equal(("own", other.Data, null, "Bundle[{a=1, b=2}]"),
            (filled.Action, filled.Data, filled.Component, filled.Extras.ToString()));
        Assert.Same(request.Intent, PendingIntentRules.FillIn(request with { Flags = PendingIntentFlags.Immutable }, other));
    }
}
