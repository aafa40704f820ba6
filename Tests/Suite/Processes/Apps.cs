using Akka.Actor;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

/// <summary>Small apps, and short ways to read and to drive the activity manager.</summary>
internal static class Apps
{
    /// <summary>Has the activity Main with an icon, and the receiver R.</summary>
    public static AppPackage Named(string package, string application = "") => TestDevice.App(
        $"""<activity android:name=".Main">{TestDevice.Icon}</activity><receiver android:name=".R" android:exported="true"/>""",
        package, application: application);

    /// <summary>p.a0, p.a1, ...</summary>
    public static AppPackage[] Many(int count) => [.. Enumerable.Range(0, count).Select(i => Named($"p.a{i}"))];

    /// <summary>Commands for p.a0, p.a1, ..., with <c>@</c> for the package.</summary>
    public static string ForEach(int count, string command) =>
        string.Join("; ", Enumerable.Range(0, count).Select(i => command.Replace("@", $"p.a{i}")));

    public static Task<TestDevice> StartAsync(string hocon, params AppPackage[] apps) =>
        TestDevice.StartAsync(builder => builder.Configure(hocon), apps);

    public static async Task<string[]> LogAsync(this TestDevice device, string tag) =>
        [.. (await device.LinesAsync($"logcat -d -b all -v raw -s {tag}"))
            .Where(line => !line.StartsWith("-----", StringComparison.Ordinal))];

    public static async Task<string> PidAsync(this TestDevice device, string process) =>
        (await device.TryAsync($"pidof {process}")).Output.Trim();

    public static async Task<bool> RunsAsync(this TestDevice device, string process) => await device.PidAsync(process) != "";

    /// <summary>Its columns in <c>dumpsys activity lru</c>, as in <c>cch+5 CEM</c>.</summary>
    public static async Task<string> PriorityAsync(this TestDevice device, string process)
    {
        var line = (await device.LinesAsync("dumpsys activity lru")).Single(line => line.Contains($":{process}/"));
        return string.Join(' ', line.Split(':')[1].Replace("+ ", "+").Split(' ', StringSplitOptions.RemoveEmptyEntries)[..2]);
    }

    public static async Task<InstalledPackage> PackageAsync(this TestDevice device, string name) =>
        (await (await device.Device.Shell.ServiceAsync<IPackageManager>()).GetPackageAsync(name))!;

    public static async Task<ProcessKey> KeyAsync(this TestDevice device, string name) =>
        new(name, (await device.PackageAsync(name)).Uid);

    /// <summary>Speaks to the activity manager as another system service would.</summary>
    public static async Task TellManagerAsync(this TestDevice device, params object[] messages)
    {
        var manager = (await device.Device.Shell.ServiceManager.CheckServiceAsync("activity"))!.Owner;
        foreach (var message in messages)
            manager.Tell(message, ActorRefs.NoSender);
        await device.Device.SettleAsync();
    }

    public static async Task ClaimAsync(this TestDevice device, string name, params ProcessClaim[] claims) =>
        await device.TellManagerAsync(new SetClaims(await device.KeyAsync(name), "test", [.. claims]));

    public static async Task BindAsync(
        this TestDevice device, string client, string host, BindFlags flags = BindFlags.AutoCreate) =>
        await device.TellManagerAsync(new SetLink($"{client}>{host}", new ProcessLink(
            await device.KeyAsync(client), await device.KeyAsync(host), LinkKind.Binding, flags,
            ComponentName.Relative(host, ".S"))));
}
