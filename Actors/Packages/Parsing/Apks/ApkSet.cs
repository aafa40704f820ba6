using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>Reads a base APK, alone or with its splits, as one package.</summary>
internal static class ApkSet
{
    public static void CheckCount(int count)
    {
        if (count is 0 or > ParseLimits.Splits)
            throw Invalid($"An install takes 1 to {ParseLimits.Splits} APKs, not {count}");
    }

    public static ParsedPackage Read(IReadOnlyList<(Stream Stream, string Name)> files, ParseOptions options)
    {
        CheckCount(files.Count);
        var resources = new ResourceTable();
        var apks = new List<ApkFile>();
        foreach (var (stream, name) in files)
        {
            var apk = ApkFile.Read(stream, name, resources);
            if (apks.Exists(other => other.Split == apk.Split))
                throw Invalid(apk.Split is null ? $"{name} is a second base APK" : $"Split {apk.Split} was given twice");
            apks.Add(apk);
        }

        var main = apks.Find(apk => apk.Split is null)
            ?? throw Invalid($"Full install must include a base package: {apks[0].Name} is the split {apks[0].Split}");
        apks.Remove(main);
        apks.Sort((a, b) => string.CompareOrdinal(a.Split, b.Split));
        foreach (var split in apks)
            CheckSplit(split, main);

        var warnings = new WarningList();
        var values = new AttributeReader(new ResourceResolver(resources, options.Placeholders), warnings);
        if (apks.Count == 0 && main.Manifest.Child("application") is { } app && values.Flag(app, "isSplitRequired"))
            throw new InstallException(InstallCodes.MissingSplit, $"Missing split for {main.Manifest["package"].Text}");

        var info = new ManifestReader(values, BuildSettings.Compiled).Read(main.Manifest, apks.ConvertAll(apk => apk.Manifest));
        if ((options.PackageName ?? info.Name) != info.Name || (options.TargetSdk ?? info.TargetSdk) != info.TargetSdk)
            warnings.Add($"{main.Name}: --package and --target-sdk are for source manifests; an APK keeps its own values");
        info = info with { Signer = main.Signer, Splits = [.. apks.ConvertAll(apk => apk.Split!)] };
        return new ParsedPackage(info, warnings.ToImmutable());
    }

    private static void CheckSplit(ApkFile split, ApkFile main)
    {
        if (ManifestNames.Fault(split.Split!, needsDot: false) is { } fault)
            throw new InstallException(InstallCodes.BadPackageName, $"Invalid manifest split in {split.Name}: {fault}");
        var (own, expected) = (split.Manifest, main.Manifest);
        if (own["package"] != expected["package"])
            throw Invalid($"{split.Name} package {own["package"].Text} inconsistent with {expected["package"].Text}");
        if (own["versionCode"] != expected["versionCode"])
            throw Invalid(
                $"{split.Name} version code {own["versionCode"].Data} inconsistent with {expected["versionCode"].Data}");
        if (split.Signer != main.Signer)
            throw Invalid($"{split.Name} signatures are inconsistent");
    }

    private static InstallException Invalid(string detail) => new(InstallCodes.InvalidApk, detail);
}
