using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Packages.Dumps;
using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Packages;

// Permissions, app data and the dump.
internal sealed partial class PackageManagerService : IPermissionManager, IDumpable
{
    public Task<bool> CheckUidPermissionAsync(string permission, int uid) =>
        Task.FromResult(PermissionRules.IsGranted(IndexOf(Uids.User(uid)), uid, permission));

    public Task SetGrantedAsync(string package, string permission, bool granted) =>
        InTurnAsync(granted ? "GRANT_RUNTIME_PERMISSIONS" : "REVOKE_RUNTIME_PERMISSIONS", async () =>
        {
            var changed = GrantRules.Set(CallersIndex, package, permission, granted);
            await CommitAllAsync(changed);
            if (!granted && changed is [var first, ..]
                && _index.FindPermission(permission)?.Info.Level == ProtectionLevel.Dangerous)
                Services.ActivityManager.Tell(new KillUid(first.Uid, "permissions revoked"));
            return true;
        });

    public Task<Blob<ImmutableArray<DefinedPermission>>> ListPermissionsAsync() =>
        Task.FromResult(new Blob<ImmutableArray<DefinedPermission>>([.. _index.Packages.SelectMany(package =>
            PermissionDump.OwnedBy(_index, package).Select(permission => new DefinedPermission(package.Name, permission)))]));

    public Task<string> ExplainAsync(string package, string permission)
    {
        var (held, reason) = PermissionRules.Explain(
            CallersIndex, Known(CallersIndex, package), permission);
        var definition = _index.FindPermission(permission) is var (owner, info)
            ? $"\n{owner.Name} defines it as {PermissionDump.Protection(info)}"
            : "";
        return Task.FromResult($"{package} {(held ? "holds" : "does not hold")} {permission}: {reason}{definition}");
    }

    public Task<bool> ClearApplicationUserDataAsync(string package) => InTurnAsync("CLEAR_APP_USER_DATA", async () =>
    {
        if (CallersIndex.Find(package) is not { } old)
            return false;
        if (old.Info.ProcessName == ProcessKey.System.Name)
            throw new SecurityException($"Cannot clear data for a protected package: {package}");
        await CommitStateAsync(GrantRules.Cleared(CallersIndex, old) with { Stopped = !old.IsSystem });
        Services.ActivityManager.Tell(new ForceStopPackage(old, PackageDataCleared.StopReason));
        await Installer.DestroyAppDataAsync(package, [Uids.User(old.Uid)]);
        Services.Publish(new PackageDataCleared(package, old.Uid));
        return true;
    });

    public Task<Blob<string>> DumpAsync(string[] arguments) =>
        Task.FromResult(new Blob<string>(
            PackageDump.Of(_index, [.. Users.Ids.Select(user => (user, IndexOf(user)))], arguments)));

    private async Task<string?> SupplyPlatformAsync(PackageInfo framework)
    {
        var platform = _index.Find(SystemPackages.Android)!;
        if (framework.SharedUserId != platform.Info.SharedUserId)
            return "INSTALL_FAILED_DUPLICATE_PACKAGE: Core android package being redefined. Only framework-res.apk adds to it";
        await CommitAsync(platform.Name, platform with { Info = PlatformUpdate.Supply(platform.Info, framework) });
        return null;
    }

    private Task WithdrawUndefinedAsync(InstalledPackage formerOwner) =>
        CommitAllAsync(GrantRules.WithdrawUndefined(_index, formerOwner));

    private async Task CommitAllAsync(InstalledPackage[] packages)
    {
        foreach (var package in packages)
            await CommitStateAsync(package);
    }
}
