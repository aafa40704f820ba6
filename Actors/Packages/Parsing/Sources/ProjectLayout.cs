using AndroidActors.Actors.Packages.Parsing.Apks;
using AndroidActors.Actors.Packages.Parsing.Gradle;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>Where a project keeps its modules, manifests and resources.</summary>
internal static class ProjectLayout
{
    public const string Launcher = "android.intent.category.LAUNCHER";

    private const int MaxModuleDepth = 5;

    /// <summary>The folder's own main manifest, if it has one.</summary>
    public static string? ManifestIn(string folder)
    {
        string[] usual = [Path.Combine("src", "main"), Path.Combine("src", "androidMain"), "", "main"];
        return usual.Select(place => Path.Combine(folder, place, ApkFile.ManifestName)).FirstOrDefault(File.Exists)
            ?? (GradleModule.At(folder) is { IsApplication: true } module
                ? AndroidSettings.SourcePaths(module, "manifest.srcFile").FirstOrDefault(File.Exists)
                : null);
    }

    /// <summary>The manifest of the one app that a module or project folder stands for.</summary>
    public static string FindApp(string top, ParseOptions options, WarningList warnings)
    {
        if (ManifestIn(top) is { } own)
            return own;
        var modules = Folders.Below(top, MaxModuleDepth, except: "src").Where(folder => ManifestIn(folder) is not null).ToList();
        var apps = modules.FindAll(folder => GradleModule.At(folder) is { IsApplication: true }) is [_, ..] applying
            ? applying
            : modules;
        if (apps.Count == 0)
            throw new InstallException(InstallCodes.NotApk, $"{top} holds no APK, and no module with an {ApkFile.ManifestName}");
        if (apps.Count == 1)
            return ManifestIn(apps[0])!;

        var names = string.Join(", ", apps.Take(20).Select(folder => Path.GetRelativePath(top, folder)));
        var chosen = apps.Find(folder => options.PackageName is { } id
                && GradleModule.At(folder)?.Values["android.defaultConfig.applicationId"] == id)
            ?? apps.Find(folder => Path.GetRelativePath(top, folder).Replace('\\', '/') is "app" or "android/app")
            ?? (Depth(apps[0]) < Depth(apps[1]) ? apps[0] : null)
            ?? throw new InstallException(InstallCodes.InvalidApk,
                $"{top} has several app modules ({names}): install one's folder, or give its applicationId with --package");
        warnings.Add($"{top} has several app modules ({names}); {Path.GetRelativePath(top, chosen)} is installed");
        return ManifestIn(chosen)!;

        // Samples and demos lie deeper than the app itself.
        int Depth(string folder) => Path.GetRelativePath(top, folder).Count(c => c == Path.DirectorySeparatorChar);
    }

    /// <summary>The nearest of a module's libraries in the project whose manifest names the launcher category.</summary>
    public static string? LibraryWithLauncher(GradleModule module) => module.Libraries().Find(folder =>
        ManifestIn(folder) is { } manifest && SourceText.Read(manifest).Contains(Launcher, StringComparison.Ordinal));

    /// <summary>The module of a manifest in the module's folder, in one of its source sets, or in its build output.</summary>
    public static GradleModule? ModuleOf(string manifest, out bool isMerged)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(manifest))!;
        var output = folder.LastIndexOf(
            Path.DirectorySeparatorChar + Path.Combine("build", "intermediates"), StringComparison.Ordinal);
        isMerged = output > 0;
        if (isMerged)
            return GradleModule.At(folder[..output]);
        var parent = Path.GetDirectoryName(folder);
        return GradleModule.At(folder)
            ?? (Path.GetFileName(parent) == "src" ? GradleModule.At(Path.GetDirectoryName(parent)) : null);
    }

    /// <summary>The newest manifest that Gradle has merged for the module, tests aside.</summary>
    public static string? NewestMerged(GradleModule module)
    {
        var intermediates = Path.Combine(module.Folder, "build", "intermediates");
        string[] places = ["merged_manifests", "merged_manifest"];
        return places.SelectMany(place => Folders.In(Path.Combine(intermediates, place)))
            .Where(variant => !variant.EndsWith("Test", StringComparison.Ordinal))
            .SelectMany(variant => Folders.Below(variant, 3))
            .SelectMany(folder => Folders.Files(folder, ApkFile.ManifestName))
            .MaxBy(File.GetLastWriteTimeUtc);
    }

    /// <summary>No manifest or build script of the project that went into a merged manifest has changed since.</summary>
    public static bool IsCurrent(string merged, string manifest, GradleModule module) => module.Libraries()
        .Append(module.Folder)
        .SelectMany(folder => Folders.In(Path.Combine(folder, "src")))
        .Select(sourceSet => Path.Combine(sourceSet, ApkFile.ManifestName))
        .Concat([manifest, module.Script, Path.Combine(module.Root, "gradle", "libs.versions.toml")])
        .Concat(Folders.Files(module.Root, "*gradle*"))
        .All(input => File.GetLastWriteTimeUtc(input) <= File.GetLastWriteTimeUtc(merged));

    /// <summary>The <c>res</c> folders, those that override first. Libraries are looked for only if this is read.</summary>
    public static IEnumerable<string> ResourceFolders(string manifest, GradleModule? module)
    {
        var beside = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(manifest))!, "res");
        return module is null ? [beside] : Of(module).Distinct();

        IEnumerable<string> Of(GradleModule app)
        {
            yield return Path.Combine(app.Folder, "src", "release", "res");
            yield return beside;
            foreach (var folder in AndroidSettings.SourcePaths(app, "res.srcDir"))
                yield return folder;
            foreach (var folder in app.Libraries().Prepend(app.Folder))
            {
                yield return Path.Combine(folder, "src", "main", "res");
                yield return Path.Combine(folder, "src", "androidMain", "res");
                yield return Path.Combine(folder, "res");
            }
        }
    }
}
