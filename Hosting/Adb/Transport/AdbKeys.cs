using System.Buffers.Binary;
using System.Security.Cryptography;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Adb.Transport;

/// <summary>The public keys that may connect, in the form of <c>~/.android/adbkey.pub</c>.</summary>
internal sealed class AdbKeys
{
    /// <summary>A client signs the token as if it were a SHA-1 digest.</summary>
    public const int TokenSize = 20;

    private const int ModulusSize = 256;

    /// <summary>A word count, a Montgomery factor, the modulus, R squared and the exponent, all little-endian.</summary>
    private const int KeySize = 4 + 4 + ModulusSize + ModulusSize + 4;

    private readonly List<RSAParameters> _keys = [];

    /// <summary>Takes a key from each line: base64, and then any comment.</summary>
    /// <exception cref="DeviceException">A line is no key, or there is none.</exception>
    public void Add(string text, string fileName)
    {
        if (text.Contains("PRIVATE KEY", StringComparison.Ordinal))
            throw new DeviceException(
                $"{fileName} is a private key. Give its public half, adbkey.pub, which 'adb pubkey FILE' prints.");
        var before = _keys.Count;
        var lines = text.Split('\n', StringSplitOptions.TrimEntries).Index();
        foreach (var (i, line) in lines.Where(line => line.Item is not ("" or ['#', ..])))
        {
            _keys.Add(Parse(line.Split(' ', '\t')[0])
                ?? throw new DeviceException(
                    $"Line {i + 1} of {fileName} is not an adb public key, such as the one in ~/.android/adbkey.pub."));
        }
        if (_keys.Count == before)
            throw new DeviceException($"{fileName} holds no key.");
    }

    public bool Accept(byte[] token, ReadOnlyMemory<byte> signature) => signature.Length == ModulusSize && _keys.Exists(key =>
    {
        using var rsa = RSA.Create(key);
        return rsa.VerifyHash(token, signature.Span, HashAlgorithmName.SHA1, RSASignaturePadding.Pkcs1);
    });

    private static RSAParameters? Parse(string base64)
    {
        var bytes = new byte[KeySize];
        if (!Convert.TryFromBase64String(base64, bytes, out var size) || size != KeySize)
            return null;
        var (words, exponent) =
            (BinaryPrimitives.ReadInt32LittleEndian(bytes), BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(^4)));
        var modulus = bytes[8..(8 + ModulusSize)];
        Array.Reverse(modulus);
        return words == ModulusSize / 4 && exponent is 3 or 65537 && modulus[0] >= 0x80 && modulus[^1] % 2 == 1
            ? new RSAParameters { Modulus = modulus, Exponent = exponent == 3 ? [3] : [1, 0, 1] }
            : null;
    }
}
