using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Device;

public sealed partial class AndroidDevice
{
    /// <summary>The reason of a reboot that leads into safe mode.</summary>
    internal const string SafeMode = "safe-mode";

    private static readonly TimeSpan BootCheckPeriod = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BootLimit = TimeSpan.FromMinutes(1);

    private readonly Lock _rebootGate = new();
    private Task _reboot = Task.CompletedTask;

    /// <summary>Raised as a reboot begins, with the task of that reboot.</summary>
    internal event Action<Task>? Rebooting;

    /// <summary>Runs init from the start, and completes when the device is up. A call during a reboot joins that one.</summary>
    internal Task RebootAsync(bool safeMode = false)
    {
        lock (_rebootGate)
        {
            if (_reboot.IsCompleted)
            {
                _reboot = PowerCycleAsync(safeMode);
                Rebooting?.Invoke(_reboot);
            }
            return _reboot;
        }
    }

    internal async Task<BootReport> GetBootReportAsync() =>
        (await Shell.RunAsync(shell => shell.Init.GetBootReportAsync()).ConfigureAwait(false)).Value;

    private async Task PowerCycleAsync(bool safeMode)
    {
        await Shell.RunAsync(async shell =>
        {
            if (safeMode)
                await shell.Properties.SetAsync(BootMode.SafeModeRequest, "1");
            await shell.Properties.SetAsync("sys.powerctl", "reboot");
            return true;
        }).ConfigureAwait(false);
        await WaitUntilUpAsync(CancellationToken.None).ConfigureAwait(false);
    }

    /// <summary>The virtual clock is moved for a boot that waits for time, such as for a slow system service.</summary>
    private async Task WaitUntilUpAsync(CancellationToken cancellation)
    {
        for (var limit = Uptime + BootLimit; ;)
        {
            // The short limit is for an app that was blocking its thread, and still is.
            using var brief = new CancellationTokenSource(HasVirtualClock ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(1));
            await ((Task)SettleAsync(brief.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            var report = await GetBootReportAsync().ConfigureAwait(false);
            if (report.HasBooted)
                return;
            if (report.WhyDown is not null || Uptime >= limit)
            {
                var crashes = await Shell.RunAsync(shell => shell.Logd.ReadAsync([LogBuffer.Crash], 0)).ConfigureAwait(false);
                var cause = report.WhyDown
                    ?? $"after {BootLimit.TotalSeconds:0} s it had got no further than {report.Steps.LastOrDefault()?.Name}";
                throw new DeviceException(
                    $"The boot did not complete: {cause}. {crashes.Entries.LastOrDefault()?.Text}".TrimEnd());
            }
            await (HasVirtualClock ? AdvanceAsync(BootCheckPeriod, cancellation) : Task.Delay(BootCheckPeriod, cancellation))
                .ConfigureAwait(false);
        }
    }
}
