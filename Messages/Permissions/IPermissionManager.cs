using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Messages.Permissions;

/// <summary>
/// The package manager's part that deals with permissions. Calls that change something are for the shell and the system.
/// </summary>
[BinderInterface("android.permission.IPermissionManager", "package/permissions")]
internal interface IPermissionManager
{
    Task<bool> CheckUidPermissionAsync(string permission, int uid);

    /// <summary>Grants or revokes a dangerous or development permission.</summary>
    /// <exception cref="ArgumentException">There is no such package or permission.</exception>
    /// <exception cref="System.Security.SecurityException">The package did not ask for it, or it cannot be changed.</exception>
    Task SetGrantedAsync(string package, string permission, bool granted);

    Task<Blob<ImmutableArray<DefinedPermission>>> ListPermissionsAsync();

    /// <summary>Why the package holds the permission, or does not.</summary>
    Task<string> ExplainAsync(string package, string permission);

    /// <summary>False if there is no such package.</summary>
    Task<bool> ClearApplicationUserDataAsync(string package);
}

internal sealed record DefinedPermission(string Package, PermissionInfo Info);

/// <summary>Published by the package manager for <c>pm clear</c>. Services drop what they hold for the app.</summary>
internal sealed record PackageDataCleared(string Package, int Uid)
{
    /// <summary>The reason of the force stop that goes with it.</summary>
    public const string StopReason = "clear data";
}
