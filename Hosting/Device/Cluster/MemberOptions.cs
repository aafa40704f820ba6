using System.Globalization;
using System.Net;
using Akka.Actor;
using Akka.Configuration;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>How one process joins a cluster.</summary>
internal sealed record MemberOptions
{
    /// <summary>Runs init, and so may host apps and system_server.</summary>
    public const string DeviceRole = "device";

    /// <summary>Counts towards the majority.</summary>
    public const string VoterRole = "voter";

    /// <summary>Its address, if it is given none.</summary>
    public string? Name { get; init; }

    public Endpoint Listen { get; init; } = new("127.0.0.1", 0);

    /// <summary>The host name by which peers reach it, where that is not the one that it listens on.</summary>
    public string? Advertise { get; init; }

    /// <summary>With none, it founds a cluster.</summary>
    public ImmutableArray<Endpoint> Seeds { get; init; } = [];

    public ImmutableArray<string> Roles { get; init; } = [DeviceRole, VoterRole];

    /// <summary>By default quick on loopback, and otherwise patient.</summary>
    public string? Profile { get; init; }

    public string ProfileInForce => Profile ?? (Listen.IsLoopback ? "quick" : "patient");

    public string? Certificate { get; init; }

    /// <summary>The first boot waits for this many nodes, so that apps are spread from the start.</summary>
    public int MinNodes { get; init; } = 1;

    /// <summary>The database that it keeps the device's data in; null for memory. All nodes need the same.</summary>
    public string? Store { get; init; }

    /// <summary>
    /// It can be put behind a <see cref="Partition"/>. All members need the same, since it changes the protocol.
    /// </summary>
    public bool Cuttable { get; init; }

    public bool HostsDevice => Roles.Contains(DeviceRole);

    /// <summary>The user's settings, then the profile, then the cluster's defaults.</summary>
    /// <exception cref="DeviceException">The options are not safe, or contradict each other.</exception>
    public Config Apply(Config device)
    {
        if (Certificate is null && (!Listen.IsLoopback || Seeds.Any(seed => !seed.IsLoopback)))
        {
            throw new DeviceException("A cluster beyond loopback needs mutual TLS. Make a certificate with "
                + "'android-actors certificate cluster.pfx', copy it to every host, and give it with --certificate.");
        }
        if (Listen.IsWildcard && Advertise is null)
            throw new DeviceException(
                $"Peers cannot call {Listen.Host}. Listen on this host's own address, or name it with --advertise.");
        if (Listen.IsLoopback && Advertise is null && Seeds.FirstOrDefault(seed => !seed.IsLoopback) is { } far)
            throw new DeviceException(
                $"The seed {far} could not call back to {Listen.Host}. Give this host's own address with --listen.");
        var name = ProfileInForce;
        var profiles = device.GetConfig("android.cluster.profiles");
        var profile = profiles.Root.GetObject().Items.ContainsKey(name) ? profiles.GetConfig(name) : throw new DeviceException(
            $"There is no profile '{name}'. There are: {string.Join(", ", profiles.Root.GetObject().Items.Keys)}.");
        return ConfigurationFactory.ParseString($$"""
            akka.remote.dot-netty.tcp {
              hostname = "{{Listen.Host}}"
              public-hostname = "{{Advertise ?? Listen.Host}}"
              port = {{Listen.Port}}
              applied-adapters = [{{(Cuttable ? Partition.Adapter : "")}}]
              enable-ssl = {{(Certificate is null ? "off" : "on")}}
            }
            akka.cluster.roles = [{{string.Join(',', Roles)}}]
            """).WithFallback(device).WithFallback(profile).WithFallback(device.GetConfig("android.cluster.defaults"));
    }
}

/// <summary>HOST:PORT.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public bool IsLoopback => Host == "localhost" || (IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address));

    public bool IsWildcard => Host == "0.0.0.0";

    /// <exception cref="DeviceException">The text is no IPv4 address or host name, with a port.</exception>
    public static Endpoint Parse(string text) =>
        text.Split(':') is [var host, var port] && IsHost(host)
            && ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? new(host == "localhost" ? "127.0.0.1" : host, number)
            : throw new DeviceException($"'{text}' is not HOST:PORT, with an IPv4 address or a host name.");

    public static bool IsHost(string text) => Uri.CheckHostName(text) is UriHostNameType.Dns or UriHostNameType.IPv4;

    public static Endpoint Of(Address address) => new(address.Host!, address.Port!.Value);

    /// <summary>The address of the member there, in the protocol of <paramref name="own"/>.</summary>
    public Address Like(Address own) => own.WithHost(Host).WithPort(Port);

    public override string ToString() => $"{Host}:{Port}";
}
