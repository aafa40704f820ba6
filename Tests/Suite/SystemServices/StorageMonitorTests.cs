using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class StorageMonitorTests
{
    private const string Heard = "DEVICE_STORAGE_[A-Z_]+";
    private const string Monitor = "cmd devicestoragemonitor";
    private const string Register = "app register-receiver -a android.intent.action.DEVICE_STORAGE_";

    [Fact]
    public async Task Files_that_fill_the_device_are_announced_at_the_next_check_even_after_a_reboot()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.files.capacity = 1000"), Gadget.App());
        await device.ShAsync($"settings put global sys_storage_full_threshold_bytes 10; echo {new string('x', 959)} > /sdcard/a");
        await device.ShAsync($"sleep 1; reboot; tap a.b; {Register}LOW; {Register}OK; {Register}FULL; {Register}NOT_FULL");
        Assert.Equal(40, await device.InAppAsync("a.b", app => app.StorageStatsManager.GetFreeBytesAsync()));
        Assert.Equal("DEVICE_STORAGE_LOW", await device.HeardAsync(Heard, "sleep 5m"));
        Assert.Equal("DEVICE_STORAGE_FULL", await device.HeardAsync(Heard, $"echo {new string('x', 35)} > /sdcard/b; sleep 1m"));
        Assert.Equal("DEVICE_STORAGE_OK, DEVICE_STORAGE_NOT_FULL", await device.HeardAsync(Heard, "rm /sdcard/a; sleep 1m"));
    }

    [Fact]
    public async Task A_forced_low_level_is_sticky_until_it_is_reset()
    {
        await using var device = await TestDevice.StartAsync(Gadget.App());
        Assert.Equal("2", await device.ShAsync($"pm create-user Ann >/dev/null; tap a.b; {Monitor} force-low -f"));
        Assert.Equal("DEVICE_STORAGE_LOW", await device.HeardAsync(Heard, $"{Register}LOW; {Register}OK"));
        Assert.Equal("", await device.HeardAsync(Heard, $"{Monitor} reset"));
        Assert.Equal("DEVICE_STORAGE_OK", await device.HeardAsync(Heard, $"sleep 1m; {Register}LOW"));
    }
}
