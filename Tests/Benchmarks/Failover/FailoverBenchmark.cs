using System.CommandLine;
using System.Diagnostics;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;

namespace AndroidActors.Benchmarks.Failover;

/// <summary>
/// The time from SIGKILL until the device is usable again, with the quick profile. Each kill gets a new cluster.
/// </summary>
internal static class FailoverBenchmark
{
    private const string Manifest = """
        <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="a.b">
          <uses-sdk android:targetSdkVersion="29"/>
          <application>
            <activity android:name=".Main" android:exported="true"/>
            <activity android:name=".Detail"/>
          </application>
        </manifest>
        """;

    private static readonly ImmutableArray<Fault> Faults =
    [
        // The activity on top is lost with its process. The one below it had saved its text, and is resumed on another node.
        new("app node", "a.b", "app screen", "text: draft", TimeSpan.FromSeconds(6)),
        new("system node", "system_server", "am start -W -n a.b/.Main", "LaunchState: COLD", TimeSpan.FromSeconds(8)),
    ];

    public static Command Create()
    {
        var runs = new Option<int>("--runs") { Description = "Kills of each kind", DefaultValueFactory = _ => 5 };
        var program = new Option<string>("--program")
        {
            Description = "The android-actors that runs the nodes, such as a published one",
            DefaultValueFactory = _ => Path.Combine(AppContext.BaseDirectory, "android-actors"),
        };
        runs.Validators.Add(given =>
        {
            if (given.GetValueOrDefault<int>() < 1)
                given.AddError("--runs takes at least 1.");
        });
        var command = new Command("failover", "Kills an app's node and system_server's node. Exits with 1 if a target is missed")
        {
            runs,
            program,
        };
        command.SetAction((arguments, cancellation) =>
            RunAsync(arguments.GetValue(program)!, arguments.GetValue(runs), cancellation));
        return command;
    }

    private static async Task<int> RunAsync(string program, int runs, CancellationToken cancellation)
    {
        var missed = false;
        Console.WriteLine($"| Killed | Nodes started by | Median of {runs} | Worst | Target |\n|---|---|---|---|---|");
        foreach (var (fault, asChildren) in Faults.SelectMany(fault => new[] { (fault, false), (fault, true) }))
        {
            List<double> seconds = [];
            while (seconds.Count < runs)
                seconds.Add((await MeasureAsync(program, fault, asChildren, cancellation)).TotalSeconds);
            seconds.Sort();
            var (median, target) = ((seconds[(runs - 1) / 2] + seconds[runs / 2]) / 2, fault.Target.TotalSeconds);
            missed |= seconds[^1] > target;
            Console.WriteLine($"| {fault.Name} | `{(asChildren ? "--nodes 3" : "node")}` | {median:0.0} s | {seconds[^1]:0.0} s "
                + $"| {target:0} s{(seconds[^1] > target ? ", missed" : "")} |");
        }
        return missed ? 1 : 0;
    }

    private static async Task<TimeSpan> MeasureAsync(string program, Fault fault, bool asChildren, CancellationToken cancellation)
    {
        using var nodes = new ThreeNodes(program);
        var builder = new DeviceBuilder { Connect = asChildren ? nodes.StartAsChildrenAsync : nodes.StartApartAsync };
        await using var device = await builder.Install(AppPackage.FromManifest(Manifest)).StartAsync(cancellation);
        var shell = new DeviceShell(device);
        await ExpectAsync("am start -n a.b/.Main && input text draft && app start -n a.b/.Detail && app screen", "Detail");
        var host = (await device.Shell.Processes.ListAsync()).Value.Single(row => row.Identity.Name == fault.Process).Node;
        using var victim =
            Process.GetProcessById((await device.Host.NodesAsync(cancellation)).Single(node => node.Name == host).OsPid);

        var began = Stopwatch.GetTimestamp();
        victim.Kill();
        await ExpectAsync(fault.Probe, fault.Recovered);
        return Stopwatch.GetElapsedTime(began);

        async Task ExpectAsync(string commands, string text)
        {
            var result = await shell.RunAsync(commands, cancellation);
            if (!result.Output.Contains(text, StringComparison.Ordinal))
                throw new InvalidOperationException($"'{commands}' did not print '{text}', but: {result.Output}{result.Error}");
        }
    }

    /// <summary>
    /// The node of <paramref name="Process"/> is killed, and then <paramref name="Probe"/> must print <paramref
    /// name="Recovered"/>.
    /// </summary>
    private sealed record Fault(string Name, string Process, string Probe, string Recovered, TimeSpan Target);
}
