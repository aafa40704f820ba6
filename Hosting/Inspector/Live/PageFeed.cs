using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector.Web;
using AndroidActors.Hosting.Shell.Commands;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>Pushes to one page: each part as it changes, and the log. A slow page skips states; nothing queues.</summary>
internal sealed class PageFeed(AndroidDevice device, DeviceWatch watch, EventStream events)
{
    /// <summary>The page keeps no more than this.</summary>
    private const int LogEntries = 5000;

    /// <summary>The page takes a silence of three of these for a lost connection.</summary>
    private static readonly TimeSpan PingPeriod = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    public async Task RunAsync(CancellationToken cancellation)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        watch.PageOpened();
        try
        {
            Task[] loops = [SendPartsAsync(end.Token), SendLogAsync(end.Token)];
            await Task.WhenAny(loops);
            await end.CancelAsync();
            await Task.WhenAll(loops);
        }
        finally
        {
            watch.PageClosed();
        }
    }

    private async Task SendPartsAsync(CancellationToken cancellation)
    {
        for (ImmutableDictionary<string, string> sent = []; ;)
        {
            var (next, parts) = (watch.NextChange, watch.Parts);
            // In one event, so that the page never draws one moment's tasks beside another's processes.
            var changed = parts.Where(part => !ReferenceEquals(part.Value, sent.GetValueOrDefault(part.Key)));
            var json = $"{{{string.Join(',', changed.Select(part => $"\"{part.Key}\":{part.Value}"))}}}";
            await events.SendJsonAsync("state", json, cancellation);
            sent = parts;
            await Pulse.WaitAsync(next, PingPeriod, cancellation);
        }
    }

    private async Task SendLogAsync(CancellationToken cancellation)
    {
        var reader = new LogcatReader(device, Enum.GetValues<LogBuffer>(), cancellation);
        while (true)
        {
            try
            {
                if ((await reader.ReadMoreAsync()).TakeLast(LogEntries).Select(Views.Log).ToArray() is not [_, ..] entries)
                    continue;
                watch.Poke();
                await events.SendAsync("log", entries, cancellation);
            }
            catch (Exception failure) when (DeviceFailure.Is(failure))
            {
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }
}
