using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Messages.Cluster;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

/// <summary>Whom and what a node lets in.</summary>
[Collection(ClusterTests.Name)]
public sealed class AdmissionTests
{
    [Theory]
    [InlineData("node --listen 0.0.0.0:0", "needs mutual TLS")]
    [InlineData("node --listen 0.0.0.0:0 --advertise 127.0.0.1", "needs mutual TLS")]
    [InlineData("node --certificate absent.pfx", "Cannot use 'absent.pfx' as the certificate")]
    [InlineData("node --listen 127.0.0.1", "is not HOST:PORT")]
    [InlineData("node --profile hasty", "There is no profile 'hasty'")]
    [InlineData("run --nodes 0 -c true", "--nodes takes 1 to")]
    public async Task Options_that_are_unsafe_or_wrong_are_refused(string arguments, string cause) =>
        AssertRefused(cause, await Cli.RunAsync(arguments.Split(' ')));

    [Fact]
    public async Task A_port_in_use_is_named()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();

        AssertRefused(
            $"Cannot listen on {holder.LocalEndpoint}", await Cli.RunAsync("node", "--listen", $"{holder.LocalEndpoint}"));
    }

    [SkippableFact]
    public async Task A_foreign_type_is_refused_and_the_node_goes_on()
    {
        using var node = Cli.Start("node", "--name", "guarded");
        var address = Address.Parse($"akka.tcp://android@{await node.ReadyAsync()}");
        using var peer = ActorSystem.Create("peer", $$"""
            akka.loglevel = OFF
            akka.stdout-loglevel = OFF
            akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
            akka.actor {
              provider = remote
              serializers.android = "{{typeof(MessageSerializer).AssemblyQualifiedName}}"
              serialization-identifiers { "{{typeof(MessageSerializer).FullName}}, AndroidActors.Device" = 9029 }
              serialization-bindings { "System.Object" = android, "System.Text.StringBuilder" = json }
            }
            """);
        var agent = peer.ActorSelection($"{address}/user/{NodeAgent.Name}");

        agent.Tell(new Versioned(1, new Version(1, 2)));
        agent.Tell(new Versioned(1, typeof(Version)));
        agent.Tell(new System.Text.StringBuilder());
        peer.ActorOf(Props.Create<Akka.TestKit.TestActors.BlackHoleActor>().WithDeploy(new Deploy(new RemoteScope(address))));

        Assert.Equal("guarded", (await agent.Ask<Hello>(new WhoAreYou(), Hosts.Patience)).Name);
        var (exitCode, _, error) = await node.TerminateAsync();
        Assert.Equal(0, exitCode);
        Assert.Contains("Refused a message: its type System.Version", error);
        Assert.Contains("Refused a message: a System.Type is not accepted", error);
        Assert.Contains("Refused a message: JSON is not accepted", error);
        Assert.Contains("Refused a message: remote deployment is not accepted", error);
    }

    [SkippableFact]
    public async Task Only_the_holders_of_the_clusters_certificate_get_in()
    {
        using var scratch = new Scratch();
        var (own, other) = (await scratch.CertificateAsync(), await scratch.CertificateAsync("other.pfx"));
        AssertRefused("Cannot write the certificate", await Cli.RunAsync("certificate", own));
        using var node = Cli.Start("node", "--name", "guarded", "--certificate", own);
        var seed = await node.ReadyAsync();
        var brief = scratch.Write("brief.conf", "android.cluster.join-timeout = 2s");

        AssertRefused(
            "a certificate other than this cluster's", await Cli.RunAsync("node", "--seed", seed, "--certificate", other));
        AssertRefused("that both or neither have the certificate", await Cli.RunAsync("node", "--seed", seed, "--config", brief));
        // Those turned the seed down themselves. These accept it, so its own check is what ends the connection.
        await AssertHangsUpAsync(seed, own, presented: other);
        await AssertHangsUpAsync(seed, own, presented: null);

        var admitted = await Cli.RunAsync("run", "--seed", seed, "--certificate", own, "-c", "nodes | grep -c 127.0.0.1");
        Assert.Equal(new CliResult(0, "1\n", ""), admitted);
        Assert.Contains("presented a certificate other than this cluster's", (await node.TerminateAsync()).Error);
    }

    [SkippableFact]
    public async Task Members_outlive_a_failed_handshake_with_a_lost_node_and_can_still_be_drained()
    {
        using var scratch = new Scratch();
        string[] tls = ["--certificate", await scratch.CertificateAsync()];
        using var run = await Session.StartAsync(["--nodes", "2", .. tls]);
        await run.ShAsync("tap a.b && input text draft");
        using var joiner = Cli.Start(["node", "--seed", (await run.NodesAsync())[0].Address, .. tls]);
        var address = IPEndPoint.Parse(await joiner.ReadyAsync());
        await Hosts.UntilAsync("the shell knows the node", async () => (await run.NodesAsync()).Length == 3);

        joiner.Process.Kill();
        await joiner.FinishAsync();
        using (var successor = new TcpListener(address))
        {
            successor.Start();
            using var call = await successor.AcceptTcpClientAsync().WaitAsync(Hosts.Patience);
            await call.GetStream().WriteAsync("This is not TLS.\n"u8.ToArray());
            await Record.ExceptionAsync(() => call.GetStream().CopyToAsync(Stream.Null).WaitAsync(Hosts.Patience));
        }

        Assert.Equal(2, (await run.NodesAsync()).Length);
        Assert.EndsWith("text: draft", await run.ShAsync($"nodes drain {(await run.NodeOfAsync("a.b")).Name} && app screen"));
        Assert.Equal("", await run.FinishAsync());
    }

    private static void AssertRefused(string cause, CliResult result) =>
        Assert.True(
            result is { ExitCode: 1, Output: "" } && result.Error.Contains(cause) && !result.Error.Contains("   at "),
            $"{result}");

    private static async Task AssertHangsUpAsync(string node, string expected, string? presented)
    {
        using var pinned = X509CertificateLoader.LoadPkcs12FromFile(expected, null);
        using var certificate = presented is null ? null : X509CertificateLoader.LoadPkcs12FromFile(presented, null);
        using var client = new TcpClient();
        await client.ConnectAsync(IPEndPoint.Parse(node));
        await using var tls =
            new SslStream(client.GetStream(), false, (_, server, _, _) => pinned.Equals(server), (_, _, _, _, _) => certificate!);
        try
        {
            await tls.AuthenticateAsClientAsync("node");
            // A connection that was let in would stay open for Akka's handshake timeout, which is longer.
            Assert.Equal(0, await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(14)));
        }
        catch (Exception exception) when (exception is IOException or AuthenticationException)
        {
            // A reset or an alert is a refusal too.
        }
    }
}
