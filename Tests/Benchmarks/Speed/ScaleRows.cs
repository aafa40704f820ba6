using AndroidActors.Hosting.Device;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>The same work on a device with 1,000 live processes and packages, and on one with 10,000.</summary>
internal static class ScaleRows
{
    private const int PerRound = 40;

    public static async Task<Row[]> MeasureAsync()
    {
        await using BenchDevice small = await FillAsync(1000), large = await FillAsync(10_000);
        var random = new Random(1);
        (string Name, Func<ShellProcess, int, Task> Work)[] steps =
        [
            ("A kill", BenchDevice.ForceStopAsync),
            ("A cold start", BenchDevice.ColdStartAsync),
            ("An intent resolution", BenchDevice.ResolveAsync),
            ("A targeted broadcast", BenchDevice.BroadcastAsync),
        ];
        var seconds = await Rounds.MediansAsync(warmUps: 40, rounds: 61, [.. RoundOf(large, 10_000), .. RoundOf(small, 1000)]);
        BenchDevice.Check(await large.CountProcessesAsync() == 10_000, "processes were killed");
        return
        [
            .. steps.Select((step, index) => Row.AtMost(1.5, $"{step.Name}, with 10,000 live processes and packages",
                seconds[index], "with 1,000", seconds[index + steps.Length])),
        ];

        // Each round takes other apps, and leaves them running again.
        IEnumerable<Func<Task<double>>> RoundOf(BenchDevice bench, int size)
        {
            int[] apps = [];
            return steps.Select((step, index) => new Func<Task<double>>(() =>
            {
                if (index == 0)
                    apps = [.. Enumerable.Range(0, size).OrderBy(_ => random.Next()).Take(PerRound)];
                return bench.TimeAsync(apps, step.Work);
            }));
        }
    }

    /// <summary>Every app has been opened, so each process has an activity in a task.</summary>
    private static async Task<BenchDevice> FillAsync(int apps)
    {
        var bench = await BenchDevice.StartAsync(apps);
        await bench.EachAsync(Enumerable.Range(0, apps), BenchDevice.ColdStartAsync);
        return bench;
    }
}
