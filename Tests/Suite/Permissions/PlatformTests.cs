using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Permissions;

public sealed class PlatformTests
{
    [SkippableFact]
    public void The_built_in_definitions_are_those_of_Android_10()
    {
        var real = AppPackage.FromFile(Outside.FrameworkRes).Info;

        Assert.Empty(PlatformPermissions.All.Except(real.Permissions));
        Assert.Empty(
            real.Permissions.Where(permission => permission.Level != ProtectionLevel.Signature).Except(PlatformPermissions.All));
        Assert.Empty(PlatformBroadcasts.Protected.Except(real.ProtectedBroadcasts));
    }

    [Fact]
    public void All_that_the_shell_holds_is_defined() =>
        Assert.Empty(ShellPermissions.All.Except(PlatformPermissions.All.Select(permission => permission.Name)));

    [SkippableFact]
    public async Task Framework_res_supplies_its_definitions_and_none_of_its_components()
    {
        const string Viewer = """
            <intent-filter><action android:name="a.VIEW"/>
            <category android:name="android.intent.category.DEFAULT"/></intent-filter>
            """;
        await using var device = await TestDevice.StartAsync(
            TestDevice.App(
                $"""<activity android:name=".A">{Viewer}</activity><activity android:name=".B">{Viewer}</activity>"""));
        var processes = await device.ShAsync("am start -a a.VIEW >/dev/null; ps -A");

        Assert.Equal("Success", await device.ShAsync($"pm install {Outside.FrameworkRes}"));
        Assert.Equal(processes, await device.ShAsync("ps -A"));
        Assert.Equal("[ResolverActivity]", await device.StacksAsync());

        await device.ShAsync("kill $(pidof system_server); sleep 10; am start -a a.VIEW");
        var platform = (await device.Device.Shell.RunAsync(async shell =>
            await (await shell.ServiceAsync<IPackageManager>()).GetPackageAsync("android")))!.Info;
        Assert.Equal(533, platform.Permissions.Length);
        Assert.Equal(
            AppPackage.FromFile(Outside.FrameworkRes).Info.ProtectedBroadcasts.Order(), platform.ProtectedBroadcasts.Order());
        Assert.Empty(platform.Receivers);
        Assert.Equal("[ResolverActivity]", await device.StacksAsync());
    }

    [Fact]
    public async Task An_ordinary_app_cannot_be_named_android()
    {
        await using var device = await TestDevice.StartAsync();

        var refusal = await Assert.ThrowsAsync<DeviceException>(() => device.Device.InstallAsync(TestDevice.App("", "android")));
        Assert.StartsWith("INSTALL_FAILED_DUPLICATE_PACKAGE", refusal.Message);
    }
}
