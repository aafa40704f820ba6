using System.Buffers.Binary;
using System.Formats.Asn1;
using System.IO.Compression;
using System.Security.Cryptography;

namespace AndroidActors.Actors.Packages.Parsing.Apks;

/// <summary>Finds who an APK says signed it, so that packages can be compared. Nothing is verified.</summary>
internal static class ApkSigner
{
    private const uint SchemeV2 = 0x7109871a, SchemeV3 = 0xf05368c0;
    private const int FooterSize = 24;

    /// <summary>The SHA-256 of the first signer's certificate, from the newest scheme; null if unsigned.</summary>
    public static string? Digest(Stream apk, long zipDirectory, ZipArchive zip)
    {
        var certificate = FromSigningBlock(apk, zipDirectory) ?? FromJarSignature(zip, apk.Length);
        return certificate is null ? null : Convert.ToHexStringLower(SHA256.HashData(certificate));
    }

    private static byte[]? FromSigningBlock(Stream apk, long end)
    {
        var footer = end < FooterSize ? [] : ReadAt(apk, end - FooterSize, FooterSize);
        if (!footer.AsSpan().EndsWith("APK Sig Block 42"u8))
            return null;
        var size = BinaryPrimitives.ReadInt64LittleEndian(footer);
        if (size < FooterSize || size > Math.Min(end, ParseLimits.SignatureBytes))
            throw new InvalidDataException("the signing block has an impossible size");
        byte[]? certificate = null;
        for (ReadOnlySpan<byte> pairs = ReadAt(apk, end - size, (int)size - FooterSize); pairs.Length >= 12;)
        {
            var length = BinaryPrimitives.ReadInt64LittleEndian(pairs);
            if (length < 4 || length > pairs.Length - 8)
                throw new InvalidDataException("an entry of the signing block has an impossible size");
            var id = BinaryPrimitives.ReadUInt32LittleEndian(pairs[8..]);
            if (id == SchemeV3 || (id == SchemeV2 && certificate is null))
                certificate = FirstCertificate(pairs.Slice(12, (int)length - 4));
            pairs = pairs[(8 + (int)length)..];
        }

        return certificate;
    }

    /// <summary>Both schemes nest: signers, a signer, its signed data; in that, digests and then certificates.</summary>
    private static byte[] FirstCertificate(ReadOnlySpan<byte> scheme)
    {
        var signedData = Prefixed(Prefixed(Prefixed(scheme)));
        return Prefixed(Prefixed(signedData[(4 + Prefixed(signedData).Length)..])).ToArray();
    }

    private static ReadOnlySpan<byte> Prefixed(ReadOnlySpan<byte> bytes) =>
        BinaryPrimitives.TryReadUInt32LittleEndian(bytes, out var length) && length <= bytes.Length - 4
            ? bytes.Slice(4, (int)length)
            : throw new InvalidDataException("a signer is cut short");

    private static byte[]? FromJarSignature(ZipArchive zip, long archiveSize)
    {
        foreach (var entry in zip.Entries)
        {
            if (entry.FullName == "META-INF/" + entry.Name && Path.GetExtension(entry.Name) is ".RSA" or ".DSA" or ".EC")
                return FromPkcs7(ApkFile.Inflate(entry, ParseLimits.SignatureBytes, archiveSize));
        }

        return null;
    }

    private static byte[] FromPkcs7(byte[] signature)
    {
        try
        {
            var tagged = new Asn1Tag(TagClass.ContextSpecific, 0);
            var content = new AsnReader(signature, AsnEncodingRules.BER).ReadSequence();
            content.ReadObjectIdentifier();
            var signedData = content.ReadSequence(tagged).ReadSequence();

            // The version, the digest algorithms and the content come before the certificates.
            for (var field = 0; field < 3; field++)
                signedData.ReadEncodedValue();
            return signedData.ReadSetOf(skipSortOrderValidation: true, tagged).ReadEncodedValue().ToArray();
        }
        catch (AsnContentException e)
        {
            throw new InvalidDataException($"it is not PKCS #7: {e.Message}");
        }
    }

    private static byte[] ReadAt(Stream stream, long position, int count)
    {
        var bytes = new byte[count];
        stream.Position = position;
        stream.ReadExactly(bytes);
        return bytes;
    }
}
