using System.Diagnostics;
using AndroidActors.Tests.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Storage;

/// <summary>SIGKILL in the middle of writes. Whatever a command acknowledged must be there afterwards.</summary>
[Collection(ClusterTests.Name)]
public sealed class KillTests : IDisposable
{
    private const string Look = "pm list packages -3; settings list global";
    private const string Ack = "ack ";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public Task Fifty_kills_at_random_moments_lose_no_acknowledged_write() =>
        Task.WhenAll(KillRepeatedlyAsync(1, 25), KillRepeatedlyAsync(2, 25));

    [SkippableTheory]
    [InlineData("memory")]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Killing_the_system_node_loses_no_acknowledged_write(string store)
    {
        using var postgres = store == "postgres" ? new Postgres() : null;
        string[] options = store == "memory" ? []
            : postgres is null ? ["--data", _scratch.Folder]
            : ["--database", postgres.ConnectionString];
        using var run = await Session.StartAsync(["--nodes", "3", .. options]);
        using var system = Process.GetProcessById((await run.NodesAsync()).Single(node => node.SystemServer).OsPid);

        await run.Cli.SendAsync(Writes("w", 30) + "echo finished");
        var acknowledged = new List<string>();
        while (await run.Cli.ReadLineAsync() is { } line and not "finished")
        {
            Note(line, acknowledged);
            if (acknowledged.Count == 10 && !system.HasExited)
                system.Kill();
        }

        Assert.InRange(acknowledged.Count, 50, 60);
        Assert.Empty(acknowledged.Except((await run.ShAsync(Look)).Split('\n')));
    }

    private static void Note(string line, List<string> acknowledged)
    {
        if (line.StartsWith(Ack, StringComparison.Ordinal))
            acknowledged.Add(line[Ack.Length..]);
    }

    private async Task KillRepeatedlyAsync(int seed, int kills)
    {
        var (random, acknowledged) = (new Random(seed), new List<string>());
        for (var round = 0; round <= kills; round++)
        {
            using var run = Cli.Start("run", "--data", Path.Combine(_scratch.Folder, $"device{seed}"), "-");
            await run.SendAsync($"{Look}; echo looked");
            Assert.Empty(acknowledged.Except((await run.ReadUntilAsync("looked\n")).Split('\n')));
            if (round == kills)
                break;

            await run.SendAsync(Writes($"s{seed}r{round}w", 20));
            for (var target = acknowledged.Count + random.Next(1, 8); acknowledged.Count < target;)
                Note((await run.ReadLineAsync())!, acknowledged);
            // The moment within a write is random too.
            Thread.SpinWait(random.Next(100_000));
            run.Process.Kill();
            Array.ForEach((await run.FinishAsync(endInput: false)).Output.Split('\n')[..^1], line => Note(line, acknowledged));
        }
    }

    /// <summary>Each write that succeeds prints the line that <see cref="Look"/> must have for it.</summary>
    private string Writes(string prefix, int count)
    {
        var manifest = _scratch.Write($"{prefix}.xml", """
            <manifest xmlns:android="http://schemas.android.com/apk/res/android">
              <uses-sdk android:targetSdkVersion="29"/><application><activity android:name=".Main"/></application>
            </manifest>
            """);
        return string.Concat(Enumerable.Range(0, count).Select(i => $"""
            pm install --package a.{prefix}{i} '{manifest}' && echo {Ack}package:a.{prefix}{i}
            settings put global {prefix}{i} {i} && echo {Ack}{prefix}{i}={i}

            """));
    }
}
