namespace AndroidActors.Tests.Os;

/// <summary>Blocks threads as Thread.Sleep does, but until it is disposed, so that no test depends on how fast it runs.</summary>
internal sealed class Blocker : IDisposable
{
    /// <summary>Only so that a hang fails its test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly ManualResetEventSlim _open = new();
    private readonly SemaphoreSlim _arrivals = new(0);

    public bool Block()
    {
        _arrivals.Release();
        _open.Wait();
        return true;
    }

    /// <summary>Completes when so many more threads have come to <see cref="Block"/>.</summary>
    public async Task BlockedAsync(int threads)
    {
        for (var i = 0; i < threads; i++)
            Assert.True(await _arrivals.WaitAsync(Patience), $"Only {i} of {threads} threads came to block.");
    }

    public void Dispose() => _open.Set();
}
