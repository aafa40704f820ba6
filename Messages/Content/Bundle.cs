using System.Collections;
using System.Globalization;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Content;

/// <summary>An immutable map from names to values that can cross processes: extras and saved state.</summary>
public sealed class Bundle : IParcelable
{
    private readonly ImmutableDictionary<string, object?> _values;

    private Bundle(ImmutableDictionary<string, object?> values) => _values = values;

    /// <summary>The bundle with no entries.</summary>
    public static Bundle Empty { get; } = new([]);

    /// <summary>The number of entries.</summary>
    public int Count => _values.Count;

    /// <summary>The names of the entries, in ordinal order.</summary>
    public IEnumerable<string> Keys => _values.Keys.Order(StringComparer.Ordinal);

    int IParcelable.ParcelSize => 12 + _values.Sum(entry => ParcelValue.SizeOf(entry.Key) + 4 + ParcelValue.SizeOf(entry.Value));

    /// <summary>Returns a bundle that also has this entry. Arrays are copied.</summary>
    /// <exception cref="ArgumentException">The value is of a type that cannot cross processes.</exception>
    public Bundle With(string key, object? value) => new(_values.SetItem(key, ParcelValue.Copy(value)));

    /// <summary>Returns a bundle without this entry.</summary>
    public Bundle Without(string key) => new(_values.Remove(key));

    /// <summary>Whether there is an entry of this name.</summary>
    public bool ContainsKey(string key) => _values.ContainsKey(key);

    /// <summary>The entry's value. As on Android, a missing entry and one of another type both give the fallback.</summary>
    public T? Get<T>(string key, T? fallback = default) =>
        ParcelValue.Copy(_values.GetValueOrDefault(key)) is T value ? value : fallback;

    /// <summary>Android's text form: <c>Bundle[{a=1, b=x}]</c>.</summary>
    public override string ToString() => $"Bundle[{{{string.Join(", ", Keys.Select(key => $"{key}={Format(_values[key])}"))}}}]";

    private static string Format(object? value) => value switch
    {
        null => "null",
        string text => text,
        bool flag => flag ? "true" : "false",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Format))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
