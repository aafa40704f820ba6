using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Shell;

/// <summary>
/// How a server's commands wait for the device to settle. One waits up to the limit. If that is not enough, something is keeping
/// the device busy, and until it lets go all commands wait only a moment.
/// </summary>
internal sealed class ShortSettle(AndroidDevice device, TimeSpan limit)
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(25);

    private volatile Task _overdue = Task.CompletedTask;

    /// <summary>Always true: on a real device, too, a command returns while others are at work.</summary>
    public async Task<bool> SettleAsync(CancellationToken cancellation)
    {
        var isBusy = !_overdue.IsCompleted;
        Task settling = isBusy ? _overdue : device.SettleAsync(CancellationToken.None);
        await settling.WaitAsync(isBusy ? Moment : limit, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        if (!settling.IsCompleted)
            _overdue = settling;
        return true;
    }
}
