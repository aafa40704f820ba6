using System.Security;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Permissions;

namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Whether this app holds the permission.</summary>
    public Task<bool> CheckSelfPermissionAsync(string permission) =>
        CheckPermissionAsync(permission, Package.Thread.Process.Identity.Uid);

    /// <summary>Whether the uid holds the permission.</summary>
    public async Task<bool> CheckPermissionAsync(string permission, int uid) =>
        await (await Package.Thread.Process.GetServiceAsync<IPermissionManager>()).CheckUidPermissionAsync(permission, uid);

    /// <summary>Whether the process whose Binder call is being served holds the permission. False outside such a call.</summary>
    public async Task<bool> CheckCallingPermissionAsync(string permission) =>
        Binder.Caller != Package.Thread.Process.AsCaller && await CheckPermissionAsync(permission, Binder.CallingUid);

    /// <summary>Refuses a Binder call unless <see cref="CheckCallingPermissionAsync"/> is true.</summary>
    /// <exception cref="SecurityException">The caller does not hold the permission.</exception>
    public async Task EnforceCallingPermissionAsync(string permission, string? message = null)
    {
        if (!await CheckCallingPermissionAsync(permission))
            throw new SecurityException(
                $"{(message is null ? "" : $"{message}: ")}uid {Binder.CallingUid} does not have {permission}.");
    }
}
