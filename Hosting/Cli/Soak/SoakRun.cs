using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>Something that a soak checks does not hold.</summary>
internal sealed class SoakFailure(string message) : Exception(message);

/// <summary>One device on the virtual clock, as it goes through the steps of a script.</summary>
internal sealed class SoakRun(AndroidDevice device, LogWatch log) : IAsyncDisposable
{
    private readonly DeviceShell _shell = new(device);

    public AndroidDevice Device => device;

    public LogWatch Log => log;

    /// <summary>How many steps it has begun.</summary>
    public long Steps { get; private set; }

    /// <summary>The number of the latest event.</summary>
    public int Events { get; private set; }

    public int Refused { get; private set; }

    public static async Task<SoakRun> StartAsync(DeviceBuilder builder, CancellationToken cancellation)
    {
        var log = new LogWatch();
        builder.Tap = log.Tap;
        return new SoakRun(await builder.UseVirtualClock().StartAsync(cancellation), log);
    }

    /// <summary>Runs a step in any session, and judges what it gave.</summary>
    /// <exception cref="SoakFailure">Its claim does not hold, or it ran into a defect.</exception>
    public static async Task<ShellResult> JudgeAsync(DeviceShell shell, Step step, CancellationToken cancellation)
    {
        ShellResult result;
        try
        {
            result = await shell.RunAsync(step.Commands, cancellation);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw new SoakFailure($"'{step.Commands}' threw {exception}");
        }

        cancellation.ThrowIfCancellationRequested();
        if (result.ExitCode != 0 && step.Claim is not null)
            throw new SoakFailure(
                $"It is not true that {step.Claim}: '{step.Commands}' failed.\n{result.Error}{result.Output}".TrimEnd());
        // 127 and a syntax error mean that the mix has a command wrong, and so tests less than it says.
        if (result.ExitCode == 127 || result.Error.Contains("syntax error") || result.Error.Contains("Unknown command")
            || result.Error.Contains("Unknown option") || LogWatch.Defect().IsMatch(result.Error))
            throw new SoakFailure($"'{step.Commands}' ran into a defect: {result.Error}".TrimEnd());
        return result;
    }

    /// <exception cref="SoakFailure">Something does not hold.</exception>
    public async Task TakeAsync(Step step, CancellationToken cancellation)
    {
        var isEvent = step.Events > Events;
        (Steps, Events) = (Steps + 1, step.Events);
        var result = await JudgeAsync(_shell, step, cancellation);
        Refused += isEvent && result.ExitCode != 0 ? 1 : 0;
        if (result.Error.Contains("has not settled"))
            throw new SoakFailure($"The device did not settle after '{step.Commands}'.");
        if (log.Fault is { } fault)
            throw new SoakFailure($"The log shows {fault}");
    }

    public async Task<string> PrintAsync(string commands) => (await _shell.RunAsync(commands)).Output;

    public ValueTask DisposeAsync() => device.DisposeAsync();
}
