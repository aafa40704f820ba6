using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>Where the device is.</summary>
[BinderInterface("android.location.ILocationManager", "location")]
internal interface ILocationManager
{
    Task<bool> IsLocationEnabledAsync();

    Task<Location?> GetLastLocationAsync(string package);

    /// <summary>The listener gets each <see cref="Location"/>.</summary>
    Task AddListenerAsync(ListenerToken listener, string package, TimeSpan minTime, double minDistance);

    Task RemoveListenerAsync(ListenerToken listener);

    /// <summary>For the shell. Null takes the fix away.</summary>
    Task SetFixAsync(Location? fix);
}

/// <summary>A place on Earth.</summary>
/// <param name="Latitude">In degrees, from -90 to 90.</param>
/// <param name="Longitude">In degrees, from -180 to 180.</param>
/// <param name="Accuracy">In metres.</param>
public sealed record Location(double Latitude, double Longitude, double Accuracy) : IParcelable
{
    /// <summary>As in Android's text form: <c>Location[48.858400,2.294500 hAcc=5]</c>.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"Location[{Latitude:F6},{Longitude:F6} hAcc={Accuracy:F0}]");
}
