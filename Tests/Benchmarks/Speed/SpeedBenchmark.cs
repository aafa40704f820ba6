using System.CommandLine;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>Prints the table of docs/performance.md.</summary>
internal static class SpeedBenchmark
{
    private static readonly ImmutableArray<string> Names =
        ["start-up", "device", "messaging", "remote", "cold-start", "scale", "memory", "apk", "idle"];

    public static Command Create()
    {
        var rows = new Argument<string[]>("ROW") { Description = "Measures only these" }.AcceptOnlyFromAmong([.. Names]);
        var published = new Option<string>("--published")
        {
            Description = "A folder with the published command, and Tests/BareSystem in bare/. By default it publishes both",
        };
        var apk = new Option<string>("--apk")
        {
            Description = "The APK to read",
            DefaultValueFactory = _ =>
                Path.Combine(Environment.GetEnvironmentVariable("ANDROID_ACTORS_APKS") ?? "", "ApiDemos-debug.apk"),
        };
        var command = new Command("speed", "Measures each row beside bare Akka.NET. Exits with 1 if a target is missed")
        {
            rows,
            published,
            apk,
        };
        command.SetAction((arguments, _) => RunAsync(
            arguments.GetValue(rows) is [_, ..] chosen ? chosen : [.. Names],
            arguments.GetValue(published), arguments.GetValue(apk)!));
        return command;
    }

    private static async Task<int> RunAsync(string[] names, string? published, string apk)
    {
        if (names.Contains("apk") && !File.Exists(apk))
        {
            await Console.Error.WriteLineAsync($"There is no {apk}. Give --apk FILE, or name the other rows.");
            return 2;
        }
        if (names.Intersect(["start-up", "idle"]).Any())
            published ??= await PublishAsync();
        var missed = false;
        Console.WriteLine(Row.Header);
        foreach (var name in names)
        {
            foreach (var row in await MeasureAsync(name, published!, apk))
            {
                Console.WriteLine(row);
                missed |= !row.Holds;
            }
        }
        return missed ? 1 : 0;
    }

    private static Task<Row[]> MeasureAsync(string name, string published, string apk) => name switch
    {
        "start-up" => ProcessRows.StartUpAsync(published),
        "device" => DeviceRows.BootAsync(),
        "messaging" => Task.FromResult(MessagingBenchmarks.Run().ToArray()),
        "remote" => RemoteRows.MeasureAsync(),
        "cold-start" => DeviceRows.ColdStartAsync(),
        "scale" => ScaleRows.MeasureAsync(),
        "memory" => DeviceRows.MemoryAsync(),
        "apk" => ProcessRows.ApkAsync(apk),
        _ => ProcessRows.IdleAsync(published),
    };

    private static async Task<string> PublishAsync()
    {
        BenchDevice.Check(File.Exists("AndroidActors.sln"), "run it in the repository's root, or give --published");
        var folder = Path.GetFullPath(Path.Combine("artifacts", "speed"));
        await ProcessRows.RunAsync("dotnet", "publish", "Hosting/Cli", "-c", "Release", "-o", folder);
        await ProcessRows.RunAsync("dotnet", "publish", "Tests/BareSystem", "-c", "Release", "-o", Path.Combine(folder, "bare"));
        return folder;
    }
}
