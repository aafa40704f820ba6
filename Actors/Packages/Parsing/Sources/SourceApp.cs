using AndroidActors.Actors.Packages.Parsing.Gradle;
using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>Reads an app from its sources. The user's options come first, then the build script, then the manifest.</summary>
internal sealed class SourceApp(ParseOptions options)
{
    private readonly WarningList _warnings = new();

    public ParsedPackage ReadFolder(string folder) => ReadManifest(ProjectLayout.FindApp(folder, options, _warnings));

    public ParsedPackage ReadManifest(string path)
    {
        var module = ProjectLayout.ModuleOf(path, out var isMerged);
        var gradle = module is null ? null : new AndroidSettings(module, _warnings);
        var resources = new SourceResources(
            ProjectLayout.ResourceFolders(path, module), name => gradle?.ResValue(name), _warnings);
        if (!isMerged && module is not null && CurrentMerged(path, module) is { } merged)
            (path, isMerged) = (merged, true);
        return Read(new TextManifest(SourceText.Read(path), path), isMerged ? null : gradle, resources, isMerged);
    }

    /// <summary>Reads a manifest that has no files around it.</summary>
    public ParsedPackage ReadText(string xml, string name) => Read(new TextManifest(xml, name), null, null, isMerged: false);

    private string? CurrentMerged(string manifest, GradleModule module)
    {
        // A merged manifest has its placeholders filled in already, so it could not honour these options.
        if (options.PackageName is not null || options.Placeholders.Keys.Any(key => !key.StartsWith('@'))
            || ProjectLayout.ManifestIn(module.Folder) != Path.GetFullPath(manifest)
            || ProjectLayout.NewestMerged(module) is not { } merged)
        {
            return null;
        }

        var current = ProjectLayout.IsCurrent(merged, manifest, module);
        _warnings.Add(current ? $"reading the merged manifest {merged}" : $"{merged} is older than its sources, and is not used");
        return current ? merged : null;
    }

    private ParsedPackage Read(TextManifest text, AndroidSettings? gradle, IResources? resources, bool isMerged)
    {
        // How a label or an icon got its value is not worth a warning.
        var quiet = gradle is null ? null : new AndroidSettings(gradle.Module, new WarningList());
        string? Supplied(string key, bool cosmetic) =>
            options.Placeholders.GetValueOrDefault(key) ?? (cosmetic ? quiet : gradle)?.Placeholder(key);

        var declared = text.Package(key => Supplied(key, cosmetic: false));
        var build = gradle?.Build(options) ?? new() { ApplicationId = options.PackageName, TargetSdk = options.TargetSdk };
        var scope = build.Namespace ?? declared;
        var id = build.ApplicationId ?? options.Placeholders.GetValueOrDefault("applicationId") ?? scope
            ?? throw new InstallException(
            InstallCodes.BadPackageName,
            $"{text.File} has no package attribute, and no build script beside it has a literal applicationId or namespace: "
                + "give the name with --package");

        var root = text.Read(
            (key, cosmetic) => Supplied(key, cosmetic) ?? (key is "applicationId" or "packageName" ? id : null), _warnings);
        var unmerged = !isMerged && (gradle is not null || declared is null || text.ExpectsMerging);
        if (unmerged)
            _warnings.Add($"{text.File}: library manifests are not merged; for their components, install the built APK");
        build = build with { ApplicationId = id, Namespace = scope, FromSource = true, Unmerged = unmerged };
        var values = new AttributeReader(new ResourceResolver(resources, options.Placeholders), _warnings);
        var package = new ManifestReader(values, build).Read(root, []);
        if (gradle is not null)
            PointToLauncher(package, gradle.Module);
        return new ParsedPackage(package, _warnings.ToImmutable());
    }

    /// <summary>Some app modules are only a shell around a library that has all the screens.</summary>
    private void PointToLauncher(PackageInfo package, GradleModule module)
    {
        var filters = package.Activities.SelectMany(activity => activity.Filters);
        if (!filters.Any(filter => filter.Categories.Contains(ProjectLayout.Launcher))
            && ProjectLayout.LibraryWithLauncher(module) is { } library)
        {
            _warnings.Add(
                $"the launcher activity is in the library {library}; to have that module's components instead, "
                    + $"install it with --package {package.Name} --target-sdk {package.TargetSdk}");
        }
    }
}
