using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc.Marshalling;

/// <summary>How values of one declared type become Parcel values, and new copies again.</summary>
/// <remarks>A test that looks at a call has no process, and so no Binder objects: it reads them as null.</remarks>
internal abstract class Marshaller
{
    public const int MaxDepth = 64;

    public object? Write(ProcessState? process, object? value, int depth = 0) =>
        value is null ? null
        : depth < MaxDepth ? Flatten(process, value, depth + 1)
        : throw new ArgumentException(
            $"Parcel: unable to marshal a {value.GetType()} that is nested deeper than {MaxDepth}. Does it contain itself?");

    public object? Read(ProcessState? process, object? value) => value is null ? null : Unflatten(process, value);

    protected abstract object? Flatten(ProcessState? process, object value, int depth);

    protected abstract object? Unflatten(ProcessState? process, object value);

    protected static ArgumentException Mismatch(Type expected, object found) =>
        new($"Parcel: expected a {expected}, but read {found}. Do both sides have the same version of the interface?");
}

/// <summary>A value that a Parcel takes as it is.</summary>
internal sealed class PlainMarshaller(Type type) : Marshaller
{
    protected override object? Flatten(ProcessState? process, object value, int depth) => ParcelValue.Copy(value);

    protected override object? Unflatten(ProcessState? process, object value) =>
        type.IsInstanceOfType(value) ? ParcelValue.Copy(value) : throw Mismatch(type, value);
}

/// <summary>A value that travels as one number or text, such as an enum or a Guid.</summary>
internal sealed class ScalarMarshaller(Type type, Type wire, Func<object, object> write, Func<object, object> read) : Marshaller
{
    public static ScalarMarshaller Of<T, TWire>(Func<T, TWire> write, Func<TWire, T> read)
        where T : notnull where TWire : notnull =>
        new(typeof(T), typeof(TWire), value => write((T)value), value => read((TWire)value));

    protected override object? Flatten(ProcessState? process, object value, int depth) => write(value);

    protected override object? Unflatten(ProcessState? process, object value) =>
        value.GetType() == wire ? read(value) : throw Mismatch(type, value);
}

/// <summary>A value of an interface type is a Binder object: its handle travels.</summary>
internal sealed class ObjectMarshaller(Type type) : Marshaller
{
    protected override object? Flatten(ProcessState? process, object value, int depth) =>
        process?.Export(value, type) ?? throw new ArgumentException($"Only a process can pass a {type} as a Binder object.");

    protected override object? Unflatten(ProcessState? process, object value) =>
        process?.Import(value as BinderHandle ?? throw Mismatch(type, value), type);
}
