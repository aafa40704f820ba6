using System.CommandLine;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Hosting.Inspector.Sessions;

namespace AndroidActors.Hosting.Cli;

/// <summary>The options that every command which starts a device has.</summary>
internal sealed class DeviceOptions
{
    private const int MaxLocalNodes = 16;
    private const int MaxScriptErrors = 20;

    private readonly Option<int?> _nodes = new("--nodes")
    {
        Description = "Runs the device on this many local processes, on the real clock",
        HelpName = "N",
    };

    private readonly Option<string> _trace = new("--trace")
    {
        Description = "Records the messages, and at the end writes FILE.mmd (Mermaid) or FILE.json (Perfetto)",
        HelpName = "FILE",
    };

    private readonly AppOptions _apps;
    private readonly ImageOptions _image;
    private readonly ClusterOptions _cluster;

    public DeviceOptions(Command command)
    {
        _apps = new AppOptions(command);
        command.Add(_nodes);
        command.Add(_trace);
        (_image, _cluster) = (new ImageOptions(command), new ClusterOptions(command));
    }

    /// <summary>Reads the files first, so that a broken one is reported before anything starts.</summary>
    public DeviceBuilder Builder(ParseResult arguments, bool virtualClock)
    {
        var builder = _image.Builder(arguments);
        foreach (var error in builder.Plan.Script.Errors.Take(MaxScriptErrors))
            Console.Error.WriteLine($"warning: {error}");
        if (builder.Plan.Script != RcScript.Standard)
            Console.Error.WriteLine("note: init runs only what needs no kernel. 'boot --skipped' lists the rest of the script.");
        if (arguments.GetValue(_trace) is { } trace)
            builder.TraceTo(trace);
        if (virtualClock)
        {
            // Such a run is over before a monitor could attach, so it does not pay for setting up instruments.
            builder.UseVirtualClock().Hooks = builder.Hooks with { MetricsName = null };
        }
        if (arguments.GetValue(_nodes) is not null || _cluster.AnyGiven(arguments))
            UseCluster(builder, arguments);
        foreach (var app in _image.Apps.Read(_apps.Paths(arguments), _apps.Read(arguments)))
            builder.Install(app);
        return builder;
    }

    /// <summary>What a script needs in order to start from the same device, less its stored data.</summary>
    public DeviceOrigin Origin(ParseResult arguments)
    {
        string[] paths = [.. _apps.Paths(arguments).Select(Path.GetFullPath)];
        // Only the command line loads code, and an assembly may replace classes of the apps beside it.
        var options = Array.Exists(paths, AppAssemblies.IsAssembly) ? paths : [];
        var supplied = _apps.Read(arguments);
        return new(
            () => _image.Apps.Read(options, supplied).Aggregate(_image.InMemory(arguments), (image, app) => image.Install(app)),
            [
                .. _image.RepeatInMemory(arguments),
                .. options.SelectMany(path => new[] { "--install", path }),
                .. options.Length > 0 ? DeviceOrigin.OptionsFor(supplied) : [],
            ],
            [.. paths.Except(options)])
        {
            Supplied = supplied,
        };
    }

    private void UseCluster(DeviceBuilder builder, ParseResult arguments)
    {
        var (options, nodes) = (_cluster.Read(arguments), arguments.GetValue(_nodes));
        if (nodes is null)
        {
            if (builder.OpenStore is not null)
                throw new DeviceException(
                    "With --seed the device is already running. --data and --database belong to its nodes.");
            builder.Connect = !options.Seeds.IsEmpty
                ? (config, cancellation) => ClusterHost.AttachAsync(config, options, Console.Error.WriteLine, cancellation)
                : throw new DeviceException(
                    "The cluster options need --nodes N to start a cluster, or --seed HOST:PORT to join one.");
            return;
        }
        if (nodes is < 1 or > MaxLocalNodes)
            throw new DeviceException($"--nodes takes 1 to {MaxLocalNodes}, not {nodes}.");
        if (!options.Seeds.IsEmpty || !options.Listen.IsLoopback || options.Advertise is not null)
            throw new DeviceException(
                "--nodes starts a cluster of its own on loopback. For one across hosts, use 'node' and --seed.");
        string[] shared =
        [
            .. _image.Repeat(arguments),
            .. arguments.GetValue(_trace) is not null ? new[] { "--traced" } : [],
            .. _apps.Paths(arguments).Where(AppAssemblies.IsAssembly).SelectMany(path => new[] { "--load", path }),
            .. options.Profile is { } profile ? new[] { "--profile", profile } : [],
            .. options.Certificate is { } certificate ? new[] { "--certificate", certificate } : [],
        ];
        builder.Connect = (config, cancellation) =>
            ClusterHost.StartLocalAsync(
                config, options, nodes.Value, NodeCommand.Program(shared), Console.Error.WriteLine, cancellation);
    }
}
