using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Providers;

/// <summary>The app a.b with the provider of <c>content://notes</c>, and its clients.</summary>
internal static class ProviderApps
{
    public const string Notes = "--uri content://notes/n";
    public const string Exported = """android:exported="true" """;
    public const string Main = $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""";

    public static AppPackage Owner(string attributes = Exported, string children = "", string others = "") => TestDevice.App(
        $"""{Main}<provider android:name=".Notes" android:authorities="notes;memos" {attributes}>{children}</provider>{others}""",
        before: """<permission android:name="a.b.R"/><permission android:name="a.b.W"/><permission android:name="a.b.PATH"/>""");

    /// <summary>An app with an icon and an exported activity, that asks for these of a.b's permissions.</summary>
    public static AppPackage Client(string package = "c.d", string uses = "", int targetSdk = 29, string others = "") =>
        TestDevice.App(
        $"""{Main}<activity android:name=".Viewer" {Exported}/>{others}""", package, targetSdk,
        string.Concat(uses.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(name => $"""<uses-permission android:name="a.b.{name}"/>""")));

    public static async Task<bool> RunsAsync(this TestDevice device, string process) =>
        (await device.TryAsync($"pidof {process}")).ExitCode == 0;

    /// <summary>What the commands print as errors.</summary>
    public static async Task<string> ErrorAsync(this TestDevice device, string commands) =>
        (await device.TryAsync(commands)).Error.TrimEnd();
}
