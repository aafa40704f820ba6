using System.Security;

namespace AndroidActors.Messages.Binder;

/// <summary>The payload of a transaction. Values are copied in, so neither side sees the other's later changes.</summary>
internal sealed class Parcel
{
    private readonly string _interfaceToken;
    private readonly object?[] _values;

    public Parcel(string interfaceToken, params ReadOnlySpan<object?> values)
    {
        _interfaceToken = interfaceToken;
        _values = new object?[values.Length];
        // The token follows a strict-mode policy and a work source, an int each.
        Size = 8 + ParcelValue.SizeOf(interfaceToken);
        for (var i = 0; i < values.Length; i++)
        {
            _values[i] = ParcelValue.Copy(values[i]);
            Size += ParcelValue.SizeOf(_values[i]);
        }
    }

    public string InterfaceToken => _interfaceToken;

    /// <summary>The user that the shell or the system makes this call for. It stands for Android's userId parameters.</summary>
    public int? User { get; init; }

    /// <summary>The bytes it takes from the receiver's Binder buffer.</summary>
    public int Size { get; }

    public ReadOnlySpan<object?> Values => _values;

    /// <summary>Stops a call that was made through a proxy of another interface.</summary>
    public void EnforceInterface(string? descriptor)
    {
        if (descriptor != _interfaceToken)
            throw new SecurityException("Binder invocation to an incorrect interface");
    }
}

/// <summary>An immutable value that Android would pass through a file descriptor, outside the Binder buffer.</summary>
internal sealed record Blob<T>(T Value) : IParcelable;
