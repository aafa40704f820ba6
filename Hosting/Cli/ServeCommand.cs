using System.CommandLine;
using System.Net;
using AndroidActors.Hosting.Adb;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary><c>serve</c>: a device on the real clock, for adb, until SIGINT or SIGTERM.</summary>
internal sealed class ServeCommand
{
    private readonly Option<int> _port = new("--adb-port")
    {
        Description = "The port for 'adb connect'. 0 picks a free one",
        HelpName = "PORT",
        DefaultValueFactory = _ => 5555,
    };

    private readonly Option<string> _host = new("--adb-host")
    {
        Description = "The address to listen on. Any but loopback needs --adb-keys",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly Option<string[]> _keys = new("--adb-keys")
    {
        Description = "Lets in only the clients whose public keys are in this file, such as ~/.android/adbkey.pub. Repeatable",
        HelpName = "FILE",
    };

    private readonly DeviceOptions _device;

    private ServeCommand(Command command)
    {
        command.Add(_port);
        command.Add(_host);
        command.Add(_keys);
        _device = new DeviceOptions(command);
    }

    public static Command Create()
    {
        var command = new Command("serve", "Keeps a device up on the real clock, for adb and the tools built on it");
        command.SetAction(new ServeCommand(command).RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken stop)
    {
        using var listener = new AdbListener(Address(arguments), Keys(arguments));
        await using var device = await _device.Builder(arguments, virtualClock: false).StartAsync(stop);
        await using var adb = new AdbDaemon(device, listener, warning => Console.Error.WriteLine($"adbd: {warning}"));
        Console.WriteLine($"ready: adb connect {listener.Address}");
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return 0;
    }

    private IPEndPoint Address(ParseResult arguments)
    {
        var (host, port) = (arguments.GetValue(_host)!, arguments.GetValue(_port));
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
            throw new DeviceException($"--adb-port takes 0 to {IPEndPoint.MaxPort}, not {port}.");
        return IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out var address)
            ? new IPEndPoint(address, port)
            : throw new DeviceException($"--adb-host takes an IP address, such as 127.0.0.1 or 0.0.0.0, not '{host}'.");
    }

    private AdbKeys? Keys(ParseResult arguments)
    {
        AdbKeys? keys = null;
        foreach (var path in arguments.GetValue(_keys) ?? [])
            (keys ??= new AdbKeys()).Add(HostFiles.ReadText(path), path);
        return keys;
    }
}
