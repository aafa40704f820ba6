using System.Diagnostics;
using Akka.Configuration;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;

namespace AndroidActors.Benchmarks.Failover;

/// <summary>Three real node processes on loopback, with this process as their shell.</summary>
internal sealed class ThreeNodes(string program) : IDisposable
{
    private readonly List<Process> _apart = [];

    /// <summary>As <c>--nodes 3</c> does. The parent sees a child die, and tells the others.</summary>
    public Task<IDeviceHost> StartAsChildrenAsync(Config config, CancellationToken cancellation) =>
        ClusterHost.StartLocalAsync(
            config, new MemberOptions(), 3, new NodeProgram(program, ["node"]), Console.Error.WriteLine, cancellation);

    /// <summary>As on three hosts. Only the failure detector finds a death.</summary>
    public async Task<IDeviceHost> StartApartAsync(Config config, CancellationToken cancellation)
    {
        var seed = await StartAsync([], cancellation);
        await Task.WhenAll(StartAsync(["--seed", $"{seed}"], cancellation), StartAsync(["--seed", $"{seed}"], cancellation));
        return await ClusterHost.AttachAsync(config, new MemberOptions { Seeds = [seed] }, Console.Error.WriteLine, cancellation);
    }

    public void Dispose()
    {
        foreach (var process in _apart)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }

    private async Task<Endpoint> StartAsync(string[] options, CancellationToken cancellation)
    {
        // With --child, a node does not outlive a benchmark that is killed.
        var process = Process.Start(new ProcessStartInfo(program, ["node", "--min-nodes", "3", "--child", .. options])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        _apart.Add(process);
        var ready = await process.StandardOutput.ReadLineAsync(cancellation)
            ?? throw new DeviceException("A node did not start.");
        return Endpoint.Parse(ready.Split(' ')[^1]);
    }
}
