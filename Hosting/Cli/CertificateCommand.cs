using System.CommandLine;
using AndroidActors.Hosting.Device.Cluster;

namespace AndroidActors.Hosting.Cli;

/// <summary><c>certificate</c>: makes the file that a cluster beyond loopback needs.</summary>
internal static class CertificateCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "Where to write it, such as cluster.pfx. An existing file is never replaced",
        };
        var command = new Command("certificate", "Makes the certificate and key for a cluster's mutual TLS") { file };
        command.SetAction(arguments =>
        {
            var path = arguments.GetRequiredValue(file);
            ClusterCertificate.Create(path);
            Console.WriteLine(
                $"Wrote {path}. Copy it to every host and give it with --certificate. Whoever has it can join the cluster.");
        });
        return command;
    }
}
