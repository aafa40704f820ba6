using System.Globalization;
using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;
using Microsoft.Extensions.Logging;

namespace AndroidActors.Tests.Apps;

/// <summary>It takes over the console, so it runs alone.</summary>
[CollectionDefinition(nameof(QuietLibraryTests), DisableParallelization = true), Collection(nameof(QuietLibraryTests))]
public sealed class QuietLibraryTests
{
    [Fact]
    public async Task A_device_with_crashes_and_storage_prints_nothing_and_leaves_the_process_as_it_was()
    {
        var (output, error, before) = (Console.Out, Console.Error, ProcessSettings());
        using var printed = new StringWriter();
        using var scratch = new Scratch();
        using var loggers = LoggerFactory.Create(logging => logging.SetMinimumLevel(LogLevel.Trace));
        Console.SetOut(printed);
        Console.SetError(printed);
        try
        {
            await LiveAsync(builder => builder.UseDataDirectory(scratch.Folder));
            await LiveAsync(builder => builder.UseLogging(loggers));
        }
        finally
        {
            Console.SetOut(output);
            Console.SetError(error);
        }

        Assert.Equal(("", before), (printed.ToString(), ProcessSettings()));
    }

    private static async Task LiveAsync(Action<DeviceBuilder> configure)
    {
        await using var device = await TestDevice.StartAsync(configure, AppPackage.FromAssembly(typeof(Shopping.Till).Assembly));
        await device.ShAsync("tap com.example.shopping; input text tea; app throw; reboot");
    }

    private static string ProcessSettings()
    {
        ThreadPool.GetMinThreads(out var least, out _);
        ThreadPool.GetMaxThreads(out var most, out _);
        return $"{least} {most} {Environment.CurrentDirectory} {Environment.ExitCode} {CultureInfo.DefaultThreadCurrentCulture} "
            + $"{System.Runtime.GCSettings.LatencyMode} {Environment.GetEnvironmentVariables().Count}";
    }
}
