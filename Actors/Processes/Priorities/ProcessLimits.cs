using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes.Priorities;

/// <summary>Keeps the cached and the empty processes within their limits. The least recently used go first.</summary>
internal sealed class ProcessLimits(BinderThread thread, ProcessList processes, ProcessSettings settings)
{
    private IDisposable? _nextOld;

    /// <summary>Kills at most one, since a death changes the priorities of others. Returns whether it did.</summary>
    public bool KillOne()
    {
        var lru = processes.Priorities.Lru;
        var (cached, empty) = (lru.Count(IsCached), lru.Count(IsEmpty));
        if (cached > settings.MaxCached)
            return KillOldest(IsCached, $"cached #{cached}", $"{cached} cached processes, and the limit is {settings.MaxCached}");
        if (empty > settings.MaxEmpty)
            return KillOldest(IsEmpty, $"empty #{empty}", $"{empty} empty processes, and the limit is {settings.MaxEmpty}");
        // A process may die of age once more than half the limit are newer than it.
        if (empty - 1 <= settings.MaxEmpty / 2)
            return false;
        var unused = thread.Process.Kernel.Clock.Uptime - lru.Oldest(IsEmpty).First().LastUsed;
        if (unused >= settings.MaxEmptyTime)
        {
            var seconds = (long)unused.TotalSeconds;
            return KillOldest(IsEmpty, $"empty for {seconds}s", $"{empty} empty processes, and had not been used for {seconds}s");
        }
        _nextOld?.Dispose();
        _nextOld = thread.After(settings.MaxEmptyTime - unused, processes.Review);
        return false;
    }

    private static bool IsCached(Band band) => band.IsCachedActivity;

    private static bool IsEmpty(Band band) => band is { State: ProcState.CachedEmpty, InDoubt: false };

    private bool KillOldest(Func<Band, bool> among, string reason, string detail)
    {
        processes.Kill(processes.Priorities.Lru.Oldest(among).First(), reason, $"it was the least recently used of {detail}");
        return true;
    }
}
