using System.Security;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Packages;

public sealed class InstallTests
{
    private const string Main = $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""";
    private const string State = "pm list packages -f -U --show-versioncode; ps -A; tasks";

    /// <summary>It has something of everything that another package can collide with.</summary>
    private static readonly PackageInfo Installed = TestDevice.App(
        Main + """<provider android:name=".Notes" android:authorities="notes"/>""",
        before: """<permission android:name="a.b.READ"/>""").Info with
    {
        VersionCode = 5,
        Signer = "one",
        SharedUserId = "a.shared",
    };

    private static readonly PackageInfo Stranger = TestDevice.App(Main, "c.d").Info with { Signer = "two" };

    private static readonly Dictionary<string, (PackageInfo Package, InstallOptions Options)> Refused = new()
    {
        ["ALREADY_EXISTS"] = (Installed, new(Replace: false)),
        ["UPDATE_INCOMPATIBLE"] = (Installed with { Signer = "two" }, new()),
        ["VERSION_DOWNGRADE"] = (Installed with { VersionCode = 4 }, new()),
        ["SHARED_USER_INCOMPATIBLE: Package a.b shared user changed"] = (Installed with { SharedUserId = null }, new()),
        ["SHARED_USER_INCOMPATIBLE: Package c.d has no signatures"] = (Stranger with { SharedUserId = "a.shared" }, new()),
        ["SHARED_USER_INCOMPATIBLE: Package c.d has no signatures that match those in shared user android.uid.system"] =
            (Stranger with { SharedUserId = "android.uid.system" }, new()),
        ["UPDATE_INCOMPATIBLE: Package com.android.launcher"] = (TestDevice.App(Main, "com.android.launcher").Info, new()),
        ["TEST_ONLY"] = (Stranger with { TestOnly = true }, new()),
        ["DUPLICATE_PERMISSION"] = (Stranger with { Permissions = Installed.Permissions }, new()),
        ["CONFLICTING_PROVIDER"] =
            (TestDevice.App("""<provider android:name=".P" android:authorities="own;notes"/>""", "c.d").Info, new()),
    };

    public static TheoryData<string> Codes => [.. Refused.Keys];

    [Theory]
    [MemberData(nameof(Codes))]
    public async Task A_refusal_has_Androids_code_and_changes_nothing(string code)
    {
        await using var device = await StartAsync();
        var before = await device.ShAsync($"tap a.b; {State}");

        Assert.StartsWith($"INSTALL_FAILED_{code}", await InstallAsync(device, Refused[code].Package, Refused[code].Options));

        Assert.Equal(before, await device.ShAsync(State));
        Assert.Null(await InstallAsync(device, Stranger));
        Assert.Equal("package:c.d uid:10002", await device.ShAsync("pm list packages -U c.d"));
    }

    [Theory]
    [InlineData("PK\u0003\u0004 cut short", "INSTALL_PARSE_FAILED_NOT_APK")]
    [InlineData("<manifest package='a.b'><application>", "INSTALL_PARSE_FAILED_UNEXPECTED_EXCEPTION")]
    [InlineData("<manifest package='nodot'><application/></manifest>", "INSTALL_PARSE_FAILED_BAD_PACKAGE_NAME")]
    [InlineData("<manifest package='a.b'><application><activity/></application></manifest>",
        "INSTALL_PARSE_FAILED_MANIFEST_MALFORMED")]
    public async Task A_broken_file_has_Androids_code_and_a_cause_and_changes_nothing(string content, string code)
    {
        using var scratch = new Scratch();
        await using var device = await StartAsync();
        var before = await device.ShAsync($"tap a.b; {State}");
        var result = await device.TryAsync($"pm install '{scratch.Write("app", content)}'");
        Assert.Matches($@"^Failure \[{code}: .+\]\n$", result.Output);
        Assert.Equal((1, before), (result.ExitCode, await device.ShAsync(State)));
    }

    [Fact]
    public async Task Flags_and_a_common_signer_lift_the_refusals()
    {
        await using var device = await StartAsync();
        Assert.Null(await InstallAsync(device, Installed with { VersionCode = 4 }, new(AllowDowngrade: true)));
        var friend =
            Stranger with { Signer = "one", SharedUserId = "a.shared", Permissions = Installed.Permissions, TestOnly = true };
        Assert.Null(await InstallAsync(device, friend, new(AllowTest: true)));
        Assert.Equal(["package:a.b uid:10001", "package:c.d uid:10001"],
            (await device.LinesAsync("pm list packages -3 -U")).Order());
    }

    [Fact]
    public async Task An_update_keeps_the_uid_and_ends_the_process()
    {
        await using var device = await StartAsync();
        await device.ShAsync("tap a.b");
        Assert.Null(await InstallAsync(device, Installed with { VersionCode = 6 }));
        Assert.Equal("package:a.b versionCode:6 uid:10001", await device.ShAsync("pm list packages -3 -U --show-versioncode"));
        Assert.Equal((1, ""), ((await device.TryAsync("pidof a.b")).ExitCode, await device.StacksAsync()));
    }

    [Fact]
    public async Task An_uninstall_ends_the_app_and_frees_its_names_but_not_its_uid()
    {
        await using var device = await StartAsync();
        Assert.Equal("Success", await device.ShAsync("tap a.b; pm uninstall a.b"));
        Assert.Equal((1, ""), ((await device.TryAsync("pidof a.b")).ExitCode, await device.StacksAsync()));
        Assert.Null(
            await InstallAsync(device, Refused["CONFLICTING_PROVIDER"].Package with { Permissions = Installed.Permissions }));
        Assert.Equal("package:c.d uid:10002", await device.ShAsync("pm list packages -3 -U"));
    }

    [Fact]
    public async Task Installs_at_the_same_time_get_a_uid_each()
    {
        await using var device = await TestDevice.StartAsync();
        await Task.WhenAll(Enumerable.Range(0, 20).Select(i => device.Device.InstallAsync(TestDevice.App("", $"a.p{i}"))));
        Assert.Equal(Enumerable.Range(10001, 20).Select(uid => $"{uid}"),
            (await device.LinesAsync("pm list packages -3 -U | grep -o '[0-9]*$'")).Order());
    }

    [Fact]
    public void The_search_for_a_uid_wraps_round_and_ends_when_all_are_taken()
    {
        var full = Enumerable.Range(10000, 10000).Aggregate(PackageIndex.Empty,
            (index, uid) => index.With(new InstalledPackage(new($"a.p{uid}"), uid)));
        Assert.Null(InstallRules.FreeUid(full, 15000));
        Assert.Equal(10007, InstallRules.FreeUid(full.Without("a.p10007"), 20000));
    }

    [Fact]
    public async Task A_component_runs_in_the_process_that_it_or_its_application_names()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App(
            Main + """<activity android:name=".Own" android:process=":remote"/>"""
                + """<activity android:name=".Named" android:process="x.global"/>""",
            application: """android:process=":ui" """));
        await device.ShAsync("tap a.b; app start -n a.b/.Own; app start -n a.b/.Named");
        Assert.Equal(["10001 a.b:ui", "10001 a.b:remote", "10001 x.global"],
            await device.LinesAsync("ps -o UID,NAME | grep 10001"));
        await device.ShAsync("am force-stop a.b");
        Assert.Equal(1, (await device.TryAsync("ps -o UID | grep 10001")).ExitCode);
    }

    [Fact]
    public async Task An_app_may_not_install_or_uninstall()
    {
        await using var device = await StartAsync();
        await device.ShAsync("tap a.b");
        var packages = await device.InAppAsync("a.b",
            _ => BinderThread.Required.Process.GetServiceAsync<IPackageManager>().AsTask());
        await Assert.ThrowsAsync<SecurityException>(() => packages.InstallAsync(Stranger, new()));
        await Assert.ThrowsAsync<SecurityException>(() => packages.UninstallAsync("a.b"));
    }

    [Fact]
    public async Task The_builder_reports_a_refused_app()
    {
        var failure = await Assert.ThrowsAsync<DeviceException>(() =>
            TestDevice.StartAsync(TestDevice.App(Main, "com.android.launcher")));
        Assert.StartsWith("INSTALL_FAILED_UPDATE_INCOMPATIBLE", failure.Message);
    }

    private static async Task<TestDevice> StartAsync()
    {
        var device = await TestDevice.StartAsync();
        Assert.Null(await InstallAsync(device, Installed));
        return device;
    }

    private static async Task<string?> InstallAsync(TestDevice device, PackageInfo package, InstallOptions? options = null)
    {
        var failure = await (await device.Device.Shell.ServiceAsync<IPackageManager>()).InstallAsync(package, options ?? new());
        await device.Device.SettleAsync();
        return failure;
    }
}
