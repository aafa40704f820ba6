using AndroidActors.Hosting.Shell;
using AndroidActors.Messages.App;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

[Collection(ClusterTests.Name)]
public sealed class FailoverTests
{
    [SkippableFact]
    public async Task A_killed_app_node_is_a_process_death_and_the_saved_state_comes_back_elsewhere()
    {
        using var run = await Session.StartAsync("--nodes", "3");
        await run.ShAsync(Session.TypeAndCover);
        var (lost, before) = (await run.NodeOfAsync("a.b"), await run.PidsAsync());

        Hosts.Signal(lost.OsPid, "KILL");

        // Detail was resumed and had saved nothing, so Android drops it.
        await run.ShAsync("expect top a.b/.Main");
        Assert.Contains("text: draft", await run.ShAsync("app screen"));
        Assert.DoesNotContain("Detail", await run.ShAsync("tasks"));
        Assert.DoesNotContain(lost.Name, (await run.NodesAsync()).Select(node => node.Name));
        var after = await run.PidsAsync();
        Assert.Equal(before["system_server"], after["system_server"]);
        Assert.True(after["a.b"] > before.Values.Max());
        Assert.Contains($"{before["a.b"]},a.b", await run.ShAsync("logcat -d -b events -s am_proc_died"));
        Assert.Contains("a.b/.Detail onResume", await run.ShAsync("logcat -d -s StandIn"));

        // With the other app node gone too, apps share system_server's.
        Hosts.Signal(Assert.Single(await run.NodesAsync(), node => !node.SystemServer).OsPid, "KILL");
        await run.ShAsync("tap a.b");
        Assert.True((await run.NodeOfAsync("a.b")).SystemServer);
        await run.FinishAsync();
    }

    [SkippableFact]
    public async Task A_killed_system_node_restarts_the_runtime_elsewhere_and_answers_the_command_under_way()
    {
        using var run = await Session.StartAsync("--nodes", "3");
        await using var second = await run.AttachAsync(_ => { });
        await run.ShAsync("tap a.b && setprop my.mark kept && log -t Mark before");
        var (lost, before) = (await run.NodeOfAsync("system_server"), await run.PidsAsync());
        var underWay = new DeviceShell(second).RunAsync("app block 1h; app screen");
        var app = (await second.Shell.Processes.ListAsync()).Value.Single(row => row.Identity.Name == "a.b").Actor;
        var control = second.Shell.Process.ProxyOf<IProcessControl>(app);
        await Hosts.UntilAsync("the call waits in the app", async () =>
            await control.DescribeMainThreadAsync() is { Running: not null, WaitingCount: > 0 });

        Hosts.Signal(lost.OsPid, "KILL");

        var answer = await underWay.WaitAsync(Hosts.Patience);
        Assert.NotEqual(0, answer.ExitCode);
        Assert.Contains("the runtime is restarting", answer.Error);
        Assert.Contains("package:a.b", await run.ShAsync("pm list packages"));
        Assert.DoesNotContain("a.b", await run.ShAsync("tasks"));
        Assert.Equal("kept\n1", await run.ShAsync("getprop my.mark; getprop sys.boot_completed"));
        Assert.Contains("before", await run.ShAsync("logcat -d -s Mark"));
        Assert.Equal("2", await run.ShAsync("logcat -d -b events | grep -c boot_progress_ams_ready"));
        var after = await run.PidsAsync();
        Assert.DoesNotContain("a.b", after.Keys);
        Assert.True(after["system_server"] > before.Values.Max());
        await Leftovers.AssertNoneAsync(second);
        await run.ShAsync("tap a.b && expect top a.b/.Main");
        await run.FinishAsync();
    }

