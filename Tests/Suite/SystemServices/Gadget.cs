using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

/// <summary>An app that asks for permissions, and a way to read what its listeners were told.</summary>
internal static class Gadget
{
    public static AppPackage App(
        string permissions = "", string package = "a.b", int targetSdk = 29, string hears = "a.b.PING") =>
        TestDevice.App(
            $"""
            <activity android:name=".Main">{TestDevice.Icon}</activity><activity android:name=".Detail" android:exported="true"/>
            <service android:name=".Work" android:exported="true"/>
            <receiver android:name=".Hook"><intent-filter><action android:name="{hears}"/></intent-filter></receiver>
            """,
            package,
            targetSdk,
            string.Concat(permissions.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(name => $"""<uses-permission android:name="android.permission.{name}"/>""")));

    /// <summary>Runs commands, and returns the matches of the pattern in what the stand-ins logged meanwhile.</summary>
    public static async Task<string> HeardAsync(this TestDevice device, string pattern, string commands)
    {
        await device.ShAsync($"logcat -c; {commands}");
        return string.Join(", ", await device.LinesAsync($"logcat -d -v raw -s StandIn | grep -oE '{pattern}' || true"));
    }
}
