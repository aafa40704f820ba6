using AndroidActors.Actors.Packages.Parsing.Apks;
using AndroidActors.Actors.Packages.Parsing.Gradle;
using AndroidActors.Actors.Packages.Parsing.Sources;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing;

/// <summary>Reads apps. Whatever the input, the only exception that leaves it is <see cref="InstallException"/>.</summary>
internal static class PackageParser
{
    /// <summary>Reads an APK, a folder of split APKs, a source manifest, or a module or project folder.</summary>
    public static ParsedPackage ParsePath(string path, ParseOptions options) => Guarded(path, () =>
    {
        if (Directory.Exists(path))
            return ParseFolder(path, options);
        using var file = Open(path);
        return IsApk(file, path) ? ApkSet.Read([(file, path)], options) : new SourceApp(options).ReadManifest(path);
    });

    /// <summary>Reads a base APK and its splits, in any order.</summary>
    public static ParsedPackage ParsePaths(IReadOnlyList<string> paths, ParseOptions options)
    {
        if (paths.Count == 1)
            return ParsePath(paths[0], options);
        var files = new List<(Stream Stream, string Name)>();
        try
        {
            ApkSet.CheckCount(paths.Count);
            foreach (var path in paths)
                files.Add((Guarded(path, () => Open(path)), path));
            return ParseStreams(files, options);
        }
        finally
        {
            foreach (var file in files)
                file.Stream.Dispose();
        }
    }

    public static ParsedPackage ParseText(string manifestXml, ParseOptions options) =>
        Guarded(ApkFile.ManifestName, () => new SourceApp(options).ReadText(manifestXml, ApkFile.ManifestName));

    /// <summary>Reads an APK or a text manifest. The stream stays open, and no file of the host is read.</summary>
    public static ParsedPackage ParseStream(Stream seekable, string displayName, ParseOptions options) =>
        Guarded(displayName, () => IsApk(seekable, displayName)
            ? ApkSet.Read([(seekable, displayName)], options)
            : new SourceApp(options).ReadText(SourceText.Read(seekable, displayName), displayName));

    /// <summary>Reads a base APK and its splits, in any order. The streams stay open.</summary>
    public static ParsedPackage ParseStreams(IReadOnlyList<(Stream Stream, string Name)> files, ParseOptions options) =>
        files.Count == 1
            ? ParseStream(files[0].Stream, files[0].Name, options)
            : Guarded("the split APKs", () => ApkSet.Read(files, options));

    private static ParsedPackage ParseFolder(string folder, ParseOptions options)
    {
        var apks = Folders.Files(folder, "*.apk");
        return apks.Length > 0 && ProjectLayout.ManifestIn(folder) is null && GradleModule.At(folder) is null
            ? ParsePaths(apks, options)
            : new SourceApp(options).ReadFolder(folder);
    }

    private static FileStream Open(string path)
    {
        var info = path.Length == 0 ? null : new FileInfo(path);
        if (info is not { Exists: true })
            throw new InstallException(InstallCodes.InvalidUri, $"Can't open file: {path}: no such file or folder");

        // Pipes and devices have no length either, and opening one could wait for ever.
        if (SourceText.LengthOf(info) == 0)
            throw new InstallException(InstallCodes.NotApk, $"{path} is empty, or not a regular file");
        return File.OpenRead(path);
    }

    /// <summary>The content decides, since a streamed install has no file name.</summary>
    private static bool IsApk(Stream stream, string name)
    {
        var head = new byte[512];
        stream.Position = 0;
        var start = head.AsSpan(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        if (start is [3, 0, 8, 0, ..])
        {
            throw new InstallException(
                InstallCodes.NotApk, $"{name} is a compiled manifest without its resources: install the APK that it came from");
        }

        if (start is [(byte)'M', (byte)'Z', ..])
        {
            throw new InstallException(InstallCodes.NotApk, $"{name} is a program. A C# app's code is loaded only by its host: "
                + "with --install FILE.dll on the command line, or with AppPackage.FromAssembly");
        }

        return !SourceText.LooksLikeXml(start);
    }

    private static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InstallException(InstallCodes.InvalidUri, $"Can't read {name}: {e.Message}");
        }
        catch (InvalidDataException e)
        {
            throw new InstallException(InstallCodes.UnexpectedException, $"Failed to parse {name}: {e.Message}");
        }
        catch (Exception e) when (e is not InstallException)
        {
            // The mutation tests hold that no input gets here.
            throw new InstallException(InstallCodes.UnexpectedException, $"Internal error while reading {name}: {e.Message}");
        }
    }
}
