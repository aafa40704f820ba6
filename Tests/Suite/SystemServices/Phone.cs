using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

/// <summary>An app with a component of each kind, and ways to count what reaches it.</summary>
internal static class Phone
{
    public const string Hook = "broadcast -n a.b/.Hook";
    public const string Work = "service -n a.b/.Work";

    public static AppPackage App(string package = "a.b", int targetSdk = 29, string before = "", params string[] actions) =>
        TestDevice.App($"""
            <activity android:name=".Main">{TestDevice.Icon}</activity><activity android:name=".Detail"/>
            <service android:name=".Work" android:exported="true"/>
            <receiver android:name=".Hook"><intent-filter><action android:name="a.b.PING"/>
            {string.Concat(actions.Select(action => $"""<action android:name="{action}"/>"""))}</intent-filter></receiver>
            """, package, targetSdk, before);

    public static async Task<int> RingsAsync(this TestDevice device, string commands) =>
        (await device.CallbacksAsync(commands)).Count(callback => callback == "Hook.onReceive");

    public static async Task<string> LogAsync(this TestDevice device, string tag, string commands)
    {
        await device.ShAsync($"logcat -c -b all; {commands}");
        var lines = await device.LinesAsync($"logcat -d -b all -v raw -s {tag}");
        return string.Join('\n', lines.Where(line => !line.StartsWith("---------", StringComparison.Ordinal)));
    }
}
