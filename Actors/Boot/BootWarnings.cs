using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Boot;

/// <summary>What Android warns the user of in a dialog, once the system is ready.</summary>
internal static class BootWarnings
{
    public static Intent FactoryTestIntent { get; } = new("android.intent.action.FACTORY_TEST");

    public static IEnumerable<string> Of(BootMode mode, PackageIndex packages)
    {
        if (mode.IsLowLevelFactoryTest && FactoryTest(packages) is not { IsSystem: true } and var found)
        {
            yield return "Factory test failed: " + (found is null
                ? "No package was found that provides the FACTORY_TEST action."
                : "The FACTORY_TEST action is only supported for packages installed in /system/app.");
        }
        if (UidError(packages) is { } error)
            yield return "UIDs on the system are inconsistent, you need to wipe your data partition "
                + $"or your device will be unstable: {error}";
        if (mode.Inconsistency is { } inconsistency)
            yield return $"Build fingerprint is not consistent, warning user: {inconsistency}";
    }

    /// <summary>The activity that a low-level factory test shows in place of Home, if it belongs to the system.</summary>
    public static ResolveInfo? FactoryTest(PackageIndex packages) =>
        IntentResolver.Query(packages, ComponentKind.Activity, FactoryTestIntent, defaultOnly: false).FirstOrDefault();

    private static string? UidError(PackageIndex packages)
    {
        foreach (var image in SystemPackages.All)
        {
            if (packages.Find(image.Name) is { } stored && stored.Uid != image.Uid)
                return $"{image.Name} has uid {stored.Uid} in storage, and {image.Uid} in the system image";
        }
        foreach (var package in packages.Packages)
        {
            var first = packages.ForUid(package.Uid)[0];
            if (first.Name != package.Name
                && (first.Info.SharedUserId is null || first.Info.SharedUserId != package.Info.SharedUserId))
                return $"{first.Name} and {package.Name} both have uid {package.Uid}, but share no user id";
        }
        return null;
    }
}
