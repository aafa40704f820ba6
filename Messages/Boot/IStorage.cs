using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>The data partition: immutable values by key, which outlive system_server.</summary>
[BinderInterface("data")]
internal interface IStorage
{
    /// <summary>The entries whose keys start with the prefix.</summary>
    Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix);

    /// <summary>Completes once the value is safe. Null deletes the entry.</summary>
    /// <exception cref="StorageException">It was not written.</exception>
    Task WriteAsync(string key, Blob<object?> value);
}

/// <summary>
/// The data partition cannot be read or written. A caller is told; a write that nobody waits for is only logged.
/// </summary>
internal sealed class StorageException(string message) : InvalidOperationException(message);

/// <summary>
/// This node is about to run system_server. Whatever its storage read before, another node may have written since.
/// </summary>
internal sealed record TakeOverStorage;
