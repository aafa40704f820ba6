using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class ConnectivityTests
{
    private const string Airplane = "cmd connectivity airplane-mode";
    private const string Change = "android.net.conn.CONNECTIVITY_CHANGE";
    private const string Heard = "onAvailable.*|onLost|AIRPLANE_MODE|CONNECTIVITY_CHANGE|noConnectivity";

    [Theory]
    [InlineData($"{Airplane} enable", "AIRPLANE_MODE")]
    [InlineData("settings put global airplane_mode_on 1", "")]
    public async Task Airplane_mode_takes_the_network_and_only_the_command_announces_the_mode(string enable, string announced)
    {
        await using var device = await TestDevice.StartAsync(Gadget.App("ACCESS_NETWORK_STATE"));
        await device.ShAsync("tap a.b; app register-receiver -a android.intent.action.AIRPLANE_MODE");
        Assert.Equal("onAvailable 100", await device.HeardAsync(Heard, "app watch network"));
        Assert.Equal($"onLost, {announced}".TrimEnd(',', ' '), await device.HeardAsync(Heard, enable));
        Assert.Null(await device.InAppAsync("a.b", app => app.ConnectivityManager.GetActiveNetworkAsync()));
        Assert.Equal("CONNECTIVITY_CHANGE, noConnectivity", await device.HeardAsync(Heard, $"app register-receiver -a {Change}"));
        Assert.Equal(
            "onAvailable 101, CONNECTIVITY_CHANGE", await device.HeardAsync(Heard, "settings put global airplane_mode_on 0"));
        Assert.Equal("", await device.HeardAsync("onLost", $"app unwatch network; {enable}"));
    }

    [Theory]
    [InlineData("reboot safe-mode")]
    [InlineData($"{Airplane} enable; reboot")]
    public async Task A_boot_in_airplane_mode_has_no_network(string commands)
    {
        await using var device = await TestDevice.StartAsync();
        Assert.Equal(
            "enabled\nActive default network: none",
            await device.ShAsync($"{commands}; {Airplane}; dumpsys connectivity | head -1"));
    }

    [Theory]
    [InlineData(23, "CONNECTIVITY_CHANGE, noConnectivity")]
    [InlineData(24, "")]
    [InlineData(29, "")]
    public async Task A_manifest_receiver_hears_of_the_network_only_below_SDK_24(int sdk, string heard)
    {
        await using var device = await TestDevice.StartAsync(Gadget.App(targetSdk: sdk, hears: Change));
        Assert.Equal(heard, await device.HeardAsync(Heard, $"tap a.b; {Airplane} enable"));
    }

    [Fact]
    public async Task A_listener_needs_the_permission_and_ends_with_its_process()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.device-services.max-listeners = 1"),
            Gadget.App("ACCESS_NETWORK_STATE"), Gadget.App(package: "c.d"));
        Assert.Contains("permission.ACCESS_NETWORK_STATE", (await device.TryAsync("tap c.d; app watch network")).Error);
        Assert.Contains("TRACK_DEFAULT", await device.ShAsync("tap a.b; app watch network; dumpsys connectivity"));
        Assert.Contains("max-listeners", (await device.TryAsync("app watch network")).Error);
        Assert.DoesNotContain("TRACK_DEFAULT", await device.ShAsync("am force-stop a.b; dumpsys connectivity"));
    }
}
