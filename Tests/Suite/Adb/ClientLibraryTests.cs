using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

/// <summary>Runs the scripts of Tests/Clients, which drive the unmodified npm libraries.</summary>
[Collection(nameof(ServedDevice))]
public class ClientLibraryTests(ServedDevice served)
{
    [SkippableTheory]
    [InlineData("appium-adb.js")]
    [InlineData("adbkit.js")]
    public async Task TheLibraryWorksUnmodified(string script)
    {
        var folder = Path.Combine(Checkout.Root, "Tests", "Clients");
        Skip.IfNot(Directory.Exists(Path.Combine(folder, "node_modules")), "run .ci/run clients, which installs the libraries");
        string[] arguments = [Path.Combine(folder, script), Outside.Tool("adb"), Outside.ApiDemos, Outside.AppiumSettings];
        using var node = new Cli(Outside.Tool("node"), arguments, (await served.AdbAsync()).Environment);
        var result = await node.FinishAsync();
        Assert.True(result.ExitCode == 0, result.Output + result.Error);
        Assert.EndsWith("done\n", result.Output);
    }
}
