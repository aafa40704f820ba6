using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Sources;

/// <summary>Reads an app from its sources.</summary>
internal static class SourceApp
{
    public static bool IsSourceFolder(string folder) => File.Exists(Path.Combine(folder, "AndroidManifest.xml"));

    public static ParsedPackage ReadFolder(string folder, ParseOptions options) => IsSourceFolder(folder)
        ? ReadManifest(Path.Combine(folder, "AndroidManifest.xml"), options)
        : throw new InstallException(InstallCodes.NotApk, $"{folder} has no AndroidManifest.xml");

    public static ParsedPackage ReadManifest(string path, ParseOptions options) => ReadText(SourceText.Read(path), path, options);

    public static ParsedPackage ReadText(string xml, string name, ParseOptions options)
    {
        var warnings = new WarningList();
        var text = new TextManifest(xml, name);
        var declared = text.Package();
        var id = options.PackageName ?? declared ?? throw new InstallException(
            InstallCodes.BadPackageName, $"{name} has no package attribute: give the name with --package");
        var root = text.Read(key => options.Placeholders.GetValueOrDefault(key) ?? (key == "applicationId" ? id : null), warnings);
        var build = new BuildSettings
        {
            ApplicationId = id,
            Namespace = declared,
            TargetSdk = options.TargetSdk ?? (root.Child("uses-sdk") is null ? PhoneConfiguration.Sdk : null),
            Unmerged = declared is null || text.ExpectsMerging,
        };
        var values = new AttributeReader(new ResourceResolver(null, options.Placeholders), warnings);
        return new ParsedPackage(new ManifestReader(values, build).Read(root, []), warnings.ToImmutable());
    }
}
