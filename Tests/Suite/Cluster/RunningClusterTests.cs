using System.Collections.Concurrent;
using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

/// <summary>Three healthy nodes behave as one does. The cases share them, and each starts from a stopped app.</summary>
[Collection(ClusterTests.Name)]
public sealed class RunningClusterTests(RunningClusterTests.Devices devices)
    : IClassFixture<RunningClusterTests.Devices>, IAsyncLifetime
{
    private Session Three => devices.Three;

    public Task InitializeAsync() => Three.ShAsync("am force-stop a.b; logcat -c -b all");

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_script_prints_the_same_tasks_on_one_node_and_on_three()
    {
        string[] script =
        [
            Session.TypeAndCover, "app start --for-result 1 -n a.b/.Far", "app start -n a.b/.Alone", "input keyevent BACK",
            "app finish --result -1", "input keyevent HOME", "am kill a.b", "tap a.b", "wm set-user-rotation lock 1",
            "app start -n a.b/.Far", "app throw", "app start -n a.b/.Main --activity-clear-top", "wm set-user-rotation lock 0",
            "input keyevent BACK",
        ];
        using var one = await Session.StartAsync();

        // Other cases have used up task ids in the cluster.
        foreach (var line in script)
            Assert.Equal(WithoutIds(await one.ShAsync($"{line} && tasks")), WithoutIds(await Three.ShAsync($"{line} && tasks")));

        static string WithoutIds(string tasks) => System.Text.RegularExpressions.Regex.Replace(tasks, @"\d+", "N");
    }

    [Fact]
    public async Task A_trace_follows_each_action_across_nodes()
    {
        await Three.ShAsync("trace start; tap a.b; app start -n a.b/.Far; kill $(pidof a.b:far); trace stop");

        using var json = System.Text.Json.JsonDocument.Parse(await Three.ShAsync("trace print --json"));
        var messages = json.RootElement.GetProperty("traceEvents").EnumerateArray()
            .Where(item => item.GetProperty("ph").GetString() == "X")
            .Select(item => $"{item.GetProperty("args").GetProperty("action")}: {item.GetProperty("name")}").ToArray();
        Assert.Contains("tap a.b: BindApplication", messages);
        Assert.Contains("app start -n a.b/.Far: BindApplication", messages);
        Assert.Contains("app start -n a.b/.Far: ActivityResumed", messages);
        Assert.Contains(messages, message =>
            message.StartsWith("kill ", StringComparison.Ordinal) && message.EndsWith(": Ended", StringComparison.Ordinal));
    }

    /// <summary>A character takes two of the buffer's 1,040,384 bytes.</summary>
    [Theory]
    [InlineData(520_000, true)]
    [InlineData(530_000, false)]
    public async Task Saved_state_crosses_nodes_up_to_the_Binder_limit(int characters, bool fits)
    {
        var part = string.Concat(Enumerable.Range(10_000, 2_000));
        var parts = characters / part.Length;
        await Three.ShAsync(
            $"tap a.b; i=0; while [ $i -lt {parts} ]; do input text {part}; i=$((i+1)); done; input keyevent HOME");

        var screen = await Three.ShAsync("am kill a.b; tap a.b; app screen");

        Assert.Equal(fits ? string.Concat(Enumerable.Repeat(part, parts)) : "", screen.Split("text:")[1].Trim());
        Assert.Equal(!fits, (await Three.ShAsync("logcat -d -b crash"))
            .Contains("TransactionTooLargeException: data parcel size"));
    }

    [Fact]
    public async Task Nodes_and_ps_agree_on_where_each_process_lives()
    {
        await Three.ShAsync("tap a.b && app start -n a.b/.Far && app start -n a.b/.Alone");
        var nodes = await Three.NodesAsync();
        var ps = (await Three.ShAsync("ps -A -o NODE,NAME")).Split('\n')
            .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(row => row[1], row => row[0]);

        Assert.Equal(["n1", "n2", "n3"], nodes.Select(node => node.Name));
        Assert.Distinct(nodes.Select(node => node.OsPid).Append(Three.Cli.Process.Id));
        Assert.Equal(ps["system_server"], Assert.Single(nodes, node => node.SystemServer).Name);
        Assert.All(nodes, node => Assert.Equal(node.SystemServer, node.Processes.Length == 0));
        Assert.All(nodes, node => Assert.All(node.Processes, process => Assert.Equal(node.Name, ps[process])));
        Assert.Equal(3, nodes.Sum(node => node.Processes.Count(process => process.StartsWith("a.b", StringComparison.Ordinal))));
    }

    [Fact]
    public async Task No_way_to_end_a_process_leaves_its_actor_or_entity_behind()
    {
        string[] endings = ["app throw", "kill -9 $(pidof a.b:far)", "input keyevent HOME; am kill a.b", "am force-stop a.b"];
        foreach (var ending in endings)
        {
            await Three.ShAsync($"am force-stop a.b; tap a.b && app start -n a.b/.Far && {ending}");
            await Leftovers.AssertNoneAsync(devices.Attached);
        }
    }

    [Fact]
    public async Task Whoever_starts_an_app_whose_assembly_a_node_lacks_is_told_so()
    {
        await devices.Attached.InstallAsync(
            TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>""", "c.d")
            .WithCode<OnlyInTheTests>(".Main"));

        await new DeviceShell(devices.Attached).RunAsync("tap c.d");

        Assert.Matches(
            $"Unable to instantiate activity c.d.Main: node n. does not have the type .*{nameof(OnlyInTheTests)}",
            string.Join('\n', devices.Warnings));
        Assert.Contains("Every node needs the app's assembly.", await Three.ShAsync("why process c.d"));
    }

    [Fact]
    public async Task A_second_run_joins_by_a_seed_if_it_has_the_same_profile()
    {
        await Three.ShAsync("tap a.b && input text shared");
        var seed = (await Three.NodesAsync())[1].Address;

        var joined = await Cli.RunAsync("run", "--seed", seed, "-c", "app screen");
        var misfit = await Cli.RunAsync("run", "--seed", seed, "--profile", "patient", "-c", "app screen");

        Assert.True(joined is { ExitCode: 0, Error: "" } && joined.Output.Contains("text: shared"), $"{joined}");
        Assert.True(misfit is { ExitCode: 1, Output: "" } && misfit.Error.Contains("Give --profile quick"), $"{misfit}");
    }

    public sealed class Devices : IAsyncLifetime
    {
        internal Session Three { get; private set; } = null!;

        /// <summary>The same three nodes, from this process.</summary>
        internal AndroidDevice Attached { get; private set; } = null!;

        internal ConcurrentQueue<string> Warnings { get; } = [];

        public async Task InitializeAsync()
        {
            Three = await Session.StartAsync("--nodes", "3");
            Attached = await Three.AttachAsync(Warnings.Enqueue);
        }

        public async Task DisposeAsync()
        {
            using (Three)
            {
                if (Attached is null)
                    return;
                await Attached.DisposeAsync();
                await Three.FinishAsync();
            }
        }
    }

    private sealed class OnlyInTheTests : Activity;
}
