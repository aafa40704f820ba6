using System.CommandLine;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;

namespace AndroidActors.Hosting.Cli;

/// <summary>The options by which a process joins a cluster.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<string[]> _seeds = new("--seed")
    {
        Description = "A node of the cluster to join. Repeatable",
        HelpName = "HOST:PORT",
    };
    private readonly Option<string> _listen = new("--listen")
    {
        Description = "Where other nodes reach this process. By default a free port on loopback",
        HelpName = "HOST:PORT",
    };
    private readonly Option<string> _advertise = new("--advertise")
    {
        Description = "The name that other nodes call, if it is not the one in --listen",
        HelpName = "HOST",
    };
    private readonly Option<string> _certificate = new("--certificate")
    {
        Description = "The cluster's certificate, needed beyond loopback",
        HelpName = "FILE",
    };
    private readonly Option<string> _profile = new("--profile")
    {
        Description = "Failure detection: quick (the default on loopback) or patient",
        HelpName = "NAME",
    };

    public ClusterOptions(Command command)
    {
        foreach (var option in All)
            command.Add(option);
    }

    private Option[] All => [_seeds, _listen, _advertise, _certificate, _profile];

    public bool AnyGiven(ParseResult arguments) =>
        Array.Exists(All, option => arguments.GetResult(option) is { Implicit: false });

    public MemberOptions Read(ParseResult arguments)
    {
        var options = new MemberOptions
        {
            Seeds = [.. (arguments.GetValue(_seeds) ?? []).SelectMany(list => list.Split(',')).Select(Endpoint.Parse)],
            Advertise = arguments.GetValue(_advertise),
            Certificate = arguments.GetValue(_certificate),
            Profile = arguments.GetValue(_profile),
        };
        if (options.Advertise is { } host && !Endpoint.IsHost(host))
            throw new DeviceException($"--advertise takes a host name or an IPv4 address, not '{host}'.");
        return arguments.GetValue(_listen) is { } listen ? options with { Listen = Endpoint.Parse(listen) } : options;
    }
}
