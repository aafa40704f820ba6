using System.Diagnostics;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector.Web;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>
/// Keeps the JSON of each part of the page up to date, for all open pages at once. With no page open it does nothing. It reads
/// when it is poked, as each log entry and action does, and once a second for the changes that log nothing.
/// </summary>
internal sealed class DeviceWatch(AndroidDevice device, Action<string> warn) : IAsyncDisposable
{
    private const int MaxPages = 32;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>So that reloading the page does not cost its trace.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private readonly Pulse _pokes = new();
    private readonly Pulse _changes = new();
    private volatile ImmutableDictionary<string, string> _parts = [];
    private CancellationTokenSource? _stop;
    private Task _watching = Task.CompletedTask;
    private int _pages;
    private int _everOpened;

    /// <summary>By name. A part that has not changed stays the same string.</summary>
    public ImmutableDictionary<string, string> Parts => _parts;

    public Task NextChange => _changes.Next;

    public void Poke() => _pokes.Raise();

    /// <exception cref="HttpError">Too many are open.</exception>
    public void PageOpened()
    {
        lock (_gate)
        {
            if (_pages == MaxPages)
                throw new HttpError(503, $"{MaxPages} pages are open already. Close one.");
            (_pages, _everOpened) = (_pages + 1, _everOpened + 1);
            if (_stop is { IsCancellationRequested: false })
                return;
            var (previous, stop) = (_watching, _stop = new CancellationTokenSource());
            _watching = Task.Run(() => WatchAsync(previous, stop.Token));
        }
    }

    public void PageClosed()
    {
        lock (_gate)
        {
            if (--_pages == 0)
                _ = StopSoonAsync(_everOpened);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (_stop?.CancelAsync() ?? Task.CompletedTask);
        await _watching.WaitAsync(Period).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task StopSoonAsync(int opened)
    {
        await Task.Delay(Linger);
        lock (_gate)
        {
            if (_everOpened == opened)
                _ = _stop!.CancelAsync();
        }
    }

    private async Task WatchAsync(Task previous, CancellationToken stop)
    {
        await previous;
        await using var trace = new TraceLoan(device.Tracing);
        await trace.BeginAsync();
        var reader = new DeviceReader(device, Poke);
        try
        {
            while (true)
            {
                var (poked, began) = (_pokes.Next, Stopwatch.GetTimestamp());
                await ReadAsync(reader, stop);
                // However large the device is, it spends at most a fifth of its time on being watched.
                var rest = Math.Clamp(4 * Stopwatch.GetElapsedTime(began).Ticks, ShortestRest.Ticks, Period.Ticks);
                await Task.Delay(TimeSpan.FromTicks(rest), stop);
                await Pulse.WaitAsync(poked, Period, stop);
            }
        }
        catch (OperationCanceledException)
        {
            _parts = [];
        }
    }

    private async Task ReadAsync(DeviceReader reader, CancellationToken stop)
    {
        var reading = reader.ReadAsync();
        await Pulse.WaitAsync(reading, Patience, stop);
        // No second read is begun, since it would only queue behind this one.
        if (!reading.IsCompleted)
            Publish([("status", reader.Status("stalled", "A system service is not answering."))]);
        try
        {
            Publish(await reading.WaitAsync(stop));
        }
        catch (Exception failure)
        {
            stop.ThrowIfCancellationRequested();
            warn($"reading the device failed: {failure}");
            Publish([("status", reader.Status("down", failure.Message))]);
            await Task.Delay(Patience, stop);
        }
    }

    private void Publish(IEnumerable<(string Name, object? Value)> parts)
    {
        var before = _parts;
        _parts = before.SetItems(parts.Select(part => KeyValuePair.Create(part.Name, EventStream.Json(part.Value)))
            .Where(part => before.GetValueOrDefault(part.Key) != part.Value));
        if (_parts != before)
            _changes.Raise();
    }
}
