using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Packages;

/// <summary>Whether a parsed package may join those that are installed.</summary>
internal static class InstallRules
{
    /// <summary>Android's code and the cause; null if it may.</summary>
    public static string? Refusal(PackageIndex index, PackageInfo package, InstallOptions options) =>
        (index.Find(package.Name) is { } old ? UpdateRefusal(old, package, options) : null)
        ?? (package.TestOnly && !options.AllowTest
            ? "INSTALL_FAILED_TEST_ONLY: the manifest has android:testOnly. Install it with -t"
            : null)
        ?? SharedUserRefusal(index, package)
        ?? package.Permissions.Select(permission => PermissionRefusal(index, package, permission))
            .FirstOrDefault(found => found is not null)
        ?? package.Providers.SelectMany(provider => provider.Authorities)
            .Select(authority => AuthorityRefusal(index, package, authority)).FirstOrDefault(found => found is not null);

    /// <summary>The uid of the packages that have this sharedUserId, if any is installed.</summary>
    public static InstalledPackage? SharedUser(PackageIndex index, PackageInfo package) =>
        package.SharedUserId is null
            ? null
            : index.Packages.FirstOrDefault(other => other.Info.SharedUserId == package.SharedUserId);

    /// <summary>The lowest app uid from <paramref name="from"/> on that no package has; null if all are taken.</summary>
    public static int? FreeUid(PackageIndex index, int from)
    {
        const int Count = Uids.LastApp - Uids.FirstApp + 1;
        for (var i = 0; i < Count; i++)
        {
            var uid = Uids.FirstApp + ((from - Uids.FirstApp + i) % Count);
            if (index.ForUid(uid).IsEmpty)
                return uid;
        }
        return null;
    }

    private static string? UpdateRefusal(InstalledPackage old, PackageInfo package, InstallOptions options) =>
        !options.Replace ? $"INSTALL_FAILED_ALREADY_EXISTS: Attempt to re-install {package.Name} without first uninstalling."
        : old.IsSystem && old.Info.ProcessName == ProcessKey.System.Name
            ? $"INSTALL_FAILED_INVALID_APK: Package {package.Name} runs in system_server, and cannot be updated"
        : old.Info.Signer != package.Signer
            ? $"INSTALL_FAILED_UPDATE_INCOMPATIBLE: Package {package.Name} "
                + "signatures do not match previously installed version; ignoring!"
        : package.VersionCode < old.Info.VersionCode && !options.AllowDowngrade
            ? $"INSTALL_FAILED_VERSION_DOWNGRADE: version code {package.VersionCode} "
                + $"is older than the installed {old.Info.VersionCode}"
        : old.Info.SharedUserId != package.SharedUserId
            ? $"INSTALL_FAILED_SHARED_USER_INCOMPATIBLE: Package {package.Name} shared user changed from "
                + $"{old.Info.SharedUserId ?? "<nothing>"} to {package.SharedUserId ?? "<nothing>"}"
        : old.Info.TargetSdk >= PermissionRules.RuntimePermissionsFromSdk
            && package.TargetSdk < PermissionRules.RuntimePermissionsFromSdk
            ? $"INSTALL_FAILED_PERMISSION_MODEL_DOWNGRADE: Package {package.Name} new target SDK {package.TargetSdk} "
                + $"doesn't support runtime permissions but the old target SDK {old.Info.TargetSdk} does."
        : null;

    private static string? SharedUserRefusal(PackageIndex index, PackageInfo package) =>
        SharedUser(index, package) is { } other && other.Info.Signer != package.Signer
            ? $"INSTALL_FAILED_SHARED_USER_INCOMPATIBLE: Package {package.Name} "
                + $"has no signatures that match those in shared user {package.SharedUserId}"
            : null;

    /// <summary>The platform's own permissions may be declared again; the declaration is then ignored.</summary>
    private static string? PermissionRefusal(PackageIndex index, PackageInfo package, PermissionInfo permission) =>
        index.FindPermission(permission.Name) is var (owner, _) && owner.Name != package.Name && owner.Name != "android"
            && owner.Info.Signer != package.Signer
            ? $"INSTALL_FAILED_DUPLICATE_PERMISSION: Package {package.Name} "
                + $"attempting to redeclare permission {permission.Name} already owned by {owner.Name}"
            : null;

    private static string? AuthorityRefusal(PackageIndex index, PackageInfo package, string authority) =>
        index.FindProvider(authority) is { } other && other.Name.Package != package.Name
            ? $"INSTALL_FAILED_CONFLICTING_PROVIDER: Can't install because provider name {authority} (in package {package.Name}) "
                + $"is already used by {other.Name.Package}"
            : null;
}
