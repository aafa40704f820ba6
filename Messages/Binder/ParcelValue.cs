using System.Collections;

namespace AndroidActors.Messages.Binder;

/// <summary>Which values a Parcel or Bundle takes, how they are copied, and how much room they need.</summary>
internal static class ParcelValue
{
    /// <summary>Returns a value that later changes to the original cannot reach.</summary>
    public static object? Copy(object? value) => value switch
    {
        Array array when IsSupported(array.GetType()) => CopyArray(array),
        null or string or IParcelable => value,
        _ when IsSupported(value.GetType()) => value,
        _ => throw new ArgumentException(
            $"Parcel: unable to marshal a value of type {value.GetType()}. Use numbers, strings, Bundle, Intent, "
            + "ComponentName, AndroidUri, Binder objects, or arrays of these."),
    };

    /// <summary>The size on Android's wire: 4-byte aligned, with strings in UTF-16.</summary>
    public static int SizeOf(object? value) => value switch
    {
        string text => 4 + Align(2 * (text.Length + 1)),
        IParcelable parcelable => parcelable.ParcelSize,
        long or ulong or nint or nuint or double or TimeSpan => 8,
        byte[] bytes => 4 + Align(bytes.Length),
        IEnumerable items => 4 + items.Cast<object?>().Sum(SizeOf),
        _ => 4,
    };

    public static bool IsSupported(Type type) =>
        (type.IsPrimitive && type != typeof(nint) && type != typeof(nuint))
        || type == typeof(string) || type == typeof(TimeSpan) || type.IsAssignableTo(typeof(IParcelable))
        // Another node could not read an app's own enum.
        || (type.IsEnum && type.Assembly == typeof(ParcelValue).Assembly)
        || (type.IsSZArray && IsSupported(type.GetElementType()!));

    private static Array CopyArray(Array array)
    {
        var copy = (Array)array.Clone();
        if (copy is Array?[] nested)
        {
            for (var i = 0; i < nested.Length; i++)
                nested[i] = nested[i] is { } inner ? CopyArray(inner) : null;
        }
        return copy;
    }

    private static int Align(int size) => (size + 3) & ~3;
}
