using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>The device's one network, and airplane mode.</summary>
[BinderInterface("android.net.IConnectivityManager", "connectivity")]
internal interface IConnectivityManager
{
    /// <summary>Its id, or null.</summary>
    Task<int?> GetActiveNetworkAsync();

    /// <summary>The listener gets the id of each new network, and null for its loss.</summary>
    Task AddListenerAsync(ListenerToken listener);

    Task RemoveListenerAsync(ListenerToken listener);

    Task<bool> IsAirplaneModeOnAsync();

    /// <summary>Completes once the setting is in storage.</summary>
    Task SetAirplaneModeAsync(bool on);
}
