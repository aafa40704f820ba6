using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.SystemServices;

/// <summary>Doze and its whitelist. Apps may only ask.</summary>
[BinderInterface("android.os.IDeviceIdleController", "deviceidle")]
internal interface IDeviceIdleController
{
    Task<IdleStatus> GetStatusAsync();

    /// <summary>Returns the state that the command reached. A force that fails has ended again by then.</summary>
    Task<IdleState> ControlAsync(IdleCommand command);

    Task<bool> IsWhitelistedAsync(string package);

    /// <summary>The app ids, by package.</summary>
    Task<Blob<ImmutableDictionary<string, int>>> GetWhitelistAsync();

    /// <summary>False for an unknown package, or for the removal of one that is not on the list.</summary>
    Task<bool> SetWhitelistedAsync(string package, bool listed);

    Task WhitelistTemporarilyAsync(string package, TimeSpan duration);
}

internal enum IdleState { Active, Inactive, IdlePending, Sensing, Locating, Idle, IdleMaintenance }

internal enum IdleCommand { Step, ForceIdle, ForceInactive, Unforce, Enable, Disable }

internal sealed record IdleStatus(IdleState State, bool Enabled, bool Forced, bool ScreenOn, bool Charging) : IParcelable;

/// <summary>What is stored under the name of a package on the whitelist.</summary>
internal sealed record WhitelistedApp(int AppId);
