using System.CommandLine;
using AndroidActors.Benchmarks.Failover;
using AndroidActors.Benchmarks.Speed;

namespace AndroidActors.Benchmarks;

internal static class Benchmarks
{
    private static Task<int> Main(string[] arguments) =>
        new RootCommand("Measures AndroidActors. Build it with -c Release, and run it on a quiet machine.")
        {
            SpeedBenchmark.Create(),
            LoadBenchmark.Create(),
            FailoverBenchmark.Create(),
        }.Parse(arguments).InvokeAsync();
}
