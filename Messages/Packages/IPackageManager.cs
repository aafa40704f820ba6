using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Packages;

/// <summary>The package manager. Calls that change something are for the shell and the system.</summary>
[BinderInterface("android.content.pm.IPackageManager", "package")]
internal interface IPackageManager
{
    /// <summary>Null on success; otherwise Android's code and the cause, and nothing has changed.</summary>
    Task<string?> InstallAsync(PackageInfo package, InstallOptions options);

    /// <summary>Null on success; otherwise Android's code.</summary>
    Task<string?> UninstallAsync(string package);

    /// <summary>Gives the user a package that another user has. False if nobody has it.</summary>
    Task<bool> InstallExistingAsync(string package);

    Task<InstalledPackage?> GetPackageAsync(string package);

    Task<Blob<ImmutableArray<PackageSummary>>> ListPackagesAsync();

    Task<Blob<ImmutableArray<ResolveInfo>>> QueryAsync(ComponentKind kind, Intent intent, bool defaultOnly);

    /// <summary>The one activity that would start, which may be the chooser.</summary>
    Task<ResolveInfo?> ResolveActivityAsync(Intent intent, bool defaultOnly);

    Task<string[]> ExplainAsync(ComponentKind kind, Intent intent);

    /// <summary>With no class name, the whole package.</summary>
    Task SetEnabledAsync(string package, string? className, EnabledState state);

    /// <summary>"Always" in the chooser.</summary>
    Task SetPreferredActivityAsync(Intent intent, ComponentName activity);

    Task ClearPreferredActivitiesAsync(string package);

    Task SetStandInAsync(ComponentName component, string key, string value);
}

internal sealed record InstallOptions(bool Replace = true, bool AllowDowngrade = false, bool AllowTest = false) : IParcelable
{
    /// <summary>Grants every dangerous and development permission that the package asks for.</summary>
    public bool GrantAll { get; init; }

    /// <summary>Makes it part of the system image, as pushing it to /system/priv-app would.</summary>
    public bool AsSystem { get; init; }
}

internal sealed record PackageSummary(string Name, int Uid, long VersionCode, string CodePath, bool IsSystem, bool IsEnabled);

/// <summary>The package manager gives its subscribers each new state, before it answers the call that caused it.</summary>
/// <param name="Index">All packages.</param>
/// <param name="Preferred">The user's choices in the chooser.</param>
/// <param name="Before">The package that changed, as it was; null if it is new.</param>
/// <param name="After">That package as it is; null if it was removed.</param>
internal sealed record PackagesChanged(
    PackageIndex Index, ImmutableList<PreferredActivity> Preferred, InstalledPackage? Before, InstalledPackage? After)
{
    /// <summary>Whose packages these are. A change that concerns several users is published once for each.</summary>
    public int User { get; init; }

    /// <summary>The platform package is never replaced: an install only adds to its permissions.</summary>
    public bool IsReplacement =>
        Before is not null && After is { Name: not "android" } && !ReferenceEquals(Before.Info, After.Info);
}

/// <summary>Tells the package manager that resolving this intent has shown a preference to be out of date.</summary>
internal sealed record ReviewPreferences(Intent Intent, int User);

/// <summary>Tells the package manager that a package was force-stopped, or has run since.</summary>
internal sealed record SetPackageStopped(string Package, int Uid, bool Stopped);
