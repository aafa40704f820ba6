using Akka.Actor;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>A place in the log. In a cluster it carries over to the logd that takes over after a failover.</summary>
internal sealed class LogcatReader(AndroidDevice device, LogBuffer[] buffers, CancellationToken cancellation)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    private IActorRef? _logd;
    private LogEntry? _last;
    private long _next;

    /// <summary>All that logd holds now.</summary>
    public async Task<List<LogEntry>> ReadHeldAsync()
    {
        var logd = device.Shell.Process.Environment.Logd;
        var page = await ReadAsync(logd, 0, wait: false);
        List<LogEntry> entries = [.. page.Entries];
        for (var end = page.End; page.Next < end; entries.AddRange(page.Entries))
            page = await ReadAsync(logd, page.Next, wait: false);
        (_logd, _next, _last) = (logd, page.Next, entries.LastOrDefault() ?? _last);
        return entries;
    }

    /// <summary>Waits a while for further entries. There may be none.</summary>
    public async Task<IEnumerable<LogEntry>> ReadMoreAsync()
    {
        try
        {
            if (_logd is null || !_logd.Equals(device.Shell.Process.Environment.Logd))
                return Unseen(_last, await ReadHeldAsync());
            var page = await ReadAsync(_logd, _next, wait: true);
            (_next, _last) = (page.Next, page.Entries.LastOrDefault() ?? _last);
            return page.Entries;
        }
        catch (DeadObjectException)
        {
            // Settling learns which logd is the device's now.
            await Task.Delay(RetryPause, cancellation);
            await device.SettleAsync(cancellation);
            return [];
        }
    }

    /// <summary>
    /// Positions differ between one logd and its mirror, so the place is found by the last entry that was read.
    /// </summary>
    private static IEnumerable<LogEntry> Unseen(LogEntry? last, List<LogEntry> entries)
    {
        if (last is null)
            return entries;
        var place = entries.FindLastIndex(entry => entry with { EventData = last.EventData } == last);
        return place >= 0 ? entries.Skip(place + 1) : entries.Where(entry => entry.Time > last.Time);
    }

    private Task<LogPage> ReadAsync(IActorRef logd, long from, bool wait) =>
        device.Shell.RunAsync(shell => shell.Process.ProxyOf<ILogd>(logd).ReadPageAsync(buffers, from, wait))
            .WaitAsync(cancellation);
}
