using Akka.Actor;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Hosting.TestKit.Flows;

namespace AndroidActors.Hosting.TestKit;

/// <summary>
/// A device under test. Each action returns when the device has settled, so what follows it needs no waiting. Await one
/// member at a time. Whatever fails throws an <see cref="ExpectationException"/>.
/// </summary>
public sealed partial class TestDevice
{
    private readonly AndroidDevice _device;
    private readonly ActorSystem _probes;
    private readonly FlowRecorder _flow = new();
    private readonly ImmutableArray<string> _services;
    private readonly List<Task> _waiting = [];
    private DeviceShell? _session;

    internal TestDevice(AndroidDevice device, DeviceBuilder builder, ActorSystem probes)
    {
        (_device, _probes) = (device, probes);
        Apps = [.. builder.Apps.Select(app => app.Name).Distinct()];
        _services = [.. builder.Plan.Services.Select(row => row.Name)];
        device.Kernel.Tap += _flow.Record;
        device.Kernel.BinderHook = Rules;
    }

    /// <summary>The device itself, for what this class has no verb for, such as installing another app.</summary>
    public AndroidDevice Android => _device;

    /// <summary>The packages that the test installed at the start.</summary>
    internal ImmutableArray<string> Apps { get; }

    internal CallRules Rules { get; } = new();

    internal int StepCount { get; private set; }

    /// <summary>Set while the kill check plays a scenario. It is given each step once that has settled.</summary>
    internal Func<string, Task>? AfterStep { get; set; }

    /// <summary>Whether the kill check has killed processes behind the scenario's back.</summary>
    internal bool WasKilled { get; set; }

    internal ValueTask ShutDownAsync() => _device.DisposeAsync();

    /// <summary>Does one action of a test, and lets the device settle.</summary>
    internal async Task StepAsync(string step, Func<Task> action)
    {
        _flow.Step = $"{++StepCount}. {step}";
        try
        {
            await action();
            await SettleAsync();
            var failed = _waiting.Find(work => work.Exception?.InnerException is InvalidOperationException);
            _waiting.RemoveAll(work => work.IsCompleted);
            if (failed is not null)
                throw new DeviceException($"an earlier step has failed: {failed.Exception!.InnerException!.Message}");
        }
        catch (DeviceException refusal)
        {
            throw await FailureAsync($"Cannot {step}: {refusal.Message}");
        }
        if (AfterStep is not null)
            await AfterStep(step);
    }

    /// <summary>Runs work as the shell, and settles. Work that waits for time or a probe goes on during later steps.</summary>
    /// <exception cref="DeviceException">The device refused.</exception>
    internal async Task ActAsync(Func<ShellProcess, Task> work)
    {
        var running = _device.Shell.RunAsync(async shell =>
        {
            await work(shell);
            return true;
        });
        await SettleAsync();
        if (!running.IsCompleted)
            _waiting.Add(running);
        else if (running.Exception?.InnerException is { } cause)
            throw new DeviceException(cause.Message, cause);
    }

    /// <summary>Reads something as the shell, unseen by the probes. Null if whoever must answer is busy or gone.</summary>
    internal async Task<T?> LookAsync<T>(Func<ShellProcess, Task<T?>> read) where T : class
    {
        await _device.SettleAsync();
        (var step, _flow.Step) = (_flow.Step, null);
        var reading = _device.Shell.RunAsync(read);
        await _device.SettleAsync();
        _flow.Step = step;
        return reading.IsCompletedSuccessfully ? await reading : null;
    }

    /// <summary>Runs commands in a session of their own, so that what they print later reaches nobody.</summary>
    internal Task CommandAsync(string commands) => RunAsync(new DeviceShell(_device), commands);

    internal void Annotate(string step) => _flow.Step = step;

    private static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static async Task<string> RunAsync(DeviceShell shell, string commands)
    {
        var (exitCode, output, error) = await shell.RunAsync(commands);
        return exitCode == 0
            ? output.TrimEnd('\n')
            : throw new DeviceException($"exit code {exitCode}\n{error}{output}".TrimEnd());
    }

    private async Task SettleAsync()
    {
        if (!await _device.SettleAsync())
        {
            throw new ExpectationException(
                "The device does not settle: an app blocks its thread, loops, or awaits something outside the device.",
                Section("Messages", _flow.Describe([])));
        }
    }

    private string AppOr(string? package) => package ?? (Apps is [var first, ..]
        ? first
        : throw new InvalidOperationException("The test has installed no app. Pass one to the constructor of DeviceTest."));
}
