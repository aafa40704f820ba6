using AndroidActors.Actors.Os;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

/// <summary>A data partition that lasts as long as the device runs.</summary>
internal sealed class MemoryStorage(ProcessIdentity identity, OsEnvironment environment)
    : DeviceActor(identity, environment), IStorage
{
    private readonly Dictionary<string, object> _values = [];

    public Task<Blob<ImmutableDictionary<string, object>>> ReadAsync(string prefix) => Task.FromResult(
        new Blob<ImmutableDictionary<string, object>>(
            [.. _values.Where(entry => entry.Key.StartsWith(prefix, StringComparison.Ordinal))]));

    public Task WriteAsync(string key, Blob<object?> value)
    {
        if (value.Value is null)
            _values.Remove(key);
        else
            _values[key] = value.Value;
        return Task.CompletedTask;
    }
}
