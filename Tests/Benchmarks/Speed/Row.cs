using System.Diagnostics;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>One line of the table: a figure of the product beside its yardstick.</summary>
/// <param name="Work">What was measured.</param>
/// <param name="Ours">The product's figure.</param>
/// <param name="Yardstick">What it is compared with.</param>
/// <param name="Ratio">Ours to the yardstick.</param>
/// <param name="Target">The bound on that, in words.</param>
/// <param name="Holds">Whether it is within the bound.</param>
internal sealed record Row(string Work, string Ours, string Yardstick, double Ratio, string Target, bool Holds)
{
    public const string Header = "| Work | AndroidActors | Beside | Ratio | Target |\n|---|---|---|---|---|";

    public static Row AtMost(double limit, string work, double ours, string yardstick, double bare) =>
        new(work, Time(ours), $"{Time(bare)}, {yardstick}", ours / bare, $"at most {limit}×", ours / bare <= limit);

    public static string Time(double seconds) => seconds switch
    {
        >= 1e-3 => $"{Digits(seconds * 1e3)} ms",
        >= 1e-6 => $"{Digits(seconds * 1e6)} µs",
        _ => $"{Digits(seconds * 1e9)} ns",
    };

    public static string Digits(double value) => value >= 100 ? $"{value:0}" : value >= 10 ? $"{value:0.0}" : $"{value:0.00}";

    public override string ToString() =>
        $"| {Work} | {Ours} | {Yardstick} | {Digits(Ratio)}× | {Target}{(Holds ? "" : ", **missed**")} |";
}

/// <summary>Times work that BenchmarkDotNet does not suit: it changes the device, or involves other processes.</summary>
internal static class Rounds
{
    /// <summary>Runs them in turn, so that the machine's drift hits all alike. Gives the median of what each returned.</summary>
    public static async Task<double[]> MediansAsync(int warmUps, int rounds, params Func<Task<double>>[] work)
    {
        var results = Array.ConvertAll(work, _ => new List<double>());
        for (var round = -warmUps; round < rounds; round++)
        {
            foreach (var (index, measure) in work.Index())
                results[index].Add(await measure());
        }
        return Array.ConvertAll(results, all => Median(all.Skip(warmUps)));
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    /// <summary>The seconds for each of so many operations that the work does.</summary>
    public static async Task<double> SecondsAsync(Func<Task> work, int operations = 1)
    {
        var began = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(began).TotalSeconds / operations;
    }
}
