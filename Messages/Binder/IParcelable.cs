namespace AndroidActors.Messages.Binder;

/// <summary>An immutable value that may travel in a Parcel. Being immutable, it needs no copy.</summary>
internal interface IParcelable
{
    /// <summary>
    /// The bytes it takes from a Binder buffer. The default suits a value with no payload of the app's choosing.
    /// </summary>
    int ParcelSize => 64;
}
