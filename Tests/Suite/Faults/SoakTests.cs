using System.Text.RegularExpressions;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Faults;

/// <summary>Through the built command, since a soak measures the heap of its process.</summary>
public sealed class SoakTests
{
    [Theory]
    [InlineData(1, 1500, false)]
    [InlineData(2, 300, true)]
    public async Task A_short_soak_passes(int seed, int events, bool onDisk)
    {
        using var scratch = new Scratch();
        var soak = await SoakAsync(
            ["--seed", $"{seed}", "--events", $"{events}", .. onDisk ? new[] { "--data", scratch.Folder } : []]);

        Assert.Contains($"Passed: {events} events", soak);
        Assert.InRange(int.Parse(Regex.Match(soak, @"(\d+) were refused").Groups[1].Value, null), 1, events / 2);
    }

    [Fact]
    public async Task One_script_gives_the_same_tasks_and_callbacks_on_every_device_and_in_every_process()
    {
        var first = await SoakAsync("--seed", "3", "--events", "250", "--repeat", "5");
        var second = await SoakAsync("--seed", "3", "--events", "250", "--repeat", "2");

        Assert.Contains("5 of 5 runs", first);
        Assert.Equal(first.Split("digest")[1], second.Split("digest")[1]);
    }

    [Fact]
    public async Task A_failure_gives_its_seed_and_a_script_that_fails_in_the_same_state()
    {
        using var scratch = new Scratch();
        // There is no room for a further setting, so the first write fails.
        var (config, script) = (scratch.Write("full.hocon", "android.settings.max-count = 0"), scratch.Write("replay.sh", ""));
        var soak = await Cli.RunAsync("soak", "--seed", "4", "--config", config, "--script", script);
        var replay = await Cli.RunAsync("run", "--config", config, script);

        Assert.Equal((1, 1), (soak.ExitCode, replay.ExitCode));
        Assert.Matches(@"Failed with seed 4, at event \d+\. It is not true that a setting can be written", soak.Error);
        Assert.Contains($"android-actors run --config {config} {script}", soak.Error);
        var state = soak.Output[soak.Output.IndexOf("virtual clock", StringComparison.Ordinal)..];
        Assert.Contains("soak.", state);
        Assert.EndsWith(state, replay.Output);
    }

    [Theory]
    [InlineData("--events takes 1 to", "--events", "0")]
    [InlineData("--nodes takes 3 to", "--nodes", "2")]
    [InlineData("--rounds needs --nodes", "--rounds", "2")]
    [InlineData("does not go with", "--nodes", "3", "--repeat", "2")]
    [InlineData("new or empty folder", "--data", ".")]
    public async Task Bad_options_are_refused(string cause, params string[] options)
    {
        var soak = await Cli.RunAsync(["soak", .. options]);

        Assert.Equal((1, ""), (soak.ExitCode, soak.Output));
        Assert.Contains(cause, soak.Error);
    }

    internal static async Task<string> SoakAsync(params string[] options)
    {
        var soak = await Cli.RunAsync(["soak", .. options]);
        Assert.True(soak.ExitCode == 0, soak.Error);
        return soak.Output;
    }
}

[Collection(Cluster.ClusterTests.Name)]
public sealed class ClusterSoakTests
{
    [Fact]
    public async Task A_cluster_holds_through_a_kill_and_a_partition_under_load()
    {
        var soak = await SoakTests.SoakAsync("--seed", "1", "--nodes", "3", "--rounds", "2");

        Assert.Matches(@"(?s)is killed\. All holds.*is cut off for 2 s\. All holds.*Passed: 2 rounds", soak);
    }
}
