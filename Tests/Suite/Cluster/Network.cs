using System.Diagnostics;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Cluster;

/// <summary>Hosts on a switch, as network namespaces. They have no route to the machine's own network.</summary>
internal sealed class Network : IDisposable
{
    private readonly string _switch = $"android-actors-{Guid.NewGuid():N}";
    private readonly List<string> _namespaces = [];

    public Network()
    {
        Skip.IfNot(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "network namespaces need root on Linux");
        using var probe = Process.Start(Outside.Tool("ip"), ["netns", "add", _switch]);
        probe.WaitForExit();
        Skip.If(probe.ExitCode != 0, "this machine does not allow network namespaces");
        _namespaces.Add(_switch);
        Ip($"-n {_switch} link add name switch up type bridge");
    }

    public static string AddressOf(int host) => $"10.9.0.{host}";

    /// <summary>Runs the built command on a host, which is plugged in at its first use.</summary>
    public Cli Start(int host, params string[] arguments)
    {
        var name = $"{_switch}-{host}";
        if (!_namespaces.Contains(name))
        {
            Ip($"netns add {name}");
            _namespaces.Add(name);
            Ip($"-n {_switch} link add name port{host} up master switch type veth peer name eth0 netns {name}");
            Ip($"-n {name} address add {AddressOf(host)}/24 dev eth0");
            Ip($"-n {name} link set eth0 up");
            Ip($"-n {name} link set lo up");
        }
        return Cli.StartInNamespace(name, arguments);
    }

    /// <summary>Its packets vanish, and no socket is told.</summary>
    public void Cut(int host) => Ip($"-n {_switch} link set port{host} nomaster");

    public void Mend(int host) => Ip($"-n {_switch} link set port{host} master switch");

    public void Dispose() => _namespaces.ForEach(name => Ip($"netns delete {name}"));

    private static void Ip(string arguments) => Outside.Run("ip", arguments.Split(' '));
}
