using System.CommandLine;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary>The options that describe what a node boots. Every node of a cluster needs the same ones.</summary>
internal sealed class ImageOptions
{
    private readonly Option<string> _config = new("--config")
    {
        Description = "A HOCON file that overrides akka.hocon",
        HelpName = "FILE",
    };
    private readonly Option<string> _data = new("--data")
    {
        Description = "Keeps the device's data in this folder, and not in memory",
        HelpName = "DIR",
    };
    private readonly Option<string> _database = new("--database")
    {
        Description = "Keeps it in PostgreSQL, by connection string",
        HelpName = "TEXT",
    };

    private readonly Option<string> _initRc = new("--init-rc")
    {
        Description = "An init script to boot from, in Android's .rc language",
        HelpName = "FILE",
    };

    private readonly Option<string[]> _systemApps = new("--system-app")
    {
        Description = "Adds an app to the system image: privileged, and persistent if its manifest says so. Repeatable",
        HelpName = "FILE",
    };

    public ImageOptions(Command command) => Array.ForEach(All, command.Add);

    public HostApps Apps { get; } = new();

    private Option[] All => [_data, _database, _config, _initRc, _systemApps];

    /// <summary>The device, whatever --data and --database say.</summary>
    public DeviceBuilder InMemory(ParseResult arguments)
    {
        var builder = new DeviceBuilder();
        if (arguments.GetValue(_config) is { } config)
            builder.Configure(HostFiles.ReadText(config));
        foreach (var app in Apps.Read(arguments.GetValue(_systemApps) ?? []))
            builder.InstallSystem(app);
        if (arguments.GetValue(_initRc) is { } script)
            builder.UseInitRc(script);
        return builder;
    }

    public DeviceBuilder Builder(ParseResult arguments)
    {
        var builder = InMemory(arguments);
        return (arguments.GetValue(_data), arguments.GetValue(_database)) switch
        {
            (null, null) => builder,
            (null, { } connection) => builder.UsePostgreSql(connection),
            ({ } folder, null) when !string.IsNullOrWhiteSpace(folder) => builder.UseDataDirectory(folder),
            _ => throw new DeviceException("Give either --data with a folder or --database with a connection string."),
        };
    }

    /// <summary>These options as they were given, for the command line of a child node.</summary>
    public IEnumerable<string> Repeat(ParseResult arguments) => Repeat(arguments, All);

    /// <summary>The same for <see cref="InMemory"/>, from any folder.</summary>
    public IEnumerable<string> RepeatInMemory(ParseResult arguments) => Repeat(arguments, All.Except([_data, _database]))
        .Select(word => Path.Exists(word) ? Path.GetFullPath(word) : word);

    private static IEnumerable<string> Repeat(ParseResult arguments, IEnumerable<Option> options) => options
        .Select(arguments.GetResult).Where(result => result is { Implicit: false })
        .SelectMany(result => result!.Tokens.Count == 0
            ? [result.Option.Name]
            : result.Tokens.SelectMany(token => new[] { result.Option.Name, token.Value }));
}
