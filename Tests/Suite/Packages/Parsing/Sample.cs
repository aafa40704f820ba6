using System.IO.Compression;
using System.Text.Json;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Packages.Parsing;

/// <summary>A temporary folder for an app's files, and short ways to write and read manifests.</summary>
internal sealed class Sample : IDisposable
{
    public const string Namespaces =
        """xmlns:android="http://schemas.android.com/apk/res/android" xmlns:tools="http://schemas.android.com/tools" """;

    public string Root { get; } = Directory.CreateTempSubdirectory("an app ").FullName;

    public static string Manifest(string components, string application = "", string top = "", string root = "package='a.b'") =>
        $"<manifest {Namespaces} {root}>{top}<application {application}>{components}</application></manifest>";

    public static ParsedPackage Parse(string manifest, params (string Key, string Value)[] placeholders) =>
        PackageParser.ParseText(manifest, new() { Placeholders = placeholders.ToImmutableDictionary(p => p.Key, p => p.Value) });

    public static ParsedPackage Parse(byte[] file) => PackageParser.ParseStream(new MemoryStream(file), "app", new());

    public static InstallException Refused(Func<object> parse) => Assert.Throws<InstallException>(parse);

    /// <summary>Everything that was read of the components, in a form that compares by value.</summary>
    public static string[] Components(PackageInfo info) =>
        [.. info.Components.Select(component => JsonSerializer.Serialize<object>(component))];

    public static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Unzip(string apk, string name)
    {
        using var zip = ZipFile.OpenRead(apk);
        using var entry = zip.GetEntry(name)!.Open();
        using var bytes = new MemoryStream();
        entry.CopyTo(bytes);
        return bytes.ToArray();
    }

    public string Write(string path, string text)
    {
        var full = PathOf(path);
        Directory.CreateDirectory(Path.GetDirectoryName(full)!);
        File.WriteAllText(full, text);
        return full;
    }

    public string PathOf(string path) => Path.GetFullPath(path, Root);

    public void Values(string folder, string resources) => Write($"{folder}/all.xml", $"<resources>{resources}</resources>");

    public ParsedPackage Read(string path = ".", ParseOptions? options = null) =>
        PackageParser.ParsePath(PathOf(path), options ?? new());

    /// <summary>Builds an APK with aapt2 from a manifest and the folder <c>res</c>.</summary>
    public string Compile(string manifest, string apk = "app.apk", params string[] flags)
    {
        List<string> link = ["link", "--manifest", Write("AndroidManifest.xml", manifest), "-I", Outside.FrameworkRes, .. flags];
        if (Directory.Exists(PathOf("res")))
        {
            Outside.Run("aapt2", "compile", "--dir", PathOf("res"), "-o", PathOf("res.zip"));
            link.Add(PathOf("res.zip"));
        }

        Outside.Run("aapt2", [.. link, "-o", PathOf(apk)]);
        return PathOf(apk);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
