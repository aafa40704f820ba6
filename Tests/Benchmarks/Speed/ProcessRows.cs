using System.Diagnostics;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>The rows that run whole programs.</summary>
internal static class ProcessRows
{
    private static readonly TimeSpan CalmAfter = TimeSpan.FromSeconds(10);

    /// <summary>Long enough to take in a round of the Watchdog.</summary>
    private static readonly TimeSpan IdleFor = TimeSpan.FromSeconds(30);

    public static async Task<Row[]> StartUpAsync(string published)
    {
        var seconds = await Rounds.MediansAsync(warmUps: 3, rounds: 21,
            () => RunAsync(Path.Combine(published, "android-actors"), "run", "-c", "getprop sys.boot_completed"),
            () => RunAsync(Path.Combine(published, "bare", "bare-system")));
        const string Work = "Whole process: `run -c 'getprop sys.boot_completed'`";
        return [Row.AtMost(2, Work, seconds[0], "a bare ActorSystem", seconds[1])];
    }

    public static async Task<Row[]> ApkAsync(string apk)
    {
        var seconds = await Rounds.MediansAsync(warmUps: 20, rounds: 21,
            () => Rounds.SecondsAsync(() => Task.FromResult(AppPackage.FromFile(apk))),
            () => RunAsync("aapt2", "dump", "xmltree", "--file", "AndroidManifest.xml", apk));
        return [Row.AtMost(1, $"Reading {Path.GetFileName(apk)}, warm", seconds[0], "`aapt2 dump xmltree`", seconds[1])];
    }

    public static async Task<Row[]> IdleAsync(string published)
    {
        using var serve = Start(Path.Combine(published, "android-actors"), "serve", "--adb-port", "0", "--web-port", "0");
        try
        {
            BenchDevice.Check(await serve.StandardOutput.ReadLineAsync() is not null, "serve did not start");
            await Task.Delay(CalmAfter);
            var before = serve.TotalProcessorTime;
            await Task.Delay(IdleFor);
            serve.Refresh();
            var percent = 100 * ((serve.TotalProcessorTime - before) / IdleFor);
            return [new Row("An idle `serve`", $"{percent:0.00}% of a core", "1% of a core", percent, "under 1×", percent < 1)];
        }
        finally
        {
            serve.Kill();
        }
    }

    /// <summary>The seconds that it took.</summary>
    public static Task<double> RunAsync(string program, params string[] arguments) => Rounds.SecondsAsync(async () =>
    {
        using var process = Start(program, arguments);
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        BenchDevice.Check(process.ExitCode == 0, $"{program} exited with {process.ExitCode}. {output}");
    });

    private static Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
}
