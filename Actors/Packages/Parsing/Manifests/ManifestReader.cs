using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Manifests;

/// <summary>Applies Android's rules to a manifest, whether it came compiled or as text.</summary>
internal sealed class ManifestReader(AttributeReader values, BuildSettings build)
{
    private bool _targetIsAssumed;

    public static void CheckRoot(ManifestElement root)
    {
        if (root.Name != "manifest")
            throw root.Malformed($"No <manifest> tag: the root element is <{root.Name}>");
    }

    public PackageInfo Read(ManifestElement manifest, IReadOnlyList<ManifestElement> splits)
    {
        CheckRoot(manifest);
        var package = PermissionReader.Read(manifest, WithSdk(manifest, Identity(manifest)), values);
        var applications = manifest.Children.FindAll(child => child.Name == "application");
        if (applications is not [var application, ..])
        {
            return manifest.Child("instrumentation") is not null ? package : throw new InstallException(
                InstallCodes.ManifestEmpty,
                $"{manifest.Where()}: <manifest> does not contain an <application> or <instrumentation>");
        }

        if (applications.Count > 1)
            values.Warn(applications[1], "<manifest> has more than one <application>, and Android reads only the first");
        var components = new ComponentReader(values, build, WithApplication(application, package), application);
        components.Read(application);
        foreach (var split in splits)
        {
            if (split.Child("application") is { } feature)
                components.Read(feature);
        }

        package = components.Package;
        if (_targetIsAssumed && (build.Unmerged || DependsOnTarget(package)))
            values.Warn(manifest, $"no targetSdk is given, so {package.TargetSdk} is assumed; set it with --target-sdk");
        return package;
    }

    private PackageInfo Identity(ManifestElement manifest)
    {
        var name = build.ApplicationId ?? manifest["package"].Text ?? "";
        if (ManifestNames.PackageFault(name) is { } fault)
        {
            throw new InstallException(
                InstallCodes.BadPackageName, $"{manifest.Where()}: Invalid manifest package \"{name}\": {fault}");
        }

        var sharedUser = values.ResolvedText(manifest, "sharedUserId") is { Length: > 0 } id ? id : null;
        if (sharedUser is not null && ManifestNames.PackageFault(sharedUser) is { } userFault)
        {
            throw new InstallException(
                InstallCodes.BadSharedUserId,
                $"{manifest.Where("sharedUserId")}: <manifest> specifies bad sharedUserId name \"{sharedUser}\": {userFault}");
        }

        var minor = build.VersionCode ?? values.Integer(manifest, "versionCode") ?? 0;
        return new PackageInfo(name)
        {
            VersionCode = ((long)(values.Integer(manifest, "versionCodeMajor") ?? 0) << 32) | (uint)minor,
            VersionName = build.VersionName ?? values.Cosmetic(manifest, "versionName"),
            SharedUserId = sharedUser,
        };
    }

    private PackageInfo WithSdk(ManifestElement manifest, PackageInfo package)
    {
        var sdk = manifest.Children.FindLast(child => child.Name == "uses-sdk") ?? manifest;
        var min = build.MinSdk ?? values.Sdk(sdk, "minSdkVersion");
        if (min > PhoneConfiguration.Sdk)
            values.Warn(sdk, $"minSdk is {min}, so a real API {PhoneConfiguration.Sdk} device would refuse the app");
        var target = build.TargetSdk ?? values.Sdk(sdk, "targetSdkVersion");

        // Android falls back on minSdk. But sources that say nothing leave the level to a build, and none would choose 1.
        _targetIsAssumed = target is null && build.FromSource && (min is null || build.Unmerged);
        target ??= Math.Max(min ?? 1, _targetIsAssumed ? PhoneConfiguration.Sdk : 1);
        return package with { MinSdk = min ?? 1, TargetSdk = target.Value };
    }

    /// <summary>Background limits, runtime permissions and a provider's default for exported all go by targetSdk.</summary>
    private static bool DependsOnTarget(PackageInfo package) =>
        package.Services.Length + package.Receivers.Length + package.Providers.Length + package.UsesPermissions.Length > 0;

    private PackageInfo WithApplication(ManifestElement e, PackageInfo package) => package with
    {
        Label = values.Cosmetic(e, "label"),
        ApplicationClass = values.ResolvedText(e, "name") switch
        {
            null => null,
            "" => throw e.Malformed($"Empty class name in package {package.Name}", "name"),
            var name => ManifestNames.ClassName(build.Namespace ?? package.Name, name),
        },
        ProcessName = values.ResolvedText(e, "process") is { Length: > 0 } process
            ? ManifestNames.Compound(package.Name, process, e, "process")
            : package.Name,
        Enabled = values.Flag(e, "enabled", true),
        Persistent = values.Flag(e, "persistent"),
        Debuggable = values.Flag(e, "debuggable"),
        TestOnly = values.Flag(e, "testOnly"),
        DirectBootAware = values.Flag(e, "directBootAware"),
    };
}
