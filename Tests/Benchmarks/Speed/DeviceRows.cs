using System.Diagnostics;
using Akka.Actor;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>The cost of a device, a cold start and an idle process.</summary>
internal static class DeviceRows
{
    public static async Task<Row[]> BootAsync()
    {
        var seconds = await Rounds.MediansAsync(warmUps: 150, rounds: 51,
            () => Rounds.SecondsAsync(async () => await (await new DeviceBuilder().StartAsync()).DisposeAsync()),
            () => Rounds.SecondsAsync(() => Bare.Start().Terminate()));
        return [Row.AtMost(5, "One more device, booted and shut down", seconds[0], "a bare ActorSystem", seconds[1])];
    }

    public static async Task<Row[]> ColdStartAsync()
    {
        const int Spawns = 10_000;
        int[] apps = [.. Enumerable.Range(0, 20)];
        await using var bench = await BenchDevice.StartAsync(apps.Length);
        var bare = Bare.Start();
        var seconds = await Rounds.MediansAsync(warmUps: 30, rounds: 21, StartsAsync, SpawnsAsync);
        await bare.Terminate();
        return [Row.AtMost(50, "Cold start of an activity, to resumed", seconds[0], "spawning an actor", seconds[1])];

        async Task<double> StartsAsync()
        {
            List<double> each = [];
            foreach (var app in Enumerable.Repeat(apps, 5).SelectMany(all => all))
            {
                await bench.EachAsync([app], async (shell, _) =>
                    each.Add(await Rounds.SecondsAsync(() => BenchDevice.ColdStartAsync(shell, app))));
                await bench.EachAsync([app], BenchDevice.ForceStopAsync);
            }
            return each.Average();
        }

        async Task<double> SpawnsAsync()
        {
            var began = Stopwatch.GetTimestamp();
            var parent = await Bare.SpawnAsync(bare, Spawns);
            var took = Stopwatch.GetElapsedTime(began);
            await parent.GracefulStop(TimeSpan.FromMinutes(1));
            return took.TotalSeconds / Spawns;
        }
    }

    /// <summary>The packages are installed beforehand, and the log's buffers are full.</summary>
    public static async Task<Row[]> MemoryAsync()
    {
        const int Before = 1000, Added = 4000;
        await using var bench = await BenchDevice.StartAsync(Before + Added);
        await bench.EachAsync(Enumerable.Range(0, Before), BenchDevice.BroadcastAsync);
        var process =
            await GrowthAsync(() => bench.EachAsync(Enumerable.Range(Before, Added), BenchDevice.BroadcastAsync)) / Added;
        BenchDevice.Check(await bench.CountProcessesAsync() == Before + Added, "processes were killed");
        var bare = Bare.Start();
        await Bare.SpawnAsync(bare, Before);
        var actor = await GrowthAsync(() => Bare.SpawnAsync(bare, Added)) / Added;
        await bare.Terminate();
        return
        [
            new Row("Memory per idle app process, system records included", $"{Row.Digits(process / 1000)} kB",
                $"{Row.Digits(actor / 1000)} kB, an idle actor", process / actor, "at most 10×", process / actor <= 10),
        ];
    }

    private static async Task<double> GrowthAsync(Func<Task> grow)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        await grow();
        return GC.GetTotalMemory(forceFullCollection: true) - before;
    }
}
