using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;

namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>
/// Two shell sessions that keep a cluster busy: one with the mix of events, and one with writes that it remembers.
/// </summary>
internal sealed class ClusterLoad(AndroidDevice device, int seed, TextWriter script)
{
    private const int Keys = 16;

    /// <summary>Longer than a failover and any of Android's timeouts that the mix runs into.</summary>
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromMinutes(3);

    private static readonly TimeSpan SettleFor = TimeSpan.FromMilliseconds(20);

    private readonly EventMix _mix = new(new Random(seed), realClock: true);
    private readonly DeviceShell _user = Hasty(device);
    private readonly DeviceShell _writer = Hasty(device);
    private readonly DeviceShell _checker = new(device);

    /// <summary>What each key may hold: its last acknowledged value, and those that were tried since.</summary>
    private readonly Dictionary<string, List<string>> _allowed = [];

    private int _lastValue;

    public int Events { get; private set; }

    public int Acknowledged { get; private set; }

    /// <summary>Runs until it is told to stop, and then finishes the commands that are under way.</summary>
    public Task RunAsync(Task stop, CancellationToken cancellation) => Task.WhenAll(
        RepeatAsync(stop, async () =>
        {
            await TakeAsync(_user, new Step(_mix.Next()), cancellation);
            Events++;
        }),
        RepeatAsync(stop, () => WriteAsync(cancellation)));

    /// <summary>Runs a step in a third session, which waits for the device to settle.</summary>
    public Task<ShellResult> TakeAsync(Step step, CancellationToken cancellation) => TakeAsync(_checker, step, cancellation);

    public async Task RepairAsync(CancellationToken cancellation)
    {
        foreach (var repair in _mix.Repairs())
            await TakeAsync(new Step(repair), cancellation);
    }

    /// <exception cref="SoakFailure">One was lost.</exception>
    public async Task CheckWritesAsync(CancellationToken cancellation)
    {
        foreach (var (key, allowed) in _allowed)
        {
            var value =
                (await TakeAsync(new Step($"settings get global {key}", "a setting can be read"), cancellation)).Output.Trim();
            if (!allowed.Contains(value))
                throw new SoakFailure(
                    $"An acknowledged write was lost: {key} is {value}, and not {string.Join(" or ", allowed)}.");
        }
    }

    /// <summary>Two sessions that each waited for the device to settle would mostly wait for each other.</summary>
    private static DeviceShell Hasty(AndroidDevice device) => new(device, new ShellOptions
    {
        Settle = async cancellation =>
        {
            using var brief = new CancellationTokenSource(SettleFor);
            try
            {
                await device.SettleAsync(brief.Token);
            }
            catch (OperationCanceledException)
            {
                // The next command meets a busy device.
            }
            catch (DeviceException)
            {
                // system_server's node has gone, and only settling finds the next.
                await device.SettleAsync(cancellation);
            }

            return true;
        },
    });

    private static async Task RepeatAsync(Task stop, Func<Task> work)
    {
        while (!stop.IsCompleted)
            await work();
    }

    private async Task WriteAsync(CancellationToken cancellation)
    {
        var (key, value) = ($"soak_{++_lastValue % Keys}", $"{_lastValue}");
        _allowed[key] = [.. _allowed.GetValueOrDefault(key, ["null"]), value];
        if ((await TakeAsync(_writer, new Step($"settings put global {key} {value}"), cancellation)).ExitCode == 0)
            (_allowed[key], Acknowledged) = ([value], Acknowledged + 1);
    }

    private async Task<ShellResult> TakeAsync(DeviceShell shell, Step step, CancellationToken cancellation)
    {
        await script.WriteLineAsync(step.Line);
        try
        {
            return await SoakRun.JudgeAsync(shell, step, cancellation).WaitAsync(AnswerWithin, cancellation);
        }
        catch (TimeoutException)
        {
            throw new SoakFailure($"'{step.Commands}' was not answered within {AnswerWithin.TotalSeconds} s.");
        }
    }
}
