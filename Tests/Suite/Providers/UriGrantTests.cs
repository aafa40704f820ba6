using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Providers.ProviderApps;

namespace AndroidActors.Tests.Providers;

public sealed class UriGrantTests
{
    private const string Grantable = """android:grantUriPermissions="true" """;
    private const string View = "app start -n c.d/.Viewer -d content://notes/n --grant-read-uri-permission";
    private const string Reboot = "kill $(pidof system_server); sleep 10";

    private static readonly AndroidUri Uri = AndroidUri.Parse("content://notes/n");

    [Theory]
    [InlineData("", "query n", true)]
    [InlineData("", "query n/1", false)]
    [InlineData("", "delete n", false)]
    [InlineData("--mode w", "delete n", true)]
    [InlineData("--prefix", "query n/1", true)]
    [InlineData("--prefix", "query nn", false)]
    public async Task A_grant_covers_its_mode_and_its_URI_and_a_prefix_whole_segments(
        string options, string operation, bool allowed)
    {
        await using var device = await TestDevice.StartAsync(Owner(Grantable), Client());
        await device.ShAsync($"tap a.b; app content grant {Notes} --to c.d {options}; tap c.d");

        Assert.Matches(
            allowed ? "^$" : @"requires the provider be exported, or grantUriPermission\(\)$",
            await device.ErrorAsync($"app content {operation.Replace(" ", " --uri content://notes/")}"));
    }

    [Theory]
    [InlineData(
        "", "", "a.b", "Provider a.b/a.b.Notes does not allow granting of Uri permissions (uri content://notes/n [user 0])")]
    [InlineData(
        "", """<grant-uri-permission android:pathPrefix="/x"/>""", "a.b", "does not allow granting of permission to path of Uri")]
    [InlineData(Grantable, "", "e.f", "does not have permission to content://notes/n [user 0]")]
    public async Task A_grant_needs_the_providers_consent_and_the_granters_own_access(
        string attributes, string children, string granter, string error)
    {
        await using var device = await TestDevice.StartAsync(Owner(attributes, children), Client(), Client("e.f"));

        Assert.Contains(error, await device.ErrorAsync($"tap {granter}; app content grant {Notes} --to c.d"));
        Assert.Contains(error, await device.ErrorAsync(View));
        Assert.Equal("[Main]", await device.StacksAsync());
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("kill $(pidof c.d) $(pidof a.b)", true)]
    [InlineData("tap a.b; app content revoke --uri content://notes", false)]
    [InlineData($"app content revoke {Notes}", false)]
    [InlineData("am force-stop a.b", false)]
    [InlineData("am force-stop c.d", false)]
    [InlineData(Reboot, false)]
    public async Task A_direct_grant_lasts_until_a_revoke_a_force_stop_or_a_reboot(string commands, bool lasts)
    {
        await using var device = await TestDevice.StartAsync(Owner(Grantable), Client());
        await device.ShAsync($"tap a.b; app content grant {Notes} --to c.d; tap c.d; {commands}");

        Assert.Equal(lasts, await ReadsAsync(device, "c.d"));
    }

    [Fact]
    public async Task An_intents_grant_can_be_passed_on_and_ends_with_the_activity_that_got_it()
    {
        await using var device = await TestDevice.StartAsync(Owner(Grantable), Client(), Client("e.f"));

        Assert.Contains(
            "c.d may read content://notes/n, until Viewer has finished", await device.ShAsync($"tap a.b; {View}; why"));
        Assert.Contains("mode=0x1 owned=0x1 global=0x0", await device.ShAsync("dumpsys activity permissions"));
        await device.ShAsync($"app content query {Notes}; {View.Replace("c.d", "e.f")} --finish; app content query {Notes}");

        Assert.False(await ReadsAsync(device, "c.d"));
        Assert.True(await ReadsAsync(device, "e.f"));
    }

    [Fact]
    public async Task A_results_grant_goes_to_the_activity_that_asked()
    {
        await using var device = await TestDevice.StartAsync(
            Owner(Grantable, others: $"""<activity android:name=".Picker" {Exported}/>""").WithCode<Picker>(".Picker"), Client());

        await device.ShAsync(
            $"tap c.d; app start -n c.d/.Viewer; app start --for-result 1 -n a.b/.Picker; app content query {Notes}; app finish");

        Assert.False(await ReadsAsync(device, "c.d"));
    }

    [Fact]
    public async Task A_shared_stream_is_granted_through_the_chooser_without_a_flag()
    {
        const string Target = """
            <activity android:name=".Share"><intent-filter><action android:name="android.intent.action.SEND"/>
            <category android:name="android.intent.category.DEFAULT"/><data android:mimeType="*/*"/></intent-filter></activity>
            """;
        await using var device =
            await TestDevice.StartAsync(Owner(Grantable), Client(others: Target), Client("e.f", others: Target));

        await device.ShAsync(
            $"tap a.b; app start -a android.intent.action.SEND -t a/b --eu android.intent.extra.STREAM {Uri}; app click c.d");

        Assert.True(await ReadsAsync(device, "c.d"));
        Assert.False(await ReadsAsync(device, "e.f"));
    }

    [Theory]
    [InlineData("am force-stop c.d; am force-stop a.b", true)]
    [InlineData(Reboot, true)]
    [InlineData($"pm clear c.d; {Reboot}", false)]
    [InlineData($"tap a.b; app content revoke {Notes}; {Reboot}", false)]
    public async Task A_taken_grant_outlasts_its_activity_a_force_stop_and_a_reboot(string commands, bool lasts)
    {
        await using var device = await TestDevice.StartAsync(Owner(Grantable), Client());
        await device.ShAsync(
            $"tap a.b; {View} --grant-persistable-uri-permission; app content take {Notes}; app finish; {commands}");

        Assert.Equal(lasts, await ReadsAsync(device, "c.d"));
    }

    [Fact]
    public async Task Only_what_was_offered_can_be_taken_and_the_oldest_gives_way()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.providers.max-persisted-grants = 2"), Owner(Grantable), Client());
        Assert.Contains("No persistable permission grants found for UID",
            await device.ErrorAsync($"tap a.b; {View}; app content take {Notes}"));

        await device.ShAsync("app finish");
        for (var i = 1; i <= 3; i++)
            await device.ShAsync(
                $"tap a.b; app content grant {Notes}/{i} --to c.d --persistable; tap c.d; app content take {Notes}/{i}");

        Assert.Equal([AndroidUri.Parse($"{Uri}/3")], await device.InAppAsync("c.d", async context =>
        {
            await context.ContentResolver.ReleasePersistableUriPermissionAsync(
                AndroidUri.Parse($"{Uri}/2"), IntentFlags.GrantReadUriPermission);
            return await context.ContentResolver.GetPersistedUriPermissionsAsync();
        }));
        Assert.EndsWith("(nothing)", await device.ShAsync("pm uninstall a.b; dumpsys activity permissions"));
    }

    private static async Task<bool> ReadsAsync(TestDevice device, string package)
    {
        var error = await device.ErrorAsync($"am start -W -f 0x08000000 -n {package}/.Viewer; app content query {Notes}");
        Assert.Matches("^$|Permission Denial", error);
        return error == "";
    }

    private sealed class Picker : Activity
    {
        protected internal override Task OnCreateAsync(Bundle? savedState)
        {
            SetResult(ActivityResult.Ok, new Intent(Data: Uri).WithFlags(IntentFlags.GrantReadUriPermission));
            return FinishAsync();
        }
    }
}
