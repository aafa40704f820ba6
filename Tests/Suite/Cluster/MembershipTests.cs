using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

[Collection(ClusterTests.Name)]
public sealed class MembershipTests
{
    [SkippableFact]
    public async Task A_node_joins_without_a_death_and_a_drained_one_hands_over_the_typed_text()
    {
        using var run = await Session.StartAsync("--nodes", "2");
        await run.ShAsync("tap a.b && input text one");
        var (first, before) = (await run.NodeOfAsync("a.b"), await run.PidsAsync());

        using var joiner = Cli.Start("node", "--name", "late", "--seed", first.Address);
        await joiner.ReadyAsync();
        await Hosts.UntilAsync("the shell knows the node", async () => (await run.NodesAsync()).Length == 3);
        Assert.Equal(before, await run.PidsAsync());
        await run.ShAsync("app start -n a.b/.Far && app start -n a.b/.Alone");
        Assert.NotEmpty((await run.NodesAsync()).Single(node => node.Name == "late").Processes);

        await run.ShAsync($"am force-stop a.b && tap a.b && input text two && nodes drain {first.Name}");
        await Hosts.GoneAsync(first.OsPid);
        Assert.Equal("late", (await run.NodeOfAsync("a.b")).Name);
        Assert.EndsWith("text: twothree", await run.ShAsync("input text three && app screen"));

        Assert.Equal(new CliResult(0, "", ""), await joiner.TerminateAsync());
        Assert.EndsWith("text: twothree", await run.ShAsync("app screen"));
        var last = Assert.Single(await run.NodesAsync());
        Assert.Equal(before["system_server"], (await run.PidsAsync())["system_server"]);
        Assert.Contains("is the last node", (await run.TryAsync($"nodes drain {last.Name}")).Output);
        Assert.Contains("There is no node 'late'", (await run.TryAsync("nodes drain late")).Output);
        await run.FinishAsync();
        await Hosts.GoneAsync(last.OsPid);
    }

    [SkippableFact]
    public async Task Draining_moves_the_resumed_activity_but_restarts_the_runtime_on_system_servers_node()
    {
        using var run = await Session.StartAsync("--nodes", "3");
        await run.ShAsync("tap a.b && input text draft");
        var app = await run.NodeOfAsync("a.b");

        Assert.EndsWith("text: draft", await run.ShAsync($"nodes drain {app.Name} && app screen"));
        Assert.NotEqual(app.Name, (await run.NodeOfAsync("a.b")).Name);

        await run.ShAsync($"nodes drain {(await run.NodeOfAsync("system_server")).Name}");
        Assert.DoesNotContain("a.b", await run.ShAsync("tasks"));
        await run.ShAsync("tap a.b");
        Assert.True(Assert.Single(await run.NodesAsync()).SystemServer);
        Assert.Equal("", await run.FinishAsync());
    }
}
