using System.Security.Cryptography;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Actors.Packages.Parsing.Apks;
using AndroidActors.Actors.Packages.Parsing.Resources;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Packages.Parsing.Sample;

namespace AndroidActors.Tests.Packages.Parsing;

/// <summary>Forms that the installed tools cannot write, put together byte by byte.</summary>
public class BinaryFormatTests
{
    [Fact]
    public void Sixteen_bit_offsets_and_compact_entries_are_read()
    {
        byte[] configuration = [.. Int(64), .. new byte[60]];
        byte[] entries = [0, 0, 0x08, 0x10, .. Int(41), 0, 0, 0x08, 0x10, .. Int(42)];
        byte[] offsets = [0, 0, 0xff, 0xff, 2, 0, 0, 0];
        var type = Chunk(
            0x0201, [1, 0x02, 0, 0, .. Int(3), .. Int(84 + offsets.Length), .. configuration], [.. offsets, .. entries]);
        var table = new ResourceTable();
        table.Add(Chunk(0x0002, Int(1), [.. Chunk(0x0001, new byte[20], []), .. Chunk(0x0200, Int(0x7f), type)]));

        Assert.Equal(
            [41, null, 42, null],
            Enumerable.Range(0x7f010000, 4).Select(id => table.FindValue(new(ValueKind.Reference, Data: id))?.Data));
    }

    [SkippableFact]
    public void The_newest_signature_scheme_names_the_signer()
    {
        var zip = Zip(("AndroidManifest.xml", Unzip(Outside.FrameworkRes, "AndroidManifest.xml")));
        var directory = BitConverter.ToInt32(zip, zip.Length - 6);
        byte[] pairs = [.. Scheme(0xf05368c0, [3, 3]), .. Scheme(0x7109871a, [2, 2])];
        var size = BitConverter.GetBytes(pairs.Length + 24L);
        byte[] block = [.. size, .. pairs, .. size, .. "APK Sig Block 42"u8];

        var info = Parse([.. zip[..directory], .. block, .. zip[directory..^6], .. Int(directory + block.Length), 0, 0]).Info;

        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData([3, 3])), info.Signer);
    }

    [SkippableFact]
    public void A_jar_signature_names_the_same_signer_as_the_signing_block()
    {
        string[] kept = ["AndroidManifest.xml", "META-INF/CERT.RSA"];
        var jarOnly = Zip([.. kept.Select(name => (name, Unzip(Outside.ApiDemos, name)))]);
        Assert.Equal(PackageParser.ParsePath(Outside.ApiDemos, new()).Info.Signer ?? "unsigned", Parse(jarOnly).Info.Signer);
    }

    private static byte[] Int(int value) => BitConverter.GetBytes(value);

    private static byte[] Prefixed(byte[] bytes) => [.. Int(bytes.Length), .. bytes];

    private static byte[] Chunk(int type, byte[] header, byte[] body) =>
        [.. Int(type | ((8 + header.Length) << 16)), .. Int(8 + header.Length + body.Length), .. header, .. body];

    private static byte[] Scheme(uint id, byte[] certificate)
    {
        var signers = Prefixed(Prefixed(Prefixed([.. Prefixed([9, 9, 9]), .. Prefixed(Prefixed(certificate))])));
        return [.. BitConverter.GetBytes(signers.Length + 4L), .. BitConverter.GetBytes(id), .. signers];
    }
}
