using System.CommandLine;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary>The options that describe what a node boots. Every node of a cluster needs the same ones.</summary>
internal sealed class ImageOptions
{
    private readonly Option<string> _config = new("--config") { Description = "A HOCON file that overrides akka.hocon", HelpName = "FILE" };

    public ImageOptions(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [_config];

    public DeviceBuilder Builder(ParseResult arguments)
    {
        var builder = new DeviceBuilder();
        if (arguments.GetValue(_config) is { } config)
            builder.Configure(HostFiles.ReadText(config));
        return builder;
    }

    /// <summary>These options as they were given, for the command line of a child node.</summary>
    public IEnumerable<string> Repeat(ParseResult arguments) => All.Select(arguments.GetResult).Where(result => result is { Implicit: false })
        .SelectMany(result => result!.Tokens.Count == 0 ? [result.Option.Name] : result.Tokens.SelectMany(token => new[] { result.Option.Name, token.Value }));
}
