using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>The data partition: immutable values by key, which outlive system_server.</summary>
[BinderInterface("data")]
internal interface IStorage
{
    /// <summary>The entries whose keys start with the prefix.</summary>
    Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix);

    /// <summary>Completes once the value is safe. Null deletes the entry.</summary>
    Task WriteAsync(string key, Blob<object?> value);
}
