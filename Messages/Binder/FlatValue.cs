namespace AndroidActors.Messages.Binder;

/// <summary>An app's record or collection, taken apart into Parcel values. No node needs the app's types to carry it.</summary>
internal sealed class FlatValue(string? type, object?[] items) : IParcelable
{
    /// <summary>
    /// The record's type, or null for a collection. It only ever selects among the types that a method declares.
    /// </summary>
    public string? Type { get; } = type;

    public ReadOnlySpan<object?> Items => items;

    public int ParcelSize { get; } = ParcelValue.SizeOf(items);

    public override string ToString() => Type is null
        ? $"[{string.Join(", ", items)}]"
        : $"{Type.Split('`')[0].Split('.', '+')[^1]}({string.Join(", ", items)})";
}
