using AndroidActors.Actors.App;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Permissions;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Permissions;

public sealed class PermissionTests : IDisposable
{
    private const string P = "android.permission.";
    private const string Main = $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("INTERNET", 29, "", true)]
    [InlineData("CAMERA", 23, "", false)]
    [InlineData("CAMERA", 22, "", true)]
    [InlineData("CAMERA", 29, "-g", true)]
    [InlineData("READ_LOGS", 29, "", false)]
    [InlineData("READ_LOGS", 29, "-g", true)]
    [InlineData("INSTALL_PACKAGES", 29, "-g", false)]
    [InlineData("INSTALL_PACKAGES", 29, "--signer platform", true)]
    [InlineData("WRITE_SETTINGS", 22, "", true)]
    [InlineData("WRITE_SETTINGS", 23, "", false)]
    [InlineData("NO_SUCH_THING", 29, "-g", false)]
    public async Task An_install_gives_a_permission_by_its_level(string permission, int targetSdk, string options, bool held)
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"pm install {options} {Manifest("a.b", Uses(P + permission), targetSdk)}; tap a.b");

        Assert.Equal(held, await device.InAppAsync("a.b", context => context.CheckSelfPermissionAsync(P + permission)));
        Assert.StartsWith(held ? "a.b holds" : "a.b does not hold", await device.ShAsync($"why permission a.b {P}{permission}"));
    }

    [Theory]
    [InlineData("x.y CAMERA", "java.lang.IllegalArgumentException: Unknown package: x.y")]
    [InlineData("a.b NONE", "java.lang.IllegalArgumentException: Unknown permission: android.permission.NONE")]
    [InlineData("a.b CAMERA", "Security exception: Package a.b has not requested permission android.permission.CAMERA")]
    [InlineData("a.b INTERNET", "Permission android.permission.INTERNET requested by a.b is not a changeable permission type")]
    public async Task Grant_and_revoke_refuse_in_Androids_words(string arguments, string error)
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App("", before: Uses(P + "INTERNET")));
        foreach (var verb in new[] { "grant", "revoke" })
        {
            var result = await device.TryAsync($"pm {verb} {arguments.Replace(" ", " " + P)}");
            Assert.Equal(255, result.ExitCode);
            Assert.Contains(error, result.Error);
        }
    }

    [Fact]
    public async Task Only_the_loss_of_a_dangerous_permission_kills_the_app()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App(Main, before: Uses(P + "CAMERA", P + "DUMP")));
        var pid = await device.ShAsync("tap a.b; input keyevent HOME; pidof a.b");

        await device.ShAsync($"pm revoke a.b {P}CAMERA; pm grant a.b {P}CAMERA; pm grant a.b {P}DUMP; pm revoke a.b {P}DUMP");
        Assert.Equal(pid, await device.ShAsync("pidof a.b"));

        await device.ShAsync($"pm revoke a.b {P}CAMERA");
        Assert.Matches($@"Killing {pid}:a.b/\w+ \(adj \d+\): permissions revoked", await device.ShAsync("logcat -d"));
        Assert.False(await HoldsAsync(device, "a.b", P + "CAMERA"));
        Assert.Equal("[Main]", await device.StacksAsync());
    }

    [Fact]
    public async Task A_Binder_method_checks_its_caller_and_not_its_own_app()
    {
        await using var device = await TestDevice.StartAsync(
            TestDevice.App("""<provider android:name=".Gate" android:authorities="gate" android:exported="true"/>""",
                before: Uses(P + "INTERNET")).WithCode<Gate>(".Gate"));

        Assert.Equal("Result: null", await device.ShAsync($"content call --uri content://gate --method {P}DUMP"));
        Assert.Contains(
            $"uid 2000 does not have {P}INTERNET.",
            (await device.TryAsync($"content call --uri content://gate --method {P}INTERNET")).Error);
        Assert.False(await device.InAppAsync("a.b", context => context.CheckCallingPermissionAsync(P + "INTERNET")));
    }

    [Fact]
    public async Task An_app_cannot_grant_itself_a_permission()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App(Main, before: Uses(P + "CAMERA")));
        await device.ShAsync("tap a.b");

        await Assert.ThrowsAsync<System.Security.SecurityException>(() => device.InAppAsync("a.b", async context =>
            await (await context.Package.Thread.Process.GetServiceAsync<IPermissionManager>())
                .SetGrantedAsync("a.b", P + "CAMERA", true)));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--signer debug", true)]
    [InlineData("--signer other", false)]
    public async Task A_signature_permission_needs_the_definers_key(string options, bool held)
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync(
            $"pm install {options} {Manifest("c.d", Uses("a.b.P"))}; pm install {Manifest("a.b", Defines("signature"))}");

        Assert.Equal(held, await HoldsAsync(device, "c.d", "a.b.P"));
    }

    [Fact]
    public async Task A_normal_permission_that_is_defined_after_the_install_needs_another_install()
    {
        await using var device = await TestDevice.StartAsync();
        var client = Manifest("c.d", Uses("a.b.P"));

        await device.ShAsync($"pm install {client}; pm install {Manifest("a.b", Defines("normal"))}");
        Assert.False(await HoldsAsync(device, "c.d", "a.b.P"));
        await device.ShAsync($"pm install {client}");
        Assert.True(await HoldsAsync(device, "c.d", "a.b.P"));
    }

    [Fact]
    public async Task A_grant_ends_with_the_permissions_definition()
    {
        await using var device = await TestDevice.StartAsync();
        var owner = Manifest("a.b", Defines("dangerous"));
        await device.ShAsync($"pm install {owner}; pm install -g {Manifest("c.d", Uses("a.b.P"))}; pm install {owner}");
        Assert.True(await HoldsAsync(device, "c.d", "a.b.P"));

        await device.ShAsync($"pm uninstall a.b; pm install {owner}");
        Assert.False(await HoldsAsync(device, "c.d", "a.b.P"));
    }

    [Fact]
    public async Task An_update_keeps_what_was_held_and_may_not_go_back_to_the_old_model()
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"pm install {Manifest("a.b", Uses(P + "CAMERA"), 22)}");
        await device.ShAsync($"pm install {Manifest("a.b", Uses(P + "CAMERA", P + "READ_SMS"))}");

        Assert.True(await HoldsAsync(device, "a.b", P + "CAMERA"));
        Assert.False(await HoldsAsync(device, "a.b", P + "READ_SMS"));
        Assert.Contains(
            "INSTALL_FAILED_PERMISSION_MODEL_DOWNGRADE", (await device.TryAsync($"pm install {Manifest("a.b", "", 22)}")).Output);
    }

    [Fact]
    public async Task Packages_that_share_a_uid_share_its_permissions_and_need_one_signer()
    {
        const string Shared = """android:sharedUserId="a.shared" """;
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"pm install {Manifest("a.b", Uses(P + "CAMERA"), attributes: Shared)}; pm grant a.b {P}CAMERA");
        var second = Manifest("c.d", "", attributes: Shared);

        Assert.Contains(
            "INSTALL_FAILED_SHARED_USER_INCOMPATIBLE", (await device.TryAsync($"pm install --signer other {second}")).Output);
        await device.ShAsync($"pm install {second}");
        Assert.Contains("shares its uid with a.b", await device.ShAsync($"why permission c.d {P}CAMERA"));
        await device.ShAsync($"pm revoke c.d {P}CAMERA");
        Assert.False(await HoldsAsync(device, "a.b", P + "CAMERA"));
    }

    [Fact]
    public async Task Clear_stops_the_app_and_takes_back_dangerous_permissions_only()
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"pm install -g {Manifest("a.b", Uses(P + "CAMERA", P + "DUMP"))}; tap a.b");

        Assert.Equal("Success", await device.ShAsync("pm clear a.b"));

        Assert.Equal("", await device.StacksAsync());
        Assert.DoesNotContain("a.b", await device.ShAsync("recents; ps -A"));
        Assert.Contains("stopped=true", await device.ShAsync("dumpsys package a.b"));
        Assert.Equal((false, true), (await HoldsAsync(device, "a.b", P + "CAMERA"), await HoldsAsync(device, "a.b", P + "DUMP")));
        Assert.Equal("Failed\n", (await device.TryAsync("pm clear x.y")).Error);
    }

    [Fact]
    public async Task Grants_outlive_system_server()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App(Main, before: Uses(P + "ACCESS_FINE_LOCATION")));
        await device.ShAsync($"pm grant a.b {P}ACCESS_FINE_LOCATION; kill $(pidof system_server); sleep 10");

        Assert.True(await HoldsAsync(device, "a.b", P + "ACCESS_FINE_LOCATION"));
        Assert.Contains("which includes it", await device.ShAsync($"why permission a.b {P}ACCESS_COARSE_LOCATION"));
    }

    [Theory]
    [InlineData(2000, P + "DUMP", true)]
    [InlineData(2000, P + "READ_CONTACTS", true)]
    [InlineData(2000, P + "CAMERA", false)]
    [InlineData(2000, P + "BIND_JOB_SERVICE", false)]
    [InlineData(1000, "any.thing", true)]
    [InlineData(99000, P + "INTERNET", false)]
    public void Uids_without_a_package_have_fixed_permissions(int uid, string permission, bool held) =>
        Assert.Equal(held, PermissionRules.IsGranted(SystemPackages.Index, uid, permission));

    [Fact]
    public async Task The_list_shows_grouped_permissions_only_by_group()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App("", before: Defines("dangerous")));

        Assert.Equal("Dangerous Permissions:\n\npermission:a.b.P", await device.ShAsync("pm list permissions -d"));
        Assert.Contains($"  permission:{P}CAMERA", await device.LinesAsync("pm list permissions -d -g"));
        Assert.Contains(
            $"+ permission:{P}DUMP\n  package:android\n  protectionLevel:signature|privileged|development\n",
            await device.ShAsync("pm list permissions -f"));
    }

    [Fact]
    public async Task The_dump_of_a_package_has_Androids_layout()
    {
        await using var device = await TestDevice.StartAsync();
        var manifest = Manifest("a.b", Uses(P + "INTERNET", P + "CAMERA", P + "READ_SMS", P + "DUMP"));
        await device.ShAsync($"pm install {manifest}; pm grant a.b {P}CAMERA");

        var dump = await device.ShAsync("dumpsys package a.b");

        Assert.Matches("""
            ^Activity Resolver Table:
              Non-Data Actions:
                  android.intent.action.MAIN:
                    \w+ a.b/.Main filter \w+
                      Action: "android.intent.action.MAIN"
                      Category: "android.intent.category.LAUNCHER"

            Packages:
              Package \[a.b\] \(\w+\):
                userId=\d+
            """, dump);
        Assert.EndsWith("""
                  android.permission.DUMP
                install permissions:
                  android.permission.INTERNET: granted=true
                User 0: installed=true hidden=false suspended=false stopped=true enabled=0 instant=false virtual=false
                  runtime permissions:
                    android.permission.CAMERA: granted=true
                    android.permission.READ_SMS: granted=false
            """, dump);
        Assert.Equal("Unable to find package: x.y", await device.ShAsync("dumpsys package x.y"));
    }

    private static string Uses(params string[] permissions) =>
        string.Concat(permissions.Select(name => $"""<uses-permission android:name="{name}"/>"""));

    private static string Defines(string level) => $"""<permission android:name="a.b.P" android:protectionLevel="{level}"/>""";

    private static async Task<bool> HoldsAsync(TestDevice device, string package, string permission) =>
        (await device.ShAsync($"why permission {package} {permission}")).StartsWith($"{package} holds", StringComparison.Ordinal);

    private string Manifest(string package, string elements, int targetSdk = 29, string attributes = "")
    {
        var path = Path.Combine(_folder.FullName, $"{_folder.GetFiles().Length}.xml");
        File.WriteAllText(path, $"""
            <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="{package}" {attributes}>
              <uses-sdk android:targetSdkVersion="{targetSdk}"/>{elements}
              <application>{Main}</application>
            </manifest>
            """);
        return $"'{path}'";
    }

    private sealed class Gate : ContentProvider
    {
        protected internal override async Task<Bundle?> OnCallAsync(string method, string? arg, Bundle? extras)
        {
            await Context.EnforceCallingPermissionAsync(method);
            return null;
        }
    }
}
