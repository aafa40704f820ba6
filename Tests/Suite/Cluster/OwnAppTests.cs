using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

[Collection(ClusterTests.Name)]
public sealed class OwnAppTests
{
    private const string App = "com.example.shopping";

    private static string Assembly => typeof(Shopping.Till).Assembly.Location;

    [SkippableFact]
    public async Task An_assemblys_app_calls_across_nodes_and_its_data_follows_it()
    {
        using var run = await Session.StartAsync("--nodes", "3", "--install", Assembly);

        Assert.Equal("1.25 by Card", await run.ShAsync($"tap {App} && input text tea && app click checkout && app screen"));
        var first = await run.NodeOfAsync(App);
        Assert.NotEqual(first.Name, (await run.NodeOfAsync($"{App}:till")).Name);

        await run.ShAsync($"am force-stop {App} && nodes drain {first.Name}");
        Assert.Equal("1 tea", await run.ShAsync($"tap {App} && app screen"));
        await run.FinishAsync();
    }

    [SkippableFact]
    public async Task A_node_installs_the_assembly_of_its_command_line()
    {
        using var node = Cli.Start("node", "--install", Assembly);

        var result = await Cli.RunAsync("run", "--seed", await node.ReadyAsync(), "-c", $"tap {App}; input text tea; app screen");

        Assert.Equal(new CliResult(0, "1 tea\n", ""), result);
    }
}
