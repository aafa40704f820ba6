using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc.Marshalling;

/// <summary>An array, a list or a set. It arrives with the default comparer.</summary>
internal class CollectionMarshaller<T>(Type type, Marshaller item) : Marshaller
{
    protected Type Type => type;

    protected virtual object Build(T[] items) =>
        type == typeof(T[]) ? items
        : type.IsAssignableFrom(typeof(List<T>)) ? new List<T>(items)
        : type.IsAssignableFrom(typeof(HashSet<T>)) ? new HashSet<T>(items)
        : type == typeof(ImmutableArray<T>) ? (object)ImmutableArray.Create(items)
        : type.IsAssignableFrom(typeof(ImmutableList<T>)) ? ImmutableList.Create(items)
        : ImmutableHashSet.Create(items);

    // A default ImmutableArray cannot be enumerated. Null turns into one again.
    protected override object? Flatten(ProcessState? process, object value, int depth) =>
        value is ImmutableArray<T> { IsDefault: true }
            ? null
            : new FlatValue(null, [.. ((IEnumerable<T>)value).Select(each => item.Write(process, each, depth))]);

    protected override object? Unflatten(ProcessState? process, object value)
    {
        var flat = value is FlatValue { Type: null } list ? list.Items : throw Mismatch(type, value);
        var items = new T[flat.Length];
        for (var i = 0; i < items.Length; i++)
            items[i] = item.Read(process, flat[i]) is T read ? read : default!;
        return Build(items);
    }
}

/// <summary>A dictionary, as a list of its entries.</summary>
internal sealed class DictionaryMarshaller<TKey, TValue>(Type type, Marshaller entry)
    : CollectionMarshaller<KeyValuePair<TKey, TValue>>(type, entry) where TKey : notnull
{
    protected override object Build(KeyValuePair<TKey, TValue>[] items) => Type.IsAssignableFrom(typeof(Dictionary<TKey, TValue>))
        ? new Dictionary<TKey, TValue>(items)
        : ImmutableDictionary.CreateRange(items);
}
