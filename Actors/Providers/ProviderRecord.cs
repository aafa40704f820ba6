using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Providers;

/// <summary>A provider from the first request for it, or its publication, until its process dies.</summary>
internal sealed class ProviderRecord(InstalledProvider provider, long number)
{
    public InstalledProvider Provider => provider;

    public ProcessKey Key => provider.Key;

    public int Hash => RecordHash.Of(number + (1 << 24));

    /// <summary>Null while it is launching.</summary>
    public BinderHandle? Binder { get; set; }

    /// <summary>How often it has been asked to launch.</summary>
    public int Launches { get; set; }

    /// <summary>
    /// By client. The shell's and the system's own, which belong to no process record, count as one client each.
    /// </summary>
    public Dictionary<CallingIdentity, ProviderConnection> Connections { get; } = [];

    public override string ToString() => $"ContentProviderRecord{{{Hash:x} u{Uids.User(Key.Uid)} {provider.Info.Name}}}";
}

/// <summary>One client's references to one provider.</summary>
/// <param name="id">Its number.</param>
/// <param name="record">The provider.</param>
/// <param name="caller">The client.</param>
/// <param name="client">Its process; null for what Android calls an external handle.</param>
internal sealed class ProviderConnection(long id, ProviderRecord record, CallingIdentity caller, AppProcess? client)
{
    public long Id => id;

    public ProviderRecord Record => record;

    public CallingIdentity Caller => caller;

    public AppProcess? Client => client;

    public int Stable { get; set; }

    public int Unstable { get; set; }

    /// <summary>Runs while it has no reference, and ends it.</summary>
    public IDisposable? Linger { get; set; }

    /// <summary>Calls that wait for the provider to be published, or for the connection to end.</summary>
    public List<TaskCompletionSource> Waiters { get; } = [];

    public void Wake()
    {
        TaskCompletionSource[] waiters = [.. Waiters];
        Waiters.Clear();
        Array.ForEach(waiters, waiter => waiter.TrySetResult());
    }
}
