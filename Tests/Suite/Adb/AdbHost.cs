using System.Net;
using System.Net.Sockets;
using AndroidActors.Tests.Packages.Parsing;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

/// <summary>The real adb, with a server, a port and a key of its own. It looks for no device by itself.</summary>
internal sealed class AdbHost : IAsyncDisposable
{
    private readonly string _adb = Outside.Tool("adb");
    private readonly Sample _home = new();

    public AdbHost()
    {
        using var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        Environment = new()
        {
            ["ANDROID_ADB_SERVER_PORT"] = $"{((IPEndPoint)free.LocalEndpoint).Port}",
            ["ADB_SERVER_SOCKET"] = $"tcp:{((IPEndPoint)free.LocalEndpoint).Port}",
            ["ADB_EMU"] = "0",
            ["ADB_MDNS"] = "0",
            ["ADB_USB"] = "0",
            ["HOME"] = _home.Root,
            ["TMPDIR"] = _home.Root,
        };
    }

    public Dictionary<string, string> Environment { get; }

    /// <summary>There once the server has started.</summary>
    public string PublicKey => _home.PathOf(".android/adbkey.pub");

    /// <summary>Starts the built command's <c>serve</c>. It gets SIGINT even where the tests themselves ignore that.</summary>
    public static Cli Serve(string temporaryFolder, params string[] options)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "it needs GNU env");
        string[] web = options.Contains("--web-port") ? [] : ["--web-port", "0"];
        return new Cli(
            "env", ["--default-signal=INT", Cli.Program, "serve", .. web, .. options], new() { ["TMPDIR"] = temporaryFolder });
    }

    /// <summary>The address on the line that starts with <c>ready</c>.</summary>
    public static async Task<string> ReadyAsync(Cli serve)
    {
        var line = await serve.ReadUntilAsync("\n");
        Assert.StartsWith("ready", line);
        return System.Text.RegularExpressions.Regex.Match(line, @"adb connect (127\.0\.0\.1:\d+)").Groups[1].Value;
    }

    public Cli Start(params string[] arguments) => new(_adb, arguments, Environment);

    public async Task<CliResult> TryAsync(params string[] arguments)
    {
        using var adb = Start(arguments);
        return await adb.FinishAsync();
    }

    /// <summary>Runs a command that must succeed, and returns its output.</summary>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var result = await TryAsync(arguments);
        Assert.True(result.ExitCode == 0,
            $"adb {string.Join(' ', arguments)} exited with {result.ExitCode}: {result.Error}{result.Output}");
        return result.Output.TrimEnd('\n');
    }

    public async ValueTask DisposeAsync()
    {
        await TryAsync("kill-server");
        _home.Dispose();
    }
}

/// <summary>
/// One served device with adb connected to it, shared by a collection of tests. It starts when first asked for.
/// </summary>
public sealed class ServedDevice : IAsyncLifetime, IDisposable
{
    private readonly Sample _temporary = new();
    private Task<AdbHost>? _started;
    private AdbHost? _adb;
    private Cli? _serve;

    internal int Pid => _serve!.Process.Id;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_adb is not null)
            await _adb.DisposeAsync();
    }

    public void Dispose()
    {
        _serve?.Dispose();
        _temporary.Dispose();
    }

    internal Task<AdbHost> AdbAsync() => _started ??= StartAsync();

    private async Task<AdbHost> StartAsync()
    {
        _adb = new AdbHost();
        var config = _temporary.Write("quick.hocon", "android.init.restart-period = 0s");
        _serve = AdbHost.Serve(_temporary.Root, "--adb-port", "0", "--config", config);
        await _adb.RunAsync("connect", _adb.Environment["ANDROID_SERIAL"] = await AdbHost.ReadyAsync(_serve));
        await _adb.RunAsync("wait-for-device");
        return _adb;
    }
}

[CollectionDefinition(nameof(ServedDevice))]
public sealed class ServedDeviceTests : ICollectionFixture<ServedDevice>;
