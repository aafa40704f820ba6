using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Broadcasts;

/// <summary>Apps with receivers, for the tests of broadcasts.</summary>
internal static class Radio
{
    public const string Ping = "am broadcast -a PING --include-stopped-packages";

    public static string Receiver(
        string name, string action = "PING", int priority = 0, string attributes = "", string data = "") => $"""
        <receiver android:name=".{name}" {attributes}>
          <intent-filter android:priority="{priority}"><action android:name="{action}"/>{data}</intent-filter>
        </receiver>
        """;

    /// <summary>By default from before the limit on implicit broadcasts.</summary>
    public static AppPackage App(string components = "", string package = "a.b", int targetSdk = 25, string before = "") =>
        TestDevice.App(
            $"""<activity android:name=".Main">{TestDevice.Icon}</activity>{components}""", package, targetSdk, before);

    public static string Uses(string permission) => $"""<uses-permission android:name="{permission}"/>""";

    /// <summary>Runs commands, and returns who got a broadcast: <c>First Second</c>.</summary>
    public static async Task<string> HeardAsync(this TestDevice device, string commands) =>
        string.Join(' ', (await device.CallbacksAsync(commands))
            .Where(call => call.EndsWith(".onReceive", StringComparison.Ordinal)).Select(call => call.Split('.')[0]));

    public static async Task<string> LogAsync(this TestDevice device, string tag) => string.Join(
        '\n', (await device.LinesAsync($"logcat -d -b all -v raw -s {tag}"))
            .Where(line => !line.StartsWith("-----", StringComparison.Ordinal)));
}
