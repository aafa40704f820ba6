using AndroidActors.Actors.Boot;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Boot;

public sealed class BootModeTests
{
    private const string FactoryTestOn = """android.properties."ro.factorytest" = 1""";
    private const string Test = """
        <activity android:name=".Test">
          <intent-filter><action android:name="android.intent.action.FACTORY_TEST"/></intent-filter>
        </activity>
        """;

    private const string Components = $"""
        <activity android:name=".Main">{TestDevice.Icon}</activity>
        <receiver android:name=".Boot">
          <intent-filter><action android:name="android.intent.action.BOOT_COMPLETED"/></intent-filter>
        </receiver>
        """;

    private const string HearsBoot = """<uses-permission android:name="android.permission.RECEIVE_BOOT_COMPLETED"/>""";

    [Theory]
    [InlineData("reboot safe-mode")]
    [InlineData("setprop persist.sys.safemode 1; reboot")]
    public async Task Safe_mode_runs_only_system_apps_in_airplane_mode_until_the_next_reboot(string enter)
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.InstallSystem(TestDevice.App(Components, "p.system", before: HearsBoot)),
                TestDevice.App(Components, before: HearsBoot));
        Assert.Equal("1\n1", await device.ShAsync(
            $"tap a.b; {enter}; getprop ro.sys.safemode; settings get global airplane_mode_on; pidof p.system >/dev/null"));

        await device.ShAsync("stop; start; pm enable a.b; tap p.system");
        Assert.Contains("does not exist", (await device.TryAsync("am start -n a.b/.Main")).Error);
        Assert.Contains("safe mode", await device.ShAsync("why resolve -n a.b/.Main"));
        Assert.Equal(1, (await device.TryAsync("pidof a.b")).ExitCode);
        Assert.Contains("package:a.b", await device.LinesAsync("pm list packages"));

        Assert.Equal("off", await device.ShAsync("reboot; pidof a.b >/dev/null; tap a.b; getprop ro.sys.safemode off"));
    }

    [Fact]
    public async Task A_factory_test_shows_its_activity_in_place_of_Home_and_never_completes_the_boot()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Configure(FactoryTestOn)
            .InstallSystem(TestDevice.App(Test, "p.factory"))
                .InstallSystem(TestDevice.App("", "p.persistent", application: """android:persistent="true" """)));
        Assert.Equal("Task 1 (home)\n  RESUMED      p.factory/.Test", await device.ShAsync("input keyevent HOME; tasks"));
        Assert.Equal("Service usb: not found\nunset",
            await device.ShAsync("service check usb; getprop sys.boot_completed unset"));
        Assert.Equal(1, (await device.TryAsync("pidof com.android.launcher p.persistent")).ExitCode);
    }

    [Fact]
    public async Task A_factory_test_without_a_system_activity_says_so()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Configure(FactoryTestOn), TestDevice.App(Test));
        Assert.Contains("No package was found that provides the FACTORY_TEST action", await device.ShAsync("boot"));
        Assert.Contains("only supported for packages installed in /system/app", await device.ShAsync("reboot; logcat -d"));
    }

    [Fact]
    public async Task A_vendor_fingerprint_that_differs_is_warned_of()
    {
        await using var device = await TestDevice.StartAsync();
        Assert.DoesNotContain("consistent", await device.ShAsync("logcat -d"));
        Assert.Matches(
            "Build fingerprint is not consistent.*vendor reported other",
                await device.ShAsync("setprop ro.vendor.build.fingerprint other; stop; start; logcat -d"));
    }

    [Fact]
    public void Uids_that_do_not_fit_the_image_or_each_other_are_warned_of()
    {
        var mode = new BootMode(ImmutableDictionary<string, string>.Empty.Add("ro.build.fingerprint", "x"));
        var home = SystemPackages.Index.Find(SystemPackages.Home)!;
        Assert.Empty(BootWarnings.Of(mode, SystemPackages.Index));
        Assert.Matches("UIDs on the system are inconsistent.*10005 in storage",
            BootWarnings.Of(mode, SystemPackages.Index.With(home with { Uid = 10005 })).Single());
        Assert.Contains("share no user id",
            BootWarnings.Of(mode, SystemPackages.Index.With(new InstalledPackage(new PackageInfo("a.b"), home.Uid))).Single());
    }
}
