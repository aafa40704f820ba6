using System.CommandLine;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary>The options that every command which starts a device has.</summary>
internal sealed class DeviceOptions
{
    private readonly Option<string[]> _install = new("--install")
    {
        Description = "Installs an APK, a manifest or a project folder after the boot. Repeatable",
        HelpName = "FILE",
    };

    private readonly Option<string> _config = new("--config") { Description = "A HOCON file that overrides akka.hocon", HelpName = "FILE" };

    public DeviceOptions(Command command)
    {
        command.Add(_install);
        command.Add(_config);
    }

    /// <summary>Reads the files first, so that a broken one is reported before anything starts.</summary>
    public DeviceBuilder Builder(ParseResult arguments, bool virtualClock)
    {
        var builder = new DeviceBuilder();
        if (virtualClock)
            builder.UseVirtualClock();
        if (arguments.GetValue(_config) is { } config)
            builder.Configure(HostFiles.ReadText(config));
        foreach (var path in arguments.GetValue(_install) ?? [])
        {
            var app = AppPackage.FromFile(path);
            foreach (var warning in app.Warnings)
                Console.Error.WriteLine($"warning: {warning}");
            builder.Install(app);
        }
        return builder;
    }
}
