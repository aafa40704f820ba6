using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>The one certificate that every member of a cluster holds, presents, and demands of its peers.</summary>
internal static class ClusterCertificate
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>Writes a new certificate and its key to a file that only its owner can read.</summary>
    public static void Create(string path)
    {
        using var key = RSA.Create(3072);
        var request =
            new CertificateRequest("CN=android-actors cluster", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication), new Oid(ClientAuthentication)], false));
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(10));
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using var file = new FileStream(path, options);
            file.Write(certificate.Export(X509ContentType.Pkcs12));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new DeviceException($"Cannot write the certificate to '{path}': {exception.Message}", exception);
        }
    }

    /// <summary>
    /// Mutual TLS that accepts this certificate and no other. Host names play no part, so one file serves every host.
    /// </summary>
    public static DotNettySslSetup Pin(string path, Action<string> refused)
    {
        var own = Load(path);
        return new DotNettySslSetup(own, suppressValidation: false, requireMutualAuthentication: true, (peer, _, address, _, _) =>
        {
            var isOwn = peer is not null && peer.RawDataMemory.Span.SequenceEqual(own.RawDataMemory.Span);
            if (!isOwn)
                refused($"{address} presented {(peer is null ? "no certificate" : "a certificate other than this cluster's")}");
            return isOwn;
        });
    }

    private static X509Certificate2 Load(string path)
    {
        try
        {
            var certificate = X509CertificateLoader.LoadPkcs12(File.ReadAllBytes(path), null);
            return certificate.HasPrivateKey ? certificate : throw new CryptographicException("it has no private key");
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new DeviceException(
                $"Cannot use '{path}' as the certificate: {exception.Message} 'android-actors certificate FILE' makes one.",
                exception);
        }
    }
}
