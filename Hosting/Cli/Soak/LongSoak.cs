using System.Diagnostics;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>A soak on one node. To the script's own checks it adds those of the host's threads and memory.</summary>
internal static class LongSoak
{
    /// <summary>Room for the histories that were not full yet at the first rest, such as DropBox.</summary>
    public const long MemorySlack = 16 << 20;

    private static readonly TimeSpan ThreadsRetireWithin = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(
        SoakScript script, DeviceBuilder builder, Replay replay, CancellationToken cancellation)
    {
        await using var run = await SoakRun.StartAsync(builder, cancellation);
        var (began, threads, firstHeap) = (Stopwatch.GetTimestamp(), run.Device.Kernel.Workers.ThreadCount, 0L);
        try
        {
            foreach (var step in script.Steps())
            {
                await run.TakeAsync(step, cancellation);
                if (!step.IsRest)
                    continue;
                var heap = GC.GetTotalMemory(forceFullCollection: true);
                firstHeap = firstHeap == 0 ? heap : firstHeap;
                Console.WriteLine($"{run.Events} events in {Stopwatch.GetElapsedTime(began).TotalSeconds:0} s: "
                    + $"back at the base level, with a heap of {Mebibytes(heap)}");
                if (heap > firstHeap + MemorySlack)
                    throw new SoakFailure($"The heap has grown from {Mebibytes(firstHeap)} to {Mebibytes(heap)}.");
            }

            await ThreadsReturnAsync(run.Device, threads, cancellation);
        }
        catch (SoakFailure failure)
        {
            Console.Write(await run.PrintAsync(SoakScript.State));
            return replay.Fail($"event {run.Events}", failure.Message, writer => script.Write(writer, run.Steps));
        }

        replay.WriteIfWanted(writer => script.Write(writer, run.Steps));
        Console.WriteLine(
            $"Passed: {run.Events} events, of which {run.Refused} were refused, in {run.Device.Uptime.TotalDays:0.0} "
            + $"virtual days. {run.Log.Processes} processes got {run.Log.Callbacks} callbacks (digest {run.Log.Digest:x16}).");
        return 0;
    }

    public static string Mebibytes(long bytes) => $"{bytes / (double)(1 << 20):0.0} MiB";

    private static async Task ThreadsReturnAsync(AndroidDevice device, int before, CancellationToken cancellation)
    {
        var (began, workers) = (Stopwatch.GetTimestamp(), device.Kernel.Workers);
        // A worker that was parked but not yet woken may have been given a twin.
        while (workers.ThreadCount > Math.Max(before, Environment.ProcessorCount))
        {
            if (Stopwatch.GetElapsedTime(began) > ThreadsRetireWithin)
                throw new SoakFailure($"The device has {workers.ThreadCount} threads, and had {before} after its boot.");
            await Task.Delay(100, cancellation);
        }

        Console.WriteLine($"The device has {workers.ThreadCount} thread(s), and had {before} after its boot.");
    }
}
