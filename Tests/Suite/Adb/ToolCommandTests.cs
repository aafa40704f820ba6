using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

/// <summary>The commands that test tools use: monkey, the window dump, reboot and the toolbox.</summary>
public class ToolCommandTests
{
    private static readonly AppPackage App = TestDevice.App($"<activity android:name='.Main'>{TestDevice.Icon}</activity>");

    [Fact]
    public async Task MonkeyLaunchesAPackageAsItsIconWould()
    {
        await using var device = await TestDevice.StartAsync(App);
        Assert.Equal("Events injected: 1", await device.ShAsync("monkey -p a.b -c android.intent.category.LAUNCHER 1"));
        await device.ShAsync("input keyevent HOME; tap a.b");
        Assert.Equal("[Main]", await device.StacksAsync());
        Assert.Equal(new(252, "** No activities found to run, monkey aborted.\n", ""), await device.TryAsync("monkey -p c.d 1"));
        Assert.Contains("--pct-touch is not modelled", (await device.TryAsync("monkey --pct-touch 5 1")).Error);
    }

    [Fact]
    public async Task MonkeysEventsFollowFromItsSeedAndShares()
    {
        await using var device = await TestDevice.StartAsync(App);
        var first = (await device.LinesAsync("monkey -p a.b -v -s 5 60"))[1..];
        Assert.Equal(first, (await device.LinesAsync("monkey -p a.b -v -s 5 60"))[1..]);
        Assert.NotEqual(first, (await device.LinesAsync("monkey -p a.b -v -s 6 60"))[1..]);
        Assert.Equal("19",
            await device.ShAsync("monkey -p a.b -v -s 1 --pct-rotation 100 --throttle 1000 20 | grep -c rotation"));
        Assert.Equal(TimeSpan.FromSeconds(20), device.Device.Uptime);
        Assert.StartsWith("portrait", await device.ShAsync("config"));
    }

    [Fact]
    public async Task MonkeyStopsAtACrash()
    {
        await using var device = await TestDevice.StartAsync(App.WithCode<BreaksWhenRecreated>(".Main"));
        var result = await device.TryAsync("monkey -p a.b -s 1 --pct-rotation 100 50");
        Assert.StartsWith("// CRASH: a.b (pid ", result.Error);
        Assert.Contains($"crashed at event {result.ExitCode} of 50 using seed 1", result.Error);
        Assert.EndsWith("Events injected: 50", await device.ShAsync("monkey -p a.b -s 1 --pct-rotation 100 --ignore-crashes 50"));
    }

    [Fact]
    public async Task TheWindowDumpFollowsFocusAndRotation()
    {
        await using var device = await TestDevice.StartAsync(App);
        var dump = await device.ShAsync("tap a.b; config rotate; dumpsys window displays");
        var record = (await device.ShAsync("dumpsys activity activities | grep mResumedActivity")).Split(": ")[1];
        Assert.Matches(@"mCurrentFocus=Window\{\w+ u0 a\.b/a\.b\.Main\}", dump);
        Assert.Contains($" {record}}}}}\n", dump);
        Assert.Contains("mRotation=1", dump);
        Assert.Matches(@"mCurrentFocus=null\n  mFocusedApp=.* a\.b/\.Main t",
            await device.ShAsync("input keyevent SLEEP; dumpsys window displays"));
        Assert.Matches(@"Window #0 Window\{\w+ u0 a\.b/a\.b\.Main\}:", await device.ShAsync("dumpsys window windows"));
    }

    [Fact]
    public async Task RebootReturnsWhenHomeIsBackAndKeepsTheApps()
    {
        await using var device = await TestDevice.StartAsync(App);
        Assert.Equal("package:a.b", await device.ShAsync("tap a.b; reboot; ! pidof a.b; pm list packages -3"));
        Assert.Contains("RESUMED", await device.ShAsync("tasks"));
        Assert.Equal("", await device.StacksAsync());
    }

    [Fact]
    public async Task TheToolboxReadsTheDevicesOwnState()
    {
        await using var device = await TestDevice.StartAsync(App);
        Assert.Equal("3600", await device.ShAsync("t=$(date +%s); sleep 3600; echo $(($(date +%s) - t))"));
        Assert.Equal("new",
            await device.ShAsync("log old; sleep 2; t=$(date '+%m-%d %T.000'); log new; logcat -b main -v raw -t \"$t\""));
        Assert.Equal(await device.ShAsync("tap a.b; pidof a.b") + " a.b", await device.ShAsync("pgrep -lx 'a.b'"));
        Assert.Equal("uid=2000(shell) gid=2000(shell)", await device.ShAsync("id"));
    }

    [SkippableTheory]
    [Trait("Needs", "SharedInputs")]
    [InlineData("k9mail.xml", "--package com.fsck.k9 --target-sdk 31", "com.fsck.k9", "LAUNCHER")]
    [InlineData("mattermost.xml", "--package com.mattermost.rnbeta --target-sdk 36", "com.mattermost.rnbeta", "LAUNCHER")]
    [InlineData("launcher3.xml", "", "com.android.launcher3", "HOME")]
    public async Task RealManifestsInstallAndStart(string file, string options, string package, string category)
    {
        var path = Path.Combine(Checkout.Root, "..", "shared", "inputs", "manifests", file);
        Skip.IfNot(File.Exists(path), $"{path} is absent");
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync($"pm install {options} '{path}'");
        var found = await device.LinesAsync(
            $"cmd package query-activities --brief -a android.intent.action.MAIN -c android.intent.category.{category}");
        var activity = found.Select(line => line.Trim()).First(line => line.StartsWith($"{package}/", StringComparison.Ordinal));
        await device.ShAsync($"am start -a android.intent.action.MAIN -c android.intent.category.{category} -n {activity}");
        Assert.Contains($" {activity} ", await device.ShAsync("dumpsys activity activities | grep mResumedActivity"));
    }

    private sealed class BreaksWhenRecreated : Activity
    {
        protected internal override Task OnCreateAsync(Bundle? savedState) =>
            savedState is null ? Task.CompletedTask : throw new InvalidOperationException("no state expected");
    }
}
