using AndroidActors.Tests.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Inspector;

/// <summary>Runs the scripts of Tests/Clients that use the page in headless Chromium. Each serves a device of its own.</summary>
public class BrowserTests
{
    [SkippableFact]
    public Task EachPanelFollowsAnAppThroughItsDeathAndTheSavedScriptPasses() => RunAsync("inspector-tour.js", Outside.ApiDemos);

    [SkippableFact]
    public Task MarkupStaysText() => RunAsync("inspector-markup.js");

    [SkippableFact]
    public Task ThePageRecoversFromARestartAndALostConnection() => RunAsync("inspector-recovery.js");

    internal static async Task RunAsync(string script, string apk = "-", params string[] options)
    {
        var (folder, chromium) = (Path.Combine(Checkout.Root, "Tests", "Clients"), Outside.Tool("chromium"));
        Skip.IfNot(Directory.Exists(Path.Combine(folder, "node_modules", "playwright-core")), "run .ci/run clients");
        using var scratch = new Scratch();
        using var node = new Cli(
            Outside.Tool("node"), [Path.Combine(folder, script), Cli.Program, chromium, apk, scratch.Folder, .. options]);
        var result = await node.FinishAsync();
        Assert.True(result is { ExitCode: 0, Output: "done\n", Error: "" }, result.Output + result.Error);
    }
}

[Collection(ClusterTests.Name)]
public class ClusterBrowserTests
{
    [SkippableFact]
    public Task ThreeNodesShowTheSame() =>
        BrowserTests.RunAsync("inspector-tour.js", Outside.ApiDemos, "--nodes", "3", "--profile", "patient");
}
