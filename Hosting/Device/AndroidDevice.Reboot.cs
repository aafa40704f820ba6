namespace AndroidActors.Hosting.Device;

public sealed partial class AndroidDevice
{
    private static readonly TimeSpan BootCheckPeriod = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BootLimit = TimeSpan.FromMinutes(1);

    private readonly Lock _rebootGate = new();
    private Task _reboot = Task.CompletedTask;

    /// <summary>Raised as a reboot begins, with the task of that reboot.</summary>
    internal event Action<Task>? Rebooting;

    /// <summary>Restarts the runtime, and completes when it has booted. A call during a reboot joins that one.</summary>
    internal Task RebootAsync()
    {
        lock (_rebootGate)
        {
            if (_reboot.IsCompleted)
            {
                _reboot = RestartRuntimeAsync();
                Rebooting?.Invoke(_reboot);
            }
            return _reboot;
        }
    }

    private async Task RestartRuntimeAsync()
    {
        var old = await SystemServerPidAsync().ConfigureAwait(false);
        if (old is { } pid)
            await Shell.RunAsync(shell => shell.Processes.KillAsync(pid, 9)).ConfigureAwait(false);
        for (var limit = Uptime + Kernel.Settings.GetTimeSpan("init.restart-period") + BootLimit; Uptime < limit;)
        {
            // The short limit is for an app that was blocking its thread, and still is.
            using var brief = new CancellationTokenSource(HasVirtualClock ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(1));
            await ((Task)SettleAsync(brief.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (await SystemServerPidAsync().ConfigureAwait(false) is { } now && now != old && Host.IsBooted)
                return;
            await (HasVirtualClock ? AdvanceAsync(BootCheckPeriod) : Task.Delay(BootCheckPeriod)).ConfigureAwait(false);
        }
        throw new DeviceException("The boot did not complete after the reboot. See 'logcat -d -b crash'.");
    }

    private Task<int?> SystemServerPidAsync() => Shell.RunAsync(async shell => (await shell.Processes.ListAsync()).Value
        .FirstOrDefault(row => row.Identity is { Name: "system_server", Uid: Messages.Processes.Uids.System })?.Identity.Pid);
}
