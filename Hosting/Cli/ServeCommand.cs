using System.CommandLine;
using System.Net;
using AndroidActors.Hosting.Adb;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector;
using AndroidActors.Hosting.Inspector.Web;

namespace AndroidActors.Hosting.Cli;

/// <summary><c>serve</c>: a device on the real clock, for adb and the inspector, until SIGINT or SIGTERM.</summary>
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

    private readonly Option<int> _webPort = new("--web-port")
    {
        Description = "The port of the inspector's page. 0 picks a free one",
        HelpName = "PORT",
        DefaultValueFactory = _ => 8080,
    };

    private readonly Option<string> _webHost = new("--web-host")
    {
        Description = "The address of the inspector. Any but loopback needs --web-token-file",
        HelpName = "ADDRESS",
        DefaultValueFactory = _ => "127.0.0.1",
    };

    private readonly Option<string> _tokenFile = new("--web-token-file")
    {
        Description = "The inspector asks for the token that is in this file",
        HelpName = "FILE",
    };

    private readonly DeviceOptions _device;

    private ServeCommand(Command command)
    {
        Array.ForEach<Option>([_port, _host, _keys, _webPort, _webHost, _tokenFile], command.Add);
        _device = new DeviceOptions(command);
    }

    public static Command Create()
    {
        var command = new Command("serve", "Keeps a device up on the real clock, for adb and the inspector");
        command.SetAction(new ServeCommand(command).RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken stop)
    {
        using var listener = new AdbListener(Address(arguments, _host, _port), Keys(arguments));
        var token = arguments.GetValue(_tokenFile) is { } file ? HostFiles.ReadText(file).Trim() : null;
        using var web = new WebListener(Address(arguments, _webHost, _webPort), token);
        await using var device = await _device.Builder(arguments, virtualClock: false).StartAsync(stop);
        await using var adb = new AdbDaemon(device, listener, warning => Console.Error.WriteLine($"adbd: {warning}"));
        await using var inspector = await InspectorServer.StartAsync(
            device, web, _device.Origin(arguments), warning => Console.Error.WriteLine($"inspector: {warning}"));
        Console.WriteLine($"ready: adb connect {listener.Address} or open {web.Url}");
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return 0;
    }

    private static IPEndPoint Address(ParseResult arguments, Option<string> hostOption, Option<int> portOption)
    {
        var (host, port) = (arguments.GetValue(hostOption)!, arguments.GetValue(portOption));
        if (port is < IPEndPoint.MinPort or > IPEndPoint.MaxPort)
            throw new DeviceException($"{portOption.Name} takes 0 to {IPEndPoint.MaxPort}, not {port}.");
        return IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out var address)
            ? new IPEndPoint(address, port)
            : throw new DeviceException($"{hostOption.Name} takes an IP address, such as 127.0.0.1 or 0.0.0.0, not '{host}'.");
    }

    private AdbKeys? Keys(ParseResult arguments)
    {
        AdbKeys? keys = null;
        foreach (var path in arguments.GetValue(_keys) ?? [])
            (keys ??= new AdbKeys()).Add(HostFiles.ReadText(path), path);
        return keys;
    }
}
