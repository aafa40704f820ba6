using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>Runs one script on many devices, and compares their tasks and each app's callbacks after every step.</summary>
internal static class RepeatedSoak
{
    /// <summary>The digests of one run are kept in memory.</summary>
    public const int MaxEvents = 1_000_000;

    public static async Task<int> RunAsync(
        SoakScript script, int runs, Func<DeviceBuilder> builder, Replay replay, CancellationToken cancellation)
    {
        List<ulong> first = [];
        // More devices than cores, so that each is often put aside in the middle of something.
        var together =
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount * 2, CancellationToken = cancellation };
        try
        {
            await OnceAsync(1, cancellation);
            await Parallel.ForAsync(2, runs + 1, together, OnceAsync);
        }
        catch (RunFailure failure)
        {
            return replay.Fail(failure.When, failure.Message, writer => script.Write(writer, failure.Steps));
        }

        replay.WriteIfWanted(writer => script.Write(writer, first.Count));
        Console.WriteLine($"Passed: {runs} of {runs} runs had the same tasks and callbacks after each of {first.Count} steps "
            + $"(digest {first.Aggregate((sum, digest) => sum + digest):x16}).");
        return 0;

        async ValueTask OnceAsync(int number, CancellationToken stop)
        {
            await using var run = await SoakRun.StartAsync(builder(), stop);
            try
            {
                foreach (var step in script.Steps())
                {
                    await run.TakeAsync(step, stop);
                    var digest = LogWatch.Fold(run.Log.Digest, await run.PrintAsync(SoakScript.Tasks));
                    if (number == 1)
                        first.Add(digest);
                    else if (digest != first[(int)run.Steps - 1])
                        throw new SoakFailure(
                            $"After '{step.Commands}', the tasks or callbacks differ from those of the first run.");
                }
            }
            catch (SoakFailure failure)
            {
                throw new RunFailure($"event {run.Events} of run {number}", run.Steps, failure.Message);
            }
        }
    }

    private sealed class RunFailure(string when, long steps, string message) : Exception(message)
    {
        public string When => when;

        public long Steps => steps;
    }
}
