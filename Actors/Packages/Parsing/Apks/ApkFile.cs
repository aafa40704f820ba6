using System.Buffers.Binary;
using System.IO.Compression;
using AndroidActors.Actors.Packages.Parsing.Manifests;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>What is read from one APK. Of the archive, only the directory and these few entries come into memory.</summary>
internal sealed record ApkFile(string Name, ManifestElement Manifest, string? Signer)
{
    public const string ManifestName = "AndroidManifest.xml";

    private const int EndRecordSize = 22, Zip64LocatorSize = 20;

    /// <summary>Deflate cannot shrink anything further than this.</summary>
    private const int BestCompression = 1032;

    /// <summary>The split's name, or null for a base APK.</summary>
    public string? Split => Manifest["split"].Text is { Length: > 0 } name ? name : null;

    /// <summary>Reads an APK, and adds its resources to the table.</summary>
    public static ApkFile Read(Stream stream, string name, ResourceTable resources)
    {
        var (code, part) = (InstallCodes.NotApk, name);
        try
        {
            var directory = FindDirectory(stream);
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            var entry = zip.GetEntry(ManifestName) ?? throw NoManifest(zip, name);

            (code, part) = (InstallCodes.UnexpectedException, $"{ManifestName} in {name}");
            var bytes = Inflate(entry, ParseLimits.TextBytes, stream.Length);
            if (bytes is [(byte)'<', ..] or [0xef, 0xbb, 0xbf, ..])
                throw new InvalidDataException("it is text, as in a library (.aar), where an APK has compiled XML");
            var manifest = BinaryXml.Read(bytes, name);

            (code, part) = (InstallCodes.InvalidApk, $"resources.arsc in {name}");
            if (zip.GetEntry("resources.arsc") is { Length: > 0 } table)
                resources.Add(Inflate(table, ParseLimits.ResourceTableBytes, stream.Length));

            (code, part) = (InstallCodes.NoCertificates, $"the signature of {name}");
            return new ApkFile(name, manifest, ApkSigner.Digest(stream, directory, zip));
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException or NotSupportedException)
        {
            throw new InstallException(code, $"Failed to parse {part}: {e.Message}");
        }
    }

    /// <summary>The sizes are checked first, so neither a zip bomb nor a false size costs memory.</summary>
    public static byte[] Inflate(ZipArchiveEntry entry, long limit, long archiveSize)
    {
        if (entry.Length > limit)
            throw new InvalidDataException(ParseLimits.Exceeded("it", limit));
        if (entry.Length < 0 || entry.CompressedLength > archiveSize || entry.Length > entry.CompressedLength * BestCompression)
            throw new InvalidDataException("its size in the zip directory is impossible");
        var bytes = new byte[entry.Length];
        using var content = entry.Open();
        content.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Where the zip directory starts. The signing block ends there.</summary>
    private static long FindDirectory(Stream stream)
    {
        if (stream.Length > ParseLimits.ApkBytes)
            throw new InvalidDataException(ParseLimits.Exceeded("it", ParseLimits.ApkBytes));
        var tail = new byte[Math.Min(stream.Length, Zip64LocatorSize + EndRecordSize + ushort.MaxValue)];
        stream.Position = stream.Length - tail.Length;
        stream.ReadExactly(tail);
        var end = tail.AsSpan(0, Math.Max(0, tail.Length - EndRecordSize + 4)).LastIndexOf("PK\x05\x06"u8);
        if (end < 0)
            throw new InvalidDataException("it is neither a complete zip archive nor an XML manifest");
        if (end >= Zip64LocatorSize && tail.AsSpan(end - Zip64LocatorSize).StartsWith("PK\x06\x07"u8))
            throw new InvalidDataException("it is a Zip64 archive, which Android 10 does not read");
        long directory = BinaryPrimitives.ReadUInt32LittleEndian(tail.AsSpan(end + 16));
        if (directory > stream.Length)
            throw new InvalidDataException("its zip directory lies outside the file");
        if (stream.Length - directory > ParseLimits.ZipDirectoryBytes)
            throw new InvalidDataException(ParseLimits.Exceeded("its zip directory", ParseLimits.ZipDirectoryBytes));
        return directory;
    }

    private static InstallException NoManifest(ZipArchive zip, string name)
    {
        if (zip.GetEntry("BundleConfig.pb") is not null || zip.GetEntry("base/manifest/" + ManifestName) is not null)
        {
            return new(InstallCodes.NotApk, $"{name} is an app bundle (.aab), which no device installs. Make an APK from it: "
                + "bundletool build-apks --mode=universal --bundle=app.aab --output=app.apks, then unzip app.apks universal.apk");
        }

        return zip.Entries.Any(entry => entry.Name.EndsWith(".apk", StringComparison.Ordinal))
            ? new(InstallCodes.NotApk, $"{name} is an archive of APKs: unzip it, and install the base APK with its splits")
            : new(InstallCodes.BadManifest, $"{name} has no {ManifestName}");
    }
}
