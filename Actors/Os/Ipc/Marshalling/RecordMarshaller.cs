using System.Reflection;
using System.Runtime.CompilerServices;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc.Marshalling;

/// <summary>A record, class, struct or tuple, field by field. No constructor runs for the copy.</summary>
internal sealed class RecordMarshaller(Type type) : Marshaller
{
    private readonly string _name = type.ToString();

    public List<(FieldInfo Field, Marshaller Marshaller)> Fields { get; } = [];

    /// <summary>The subclasses in the type's own assembly, by name.</summary>
    public Dictionary<string, RecordMarshaller> Subclasses { get; } = [];

    protected override object? Flatten(ProcessState? process, object value, int depth)
    {
        var actual = value.GetType() == type ? this : Subclasses.GetValueOrDefault(value.GetType().ToString())
            ?? throw new ArgumentException($"Parcel: unable to marshal a {value.GetType()} as a {type}. "
                + "A subclass must be in the same assembly, and have no type parameters.");
        var items = new object?[actual.Fields.Count];
        for (var i = 0; i < items.Length; i++)
            items[i] = actual.Fields[i].Marshaller.Write(process, actual.Fields[i].Field.GetValue(value), depth);
        return new FlatValue(actual._name, items);
    }

    protected override object? Unflatten(ProcessState? process, object value) => value is FlatValue { Type: { } name } flat
        ? Subclasses.GetValueOrDefault(name, this).Build(process, flat)
        : throw Mismatch(type, value);

    private object Build(ProcessState? process, FlatValue flat)
    {
        if (type.IsAbstract || flat.Items.Length != Fields.Count)
            throw Mismatch(type, flat);
        var copy = RuntimeHelpers.GetUninitializedObject(type);
        for (var i = 0; i < Fields.Count; i++)
            Fields[i].Field.SetValue(copy, Fields[i].Marshaller.Read(process, flat.Items[i]));
        return copy;
    }
}
