using System.Security;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Permissions;

/// <summary>How grants change. Each rule returns the packages that are to be written.</summary>
internal static class GrantRules
{
    /// <summary>The package's grants as it joins <paramref name="before"/>, where an older version may be.</summary>
    public static InstalledPackage AtInstall(PackageIndex before, InstalledPackage package, bool grantAll)
    {
        // An update keeps what the uid has. That includes what an old target got unasked.
        bool Inherited(PermissionInfo permission) => before.ForUid(package.Uid).Any(other =>
            other.GrantedPermissions.Contains(permission.Name)
            || (permission.Level == ProtectionLevel.Dangerous && PermissionRules.Of(before, other, permission.Name).Held));

        var requested =
            package.Info.UsesPermissions.Select(name => (Name: name, Info: Definition(before, package, name))).ToArray();
        return package with
        {
            GrantedPermissions =
                [.. requested.Where(p => p.Info is { } info && IsChangeable(package, info) && (grantAll || Inherited(info)))
                    .Select(p => p.Name)],
            MissedPermissions = [.. requested.Where(p => p.Info is null).Select(p => p.Name)],
        };
    }

    /// <summary><c>pm grant</c> and <c>pm revoke</c>, with Android's errors. They act on the whole uid.</summary>
    public static InstalledPackage[] Set(PackageIndex index, string name, string permission, bool granted)
    {
        var package = index.Find(name) ?? throw new ArgumentException($"Unknown package: {name}");
        var (_, info) = index.FindPermission(permission) ?? throw new ArgumentException($"Unknown permission: {permission}");
        if (!package.Info.UsesPermissions.Contains(permission)
            && !index.ForUid(package.Uid).Any(p => PermissionRules.Of(index, p, permission).Held))
            throw new SecurityException($"Package {name} has not requested permission {permission}");
        if (info.Level != ProtectionLevel.Dangerous && !info.Development)
            throw new SecurityException($"Permission {permission} requested by {name} is not a changeable permission type");
        // Android leaves the permissions of an app from before Android 6 alone, and says nothing.
        return !IsChangeable(package, info) ? [] :
        [
            .. index.ForUid(package.Uid)
                .Where(p => p.Info.UsesPermissions.Contains(permission) && p.GrantedPermissions.Contains(permission) != granted)
                .Select(p => p with { GrantedPermissions = p.GrantedPermissions.SymmetricExcept([permission]) }),
        ];
    }

    /// <summary><c>pm clear</c> takes back dangerous permissions, but none that another package of the uid asks for.</summary>
    public static InstalledPackage Cleared(PackageIndex index, InstalledPackage package) => package with
    {
        GrantedPermissions = package.GrantedPermissions.Except(package.GrantedPermissions.Where(permission =>
            index.FindPermission(permission)?.Info.Level == ProtectionLevel.Dangerous
            && !index.ForUid(package.Uid)
                .Any(other => other.Name != package.Name && other.Info.UsesPermissions.Contains(permission)))),
    };

    /// <summary>
    /// A permission whose definition has gone is taken from all, so that whoever defines it next starts afresh.
    /// </summary>
    public static InstalledPackage[] WithdrawUndefined(PackageIndex index, InstalledPackage formerOwner)
    {
        var gone = formerOwner.Info.Permissions.Select(p => p.Name).Where(name => index.FindPermission(name) is null).ToHashSet();
        return gone.Count == 0 ? [] :
        [
            .. index.Packages.Where(package => package.Info.UsesPermissions.Any(gone.Contains)).Select(package => package with
            {
                GrantedPermissions = package.GrantedPermissions.Except(gone),
                MissedPermissions = package.MissedPermissions.Union(package.Info.UsesPermissions.Where(gone.Contains)),
            }),
        ];
    }

    private static bool IsChangeable(InstalledPackage package, PermissionInfo permission) =>
        PermissionRules.IsRuntime(package, permission) || permission.Development;

    private static PermissionInfo? Definition(PackageIndex before, InstalledPackage package, string name) =>
        before.FindPermission(name) is var (owner, info) && owner.Name != package.Name
            ? info
            : package.Info.Permissions.FirstOrDefault(own => own.Name == name);
}
