using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Packages;

/// <summary>Whether a package holds a permission, and the reason in plain words.</summary>
internal readonly record struct Holding(bool Held, string Reason);

/// <summary>Who holds which permission, and who may use which component.</summary>
internal static class PermissionRules
{
    public const int RuntimePermissionsFromSdk = 23;

    /// <summary>Android's words for why the caller may not use the component; null if it may.</summary>
    public static string? ComponentDenial(PackageIndex index, ComponentInfo component, int ownerUid, int callerUid) =>
        MayUse(index, component.Permission, component.Exported, ownerUid, callerUid) ? null
        : !component.Exported ? $"not exported from uid {ownerUid}"
        : $"requires {component.Permission ?? "null"}";

    /// <summary>An isolated process may use nothing, not even what is open to all.</summary>
    public static bool MayUse(PackageIndex index, string? permission, bool exported, int ownerUid, int callerUid) =>
        Uids.IsRootOrSystem(callerUid)
        || Uids.AppId(callerUid) == Uids.AppId(ownerUid)
        || (exported && !Uids.IsIsolated(callerUid) && (permission is null || IsGranted(index, callerUid, permission)));

    /// <summary>A permission belongs to a uid, so packages that share one pool theirs.</summary>
    public static bool IsGranted(PackageIndex index, int uid, string permission) =>
        Uids.IsRootOrSystem(uid)
        || (Uids.AppId(uid) == Uids.Shell && ShellPermissions.All.Contains(permission))
        || index.ForUid(uid).Any(package => Of(index, package, permission).Held)
        || (Stronger(permission) is { } stronger && IsGranted(index, uid, stronger));

    /// <summary>Whether the user decides. An app from before Android 6 gets dangerous permissions with its install.</summary>
    public static bool IsRuntime(InstalledPackage package, PermissionInfo permission) =>
        permission.Level == ProtectionLevel.Dangerous && package.Info.TargetSdk >= RuntimePermissionsFromSdk;

    /// <summary>The answer of <see cref="IsGranted"/> for the package's uid, with its reason.</summary>
    public static Holding Explain(PackageIndex index, InstalledPackage package, string permission)
    {
        if (Uids.IsRootOrSystem(package.Uid))
            return new(true, "it runs as the system, which passes every check");
        var own = Of(index, package, permission);
        return own.Held || !IsGranted(index, package.Uid, permission) ? own
            : index.ForUid(package.Uid).FirstOrDefault(other => Of(index, other, permission).Held) is { } sharer
                ? new(true, $"it shares its uid with {sharer.Name}, which holds it")
            : new(true, $"it holds {Stronger(permission)}, which includes it");
    }

    /// <summary>What one package brings to its uid.</summary>
    public static Holding Of(PackageIndex index, InstalledPackage package, string permission)
    {
        if (!package.Info.UsesPermissions.Contains(permission))
            return new(false, "its manifest has no <uses-permission> for it");
        if (index.FindPermission(permission) is not var (owner, info))
            return new(false, "no installed package defines it");
        var granted = package.GrantedPermissions.Contains(permission);
        var legacy = package.Info.TargetSdk < RuntimePermissionsFromSdk;
        return info.Level switch
        {
            ProtectionLevel.Normal when package.MissedPermissions.Contains(permission) =>
                new(false, "it is normal, and so given only at install, but its definition came later. Install the app again"),
            ProtectionLevel.Normal => new(true, "it is normal, and was given at install"),
            ProtectionLevel.Dangerous when legacy =>
                new(true, "it is dangerous, but an app that targets below 23 gets it at install"),
            ProtectionLevel.Dangerous =>
                new(granted, granted ? "it is dangerous, and was granted" : "it is dangerous, and needs 'pm grant'"),
            _ when package.Info.Signer == owner.Info.Signer => new(true, "it has the signature of the package that defines it"),
            _ when package.IsSystem && (info.Privileged || info.Flags.HasFlag(ProtectionFlags.Preinstalled)) =>
                new(true, "it is a privileged system app"),
            _ when legacy && info.Flags.HasFlag(ProtectionFlags.Pre23) =>
                new(true, "an app that targets below 23 gets it at install"),
            _ when info.Development =>
                new(granted, granted ? "it is a development permission, and was granted"
                    : "it is a development permission, and needs 'pm grant'"),
            _ => new(false, "it needs the signature of the package that defines it"),
        };
    }

    private static string? Stronger(string permission) => permission switch
    {
        PlatformPermissions.Prefix + "ACCESS_COARSE_LOCATION" => PlatformPermissions.Prefix + "ACCESS_FINE_LOCATION",
        PlatformPermissions.Prefix + "INTERACT_ACROSS_USERS" => PlatformPermissions.Prefix + "INTERACT_ACROSS_USERS_FULL",
        _ => null,
    };
}
