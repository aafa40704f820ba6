using System.CommandLine;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>What each kind of work costs system_server, from the device's own trace, and what a trace costs.</summary>
internal static class LoadBenchmark
{
    private const int Apps = 1000;
    private const int PerRound = 50;

    private static readonly ImmutableArray<(string Name, Func<ShellProcess, int, Task> Work)> Steps =
    [
        ("A kill", BenchDevice.ForceStopAsync),
        ("A cold start", BenchDevice.ColdStartAsync),
        ("A targeted broadcast", BenchDevice.BroadcastAsync),
    ];

    public static Command Create()
    {
        var command = new Command("load", "Measures the load on system_server, with 1,000 live processes");
        command.SetAction((_, _) => RunAsync());
        return command;
    }

    private static async Task RunAsync()
    {
        await using var bench = await BenchDevice.StartAsync(Apps);
        await bench.EachAsync(Enumerable.Range(0, Apps), BenchDevice.ColdStartAsync);
        int[] apps = [.. Enumerable.Range(0, PerRound)];
        var traces = Steps.ToDictionary(step => step.Name, _ => new List<Trace>());
        var seconds = await Rounds.MediansAsync(warmUps: 30, rounds: 21,
        [
            .. Steps.Select(step => new Func<Task<double>>(() => bench.TimeAsync(apps, step.Work))),
            .. Steps.Select(step => new Func<Task<double>>(() => TracedAsync(step.Name, step.Work))),
        ]);

        Console.WriteLine("| Work | Settles in | With a trace on | Messages | To or from an app | Busiest actor |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var (index, (name, _)) in Steps.Index())
        {
            var events = traces[name][^1].Events;
            var apart = events.Select(handled => handled.To)
                .Where(lane => lane.Process.StartsWith("bench.", StringComparison.Ordinal)).Select(lane => lane.Name).ToHashSet();
            var crossing = events.Count(handled => apart.Contains(handled.From) != apart.Contains(handled.To.Name));
            var busiest = events.Select(handled => handled.To).Where(lane => lane.Process == "system_server").Distinct()
                .Select(lane => (lane.Name, Seconds: Rounds.Median(traces[name].Select(trace => Busy(trace, lane.Name)))))
                .MaxBy(lane => lane.Seconds);
            Console.WriteLine($"| {name} | {Row.Time(seconds[index])} | {Row.Time(seconds[index + Steps.Length])} "
                + $"| {events.Length / PerRound} | {crossing / PerRound} | `{busiest.Name}`, {Row.Time(busiest.Seconds)} |");
        }

        async Task<double> TracedAsync(string name, Func<ShellProcess, int, Task> work)
        {
            await bench.Device.Tracing.StartAsync();
            bench.Device.Tracing.BeginAction(() => name);
            var took = await bench.TimeAsync(apps, work);
            await bench.Device.Tracing.StopAsync();
            traces[name] = [.. traces[name].TakeLast(4), await bench.Device.Tracing.ReadAsync()];
            return took;
        }
    }

    private static double Busy(Trace trace, string lane) =>
        trace.Events.Where(handled => handled.To.Name == lane).Sum(handled => handled.Duration.TotalSeconds) / PerRound;
}
