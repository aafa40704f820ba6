using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Cluster;

/// <summary>One node's copy of an in-memory data partition. Of two versions of an entry, the higher wins.</summary>
[BinderInterface("data.replica")]
internal interface IReplica
{
    Task PutAsync(string key, Versioned entry);

    Task<Versioned?> GetAsync(string key);

    Task<Blob<ImmutableDictionary<string, long>>> GetVersionsAsync();

    /// <summary>Has it fetch what it lacks from another copy.</summary>
    [Oneway]
    Task CatchUpAsync(BinderHandle source);
}

/// <summary>A null value marks a deletion, which must win over older copies too.</summary>
internal sealed record Versioned(long Version, object? Value) : IParcelable;
