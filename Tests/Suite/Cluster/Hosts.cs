using System.Diagnostics;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

/// <summary>What a cluster's operator does to its processes.</summary>
internal static class Hosts
{
    /// <summary>The exit code of a node that was cut off or turned away.</summary>
    public const int CutOff = 3;

    /// <summary>Only so that a hang fails its test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static void Signal(int pid, string signal) => Outside.Run("sh", "-c", $"kill -{signal} {pid}");

    /// <summary>Waits until a node has joined, and gives its address.</summary>
    public static async Task<string> ReadyAsync(this Cli node) => await node.ReadLineAsync() is { } line
        ? line.Split(' ')[^1]
        : throw new InvalidOperationException($"The node did not start: {await node.FinishAsync()}");

    public static Task<CliResult> TerminateAsync(this Cli node)
    {
        Signal(node.Process.Id, "TERM");
        return node.FinishAsync();
    }

    /// <summary>For a process that is no child of this one, whose end can only be polled for.</summary>
    public static Task GoneAsync(int pid) => UntilAsync($"process {pid} has ended", () =>
    {
        try
        {
            using var process = Process.GetProcessById(pid);
            // In a container, nobody may ever collect an orphan.
            return Task.FromResult(OperatingSystem.IsLinux() && File.ReadAllText($"/proc/{pid}/stat").Contains(") Z "));
        }
        catch (Exception exception) when (exception is ArgumentException or IOException)
        {
            return Task.FromResult(true);
        }
    });

    public static async Task UntilAsync(string condition, Func<Task<bool>> holds)
    {
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        for (var began = Stopwatch.GetTimestamp(); !await holds(); await poll.WaitForNextTickAsync())
            Assert.True(Stopwatch.GetElapsedTime(began) < Patience, $"It never became true that {condition}.");
    }

    public static async Task<string> CertificateAsync(this Scratch scratch, string name = "cluster.pfx")
    {
        var path = Path.Combine(scratch.Folder, name);
        Assert.Equal(0, (await Cli.RunAsync("certificate", path)).ExitCode);
        return path;
    }
}
