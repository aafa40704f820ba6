using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Permissions;

/// <summary>How what was installed or stored combines with the packages of the system image.</summary>
internal static class PlatformUpdate
{
    /// <summary>
    /// A framework-res.apk gives the platform package its permissions and protected broadcasts, and nothing else.
    /// </summary>
    public static PackageInfo Supply(PackageInfo platform, PackageInfo framework) => platform with
    {
        Permissions = [.. framework.Permissions.Concat(platform.Permissions).DistinctBy(permission => permission.Name)],
        ProtectedBroadcasts = [.. framework.ProtectedBroadcasts.Union(platform.ProtectedBroadcasts)],
    };

    /// <summary>A stored system package keeps its state, but takes its manifest from the image, which may be newer.</summary>
    public static InstalledPackage OverImage(InstalledPackage? image, InstalledPackage stored) =>
        image is not { IsSystem: true } || !stored.IsSystem || stored.IsUpdatedSystem
            ? stored
            : stored with { Info = stored.Name == SystemPackages.Android ? Supply(image.Info, stored.Info) : image.Info };
}
