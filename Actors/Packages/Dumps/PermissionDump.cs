using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;

namespace AndroidActors.Actors.Packages.Dumps;

/// <summary>The parts of <c>dumpsys package</c> that show permissions.</summary>
internal static class PermissionDump
{
    /// <summary>As in a manifest: <c>signature|privileged</c>.</summary>
    public static string Protection(PermissionInfo permission) => string.Join('|', Enum.GetValues<ProtectionFlags>()
        .Where(flag => (permission.Flags & flag) != 0).Select(flag => flag.ToString())
        .Prepend(permission.Level.ToString()).Select(word => char.ToLowerInvariant(word[0]) + word[1..]));

    /// <summary>The definitions of a package that are in force. Of two with one name, the first installed counts.</summary>
    public static IEnumerable<PermissionInfo> OwnedBy(PackageIndex index, InstalledPackage package) =>
        package.Info.Permissions.Where(permission => index.FindPermission(permission.Name)?.Owner.Name == package.Name);

    public static IEnumerable<string> Definitions(PackageIndex index, InstalledPackage package) =>
        OwnedBy(index, package).SelectMany(permission => new[]
        {
            $"Permission [{permission.Name}] ({PackageDump.Hash("base", permission.Name)}):",
            $"  sourcePackage={package.Name}",
            $"  uid={package.Uid} type=0 prot={Protection(permission)}",
            $"  perm=Permission{{{PackageDump.Hash("permission", permission.Name)} {permission.Name}}}",
        });

    public static IEnumerable<string> Manifest(PackageIndex index, InstalledPackage package)
    {
        var owned = OwnedBy(index, package).ToHashSet();
        return
        [
            .. PackageDump.Section("declared permissions:", package.Info.Permissions.Select(permission =>
                $"{permission.Name}: prot={Protection(permission)}{(owned.Contains(permission) ? ", INSTALLED" : "")}")),
            .. PackageDump.Section("requested permissions:", package.Info.UsesPermissions),
        ];
    }

    /// <summary>Android lists an install permission only if it is granted.</summary>
    public static IEnumerable<string> Install(PackageIndex index, int uid) => PackageDump.Section(
        "install permissions:",
        States(index, uid, runtime: false).Where(state => state.Held).Select(state => $"{state.Name}: granted=true"));

    public static IEnumerable<string> Runtime(PackageIndex index, int uid) => PackageDump.Section(
        "runtime permissions:",
        States(index, uid, runtime: true).Select(state => $"{state.Name}: granted={PackageDump.Text(state.Held)}"));

    private static IEnumerable<(string Name, bool Held)> States(PackageIndex index, int uid, bool runtime) =>
        from package in index.ForUid(uid)
        from name in package.Info.UsesPermissions
        where index.FindPermission(name) is var (_, info) && PermissionRules.IsRuntime(package, info) == runtime
        group PermissionRules.Of(index, package, name).Held by name into holdings
        select (holdings.Key, holdings.Contains(true));
}
