using AndroidActors.Hosting.Device.Tracing;

namespace AndroidActors.Hosting.Inspector.Live;

/// <summary>Keeps a trace on for the pages. One that someone else started, before or meanwhile, is left on.</summary>
internal sealed class TraceLoan(DeviceTracing tracing) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private int? _ownStart;

    public async Task BeginAsync()
    {
        if (tracing.IsOn)
            return;
        _ownStart = tracing.Starts + 1;
        await TryAsync(tracing.StartAsync);
    }

    public async ValueTask DisposeAsync()
    {
        if (_ownStart == tracing.Starts)
            await TryAsync(tracing.StopAsync);
    }

    /// <summary>The rest of the page works without a trace, and the Messages panel says when none is on.</summary>
    private static async Task TryAsync(Func<CancellationToken, Task> change)
    {
        using var limit = new CancellationTokenSource(Patience);
        await change(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
