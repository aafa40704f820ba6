using System.Diagnostics;
using System.Globalization;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

[Collection(ClusterTests.Name)]
public sealed class PartitionTests : IDisposable
{
    private const int ShellHost = 9;

    private readonly Dictionary<int, Cli> _nodes = [];

    public void Dispose()
    {
        foreach (var node in _nodes.Values)
            node.Dispose();
    }

    [SkippableFact]
    public async Task The_minority_stops_and_the_majority_takes_over_its_apps_or_its_runtime()
    {
        using var network = new Network();
        using var scratch = new Scratch();
        int[] hosts = [1, 2, 3];
        string[] shared =
        [
            "--certificate", await scratch.CertificateAsync(), "--profile", "quick",
            "--seed", string.Join(',', hosts.Select(host => $"{Network.AddressOf(host)}:2552")),
        ];
        await Task.WhenAll(hosts.Select(StartNodeAsync));
        using var run = await StartShellAsync(ShellHost);
        await run.ShAsync(Session.TypeAndCover);

        var app = await HostOfAsync("a.b");
        network.Cut(app);
        await AssertStopsAsync(app);
        Assert.EndsWith("text: draft", await run.ShAsync("app screen"));

        // With a new process at the old address, the cluster can lose a node again.
        network.Mend(app);
        await StartNodeAsync(app);
        var system = await HostOfAsync("system_server");
        using var stranded = await StartShellAsync(system);
        network.Cut(system);
        var refused = await stranded.TryAsync("pm uninstall a.b");
        await AssertStopsAsync(system);

        Assert.True(refused.ExitCode != 0 && refused.Output.Contains("no longer part of the cluster"), $"{refused}");
        await run.ShAsync("tap a.b && expect top a.b/.Main");
        Assert.NotEqual(system, await HostOfAsync("system_server"));
        Assert.Equal(2, (await run.NodesAsync()).Length);

        Task StartNodeAsync(int host)
        {
            string[] own = ["--name", $"{host}", "--listen", $"{Network.AddressOf(host)}:2552"];
            return (_nodes[host] = network.Start(host, ["node", "--min-nodes", "3", .. own, .. shared])).ReadyAsync();
        }

        Task<Session> StartShellAsync(int host) => Session.StartAsync(
            arguments => network.Start(host, arguments), ["--listen", $"{Network.AddressOf(host)}:0", .. shared]);

        async Task<int> HostOfAsync(string process) =>
            int.Parse((await run.NodeOfAsync(process)).Name, CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task A_node_stands_still_while_only_a_minority_confirms_its_lease()
    {
        var lease = new Lease(TimeSpan.FromHours(1));
        var (now, longAgo) = (Stopwatch.GetTimestamp(), Stopwatch.GetTimestamp() - (Stopwatch.Frequency * 7200));
        var worker = new Thread(lease.Wait) { IsBackground = true };

        lease.Renew([now, now, longAgo, 0]);
        worker.Start();
        await Hosts.UntilAsync("the worker waits", () =>
            Task.FromResult(worker.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin)));
        lease.Renew([now, now, now, 0]);

        Assert.True(worker.Join(Hosts.Patience));
    }

    private async Task AssertStopsAsync(int host)
    {
        _nodes.Remove(host, out var node);
        using (node)
        {
            var end = await node!.FinishAsync();
            Assert.True(end.ExitCode == Hosts.CutOff && end.Error.Contains("has ended its processes and stops"), $"{end}");
        }
    }
}