    [SkippableFact]
    public async Task A_bound_service_whose_node_is_killed_disconnects_restarts_and_reconnects()
    {
        using var run = await Session.StartAsync("--nodes", "3");
        await run.ShAsync("tap a.b && app bind -n a.b/.Work && app bind -n a.b/.Spare && logcat -c");
        // New processes take turns on the two app nodes, so at least one service is not with its client.
        var (client, pid) = ((await run.NodeOfAsync("a.b")).Name, (await run.PidsAsync())["a.b"]);
        var service = (await run.NodeOfAsync("a.b:work")).Name != client ? "Work" : "Spare";
        var lost = await run.NodeOfAsync($"a.b:{service.ToLowerInvariant()}");
        Assert.NotEqual(client, lost.Name);

        Hosts.Signal(lost.OsPid, "KILL");

        await run.ShAsync($"logcat -m 1 -e 'onServiceConnected a.b/.{service}'");
        var steps = (await run.ShAsync($"logcat -d -v raw -s StandIn | grep {service}")).Split('\n')
            .Select(line => line.Split(' ')[1]);
        Assert.Equal(["onServiceDisconnected", "onCreate", "onBind", "onServiceConnected"], steps);
        Assert.Contains($"Scheduling restart of crashed service a.b/.{service} in ", await run.ShAsync("logcat -d"));
        Assert.Equal(pid, (await run.PidsAsync())["a.b"]);
        await run.FinishAsync();
    }

    [SkippableFact]
    public async Task A_paused_node_is_given_up_and_does_nothing_when_it_wakes()
    {
        using var run = await Session.StartAsync("--nodes", "3");
        await run.ShAsync("tap a.b");
        List<string> paused = [];
        foreach (var process in new[] { "a.b", "system_server" })
        {
            var (node, pid) = (await run.NodeOfAsync(process), (await run.PidsAsync())[process]);
            // The activity's onCreate ends during the pause, so both the app and the system have work waiting when they wake.
            await run.ShAsync("app set a.b/.Detail delay 3s && app start -n a.b/.Detail");
            Hosts.Signal(node.OsPid, "STOP");
            await Hosts.UntilAsync("the node is given up", async () =>
                await run.TryAsync("nodes") is (0, var nodes) && !nodes.Contains(node.Address));
            var before = await run.ShAsync($"logcat -d -b all --pid {pid}");

            Hosts.Signal(node.OsPid, "CONT");
            await Hosts.GoneAsync(node.OsPid);

            Assert.Equal(before, await run.ShAsync($"logcat -d -b all --pid {pid}"));
            Assert.DoesNotContain(pid, (await run.PidsAsync()).Values);
            Assert.Contains("Status: ok", await run.ShAsync("am start -W -S -n a.b/.Main"));
            paused.Add(node.Name);
        }

        var error = await run.FinishAsync();
        Assert.All(paused, name => Assert.Contains($"node {name} has ended its processes and stops", error));
    }

    [SkippableFact]
    public async Task A_node_that_stalls_for_longer_than_a_dead_one_is_given_keeps_its_processes()
    {
        using var run = await Session.StartAsync("--nodes", "2");
        await run.ShAsync("tap a.b");
        var (node, before) = (await run.NodeOfAsync("a.b"), await run.PidsAsync());

        // The sleep is the fault: what a long JIT or collection does on a busy machine.
        Outside.Run("sh", "-c", $"kill -STOP {node.OsPid}; sleep 3.5; kill -CONT {node.OsPid}");

        Assert.Equal(before, await run.PidsAsync());

        // Its parent votes, so one of two nodes may go.
        Hosts.Signal((await run.NodeOfAsync("system_server")).OsPid, "KILL");
        await run.ShAsync("tap a.b");
        Assert.Equal(node.Name, (await run.NodeOfAsync("system_server")).Name);

        run.Cli.Process.Kill();
        await Hosts.GoneAsync(node.OsPid);
    }

    [Fact]
    public async Task The_demo_shows_the_same_draft_on_another_node()
    {
        var demo = await Cli.RunAsync("demo", "--nodes", "3");

        Assert.True(demo is { ExitCode: 0, Error: "" }, $"{demo}");
        var scene = demo.Output[demo.Output.IndexOf("$ kill -9", StringComparison.Ordinal)..];
        Assert.Matches(@"(?s)Buy oat milk.*was\son\s(n\d),\sand\sis\snow\son\s(?!\1)n\d", scene);
    }
}
