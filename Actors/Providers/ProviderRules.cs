using AndroidActors.Actors.Packages;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

/// <summary>An installed provider with its package.</summary>
internal sealed record InstalledProvider(ProviderInfo Info, InstalledPackage Package)
{
    public ProcessKey Key { get; } = new(Info.ProcessName, Package.Uid);

    public ProviderLaunch Launch => new(ApplicationInfo.Of(Package), Info);
}

/// <summary>Which provider an authority names, and who may use it without a URI grant.</summary>
internal static class ProviderRules
{
    private const string ManageDocuments = "android.permission.MANAGE_DOCUMENTS";
    private const string NeedsDocument = "requires that you obtain access using ACTION_OPEN_DOCUMENT or related APIs";

    /// <summary>Null if there is none, or it is disabled.</summary>
    public static InstalledProvider? Find(PackageIndex index, string? authority) =>
        authority is not null && index.FindProvider(authority) is { } info && index.Find(info.Name.Package) is { } package
        && package.IsComponentEnabled(info)
            ? new(info, package)
            : null;

    /// <summary>
    /// What a process installs as it starts, highest initOrder first. Packages that share a uid may share a process.
    /// </summary>
    public static InstalledProvider[] Of(PackageIndex index, ProcessKey process) =>
    [
        .. from package in index.ForUid(process.Uid)
           from info in package.Info.Providers
           where info.ProcessName == process.Name && package.IsComponentEnabled(info)
           orderby info.InitOrder descending
           select new InstalledProvider(info, package),
    ];

    /// <summary>
    /// Whether the uid may use some part of the provider. That is enough to get a reference, and to observe it.
    /// </summary>
    public static bool MayOpen(PackageIndex index, InstalledProvider provider, int uid)
    {
        var info = provider.Info;
        string?[] permissions =
        [
            info.ReadPermission, info.WritePermission,
            .. info.PathPermissions.SelectMany(path => new[] { path.ReadPermission, path.WritePermission }).OfType<string>(),
        ];
        return permissions.Any(permission => PermissionRules.MayUse(index, permission, info.Exported, provider.Package.Uid, uid));
    }

    public static string OpenDenial(InstalledProvider provider, AppProcess? process, int pid, int uid) =>
        $"Permission Denial: opening provider {provider.Info.Name.ClassName} from {process?.ToString() ?? "(null)"} "
        + $"(pid={pid}, uid={uid}) "
        + (!provider.Info.Exported ? $"that is not exported from UID {provider.Package.Uid}"
            : provider.Info.ReadPermission == ManageDocuments ? NeedsDocument
            : $"requires {provider.Info.ReadPermission} or {provider.Info.WritePermission}");

    /// <summary>
    /// What the uid lacks to read or write the URI; null if nothing. The provider's permission opens every path, and a path's
    /// permission its own. A provider with none is open, except on the paths that have one.
    /// </summary>
    public static string? AccessDenial(PackageIndex index, InstalledProvider provider, AndroidUri uri, int uid, bool write)
    {
        var info = provider.Info;
        if (Uids.AppId(uid) == Uids.AppId(provider.Package.Uid))
            return null;
        var keys = info.PathPermissions.Where(path => path.Path.Matches(uri.Path))
            .Select(path => write ? path.WritePermission : path.ReadPermission)
            .Prepend(write ? info.WritePermission : info.ReadPermission).OfType<string>().ToArray();
        return info.Exported && (keys.Length == 0 || keys.Any(permission => PermissionRules.IsGranted(index, uid, permission)))
            ? null
            : !write && info.ReadPermission == ManageDocuments ? NeedsDocument
            : info.Exported ? $"requires {keys[^1]}, or grantUriPermission()"
            : "requires the provider be exported, or grantUriPermission()";
    }

    /// <summary>Whether the URI is the other one, or lies below it by whole path segments.</summary>
    public static bool IsAtOrBelow(AndroidUri uri, AndroidUri other) =>
        uri.Scheme == other.Scheme && uri.Authority == other.Authority
            && uri.PathSegments.AsSpan().StartsWith(other.PathSegments.AsSpan());

    /// <summary>
    /// A change reaches the observers of its URI and of all below it. One above it must have asked for descendants.
    /// </summary>
    public static bool Observes(AndroidUri observed, bool descendants, AndroidUri changed) =>
        IsAtOrBelow(observed, changed) || (descendants && IsAtOrBelow(changed, observed));
}
