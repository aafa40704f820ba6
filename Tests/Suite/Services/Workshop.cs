using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Broadcasts;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Services;

/// <summary>Apps with services, for the tests of services.</summary>
internal static class Workshop
{
    public const string Start = "app start-service -n a.b/.S";
    public const string Bind = "app bind -n a.b/.S";
    public const string Kill = "kill $(pidof a.b:remote)";

    /// <summary>The app a.b, with an icon and the exported service S in the process <c>:remote</c>.</summary>
    public static AppPackage App(
        int targetSdk = 29, string attributes = "android:process=':remote' android:exported='true'", string more = "") =>
        Radio.App($"<service android:name='.S' {attributes}/>{more}", "a.b", targetSdk,
            Radio.Uses("android.permission.FOREGROUND_SERVICE"));

    /// <summary>A device with a.b on top.</summary>
    public static async Task<TestDevice> OpenAsync(params AppPackage[] apps)
    {
        var device = await TestDevice.StartAsync(apps.Length == 0 ? [App()] : apps);
        await device.ShAsync("tap a.b");
        return device;
    }

    /// <summary>Runs commands, and returns the callbacks of the service S: <c>Create StartCommand</c>.</summary>
    public static Task<string> ServiceAsync(this TestDevice device, string commands) => device.CalledAsync(commands, "S.on");

    /// <summary>The same for the connections of the activity Main: <c>ServiceConnected</c>.</summary>
    public static async Task<string> ClientAsync(this TestDevice device, string commands) => string.Join(
        ' ', (await device.CalledAsync(commands, "Main.on")).Split(' ')
            .Where(call => call.Contains("Service") || call.Contains("Binding")));

    /// <summary>The delays of the restarts so far, in seconds.</summary>
    public static async Task<int[]> RestartsAsync(this TestDevice device) =>
        [.. (await device.LogAsync("am_schedule_service_restart")).Split('\n')
            .Select(line => int.Parse(line.Split(',')[^1][..^1], null) / 1000)];

    private static async Task<string> CalledAsync(this TestDevice device, string commands, string prefix) => string.Join(
        ' ', (await device.CallbacksAsync(commands)).Where(call => call.StartsWith(prefix, StringComparison.Ordinal)
            && !call.Contains("Trim")).Select(call => call[prefix.Length..]));
}
