using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Packages;

/// <summary>Who holds which permission, and who may use which component.</summary>
internal static class PermissionRules
{
    private const int RuntimePermissionsFromSdk = 23;

    /// <summary>Android's words for why the caller may not use the component; null if it may.</summary>
    public static string? ComponentDenial(PackageIndex index, ComponentInfo component, int ownerUid, int callerUid) =>
        Uids.IsRootOrSystem(callerUid) || Uids.AppId(callerUid) == Uids.AppId(ownerUid) ? null
        : !component.Exported ? $"not exported from uid {ownerUid}"
        : component.Permission is { } permission && !IsGranted(index, callerUid, permission) ? $"requires {permission}"
        : null;

    /// <summary>A permission belongs to a uid, so packages that share one pool theirs.</summary>
    public static bool IsGranted(PackageIndex index, int uid, string permission) =>
        Uids.IsRootOrSystem(uid)
        || (index.FindPermission(permission) is var (owner, info)
            && index.ForUid(uid).Any(package => package.Info.UsesPermissions.Contains(permission) && IsGivenAtInstall(package, owner, info)));

    private static bool IsGivenAtInstall(InstalledPackage package, InstalledPackage owner, PermissionInfo permission) => permission.Level switch
    {
        ProtectionLevel.Normal => true,
        ProtectionLevel.Dangerous => package.Info.TargetSdk < RuntimePermissionsFromSdk,
        _ => package.Info.Signer == owner.Info.Signer || (permission.Privileged && package.IsSystem),
    };
}
