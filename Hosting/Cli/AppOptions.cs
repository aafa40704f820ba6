using System.CommandLine;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Cli;

/// <summary><c>--install</c>, and the options of <c>pm install</c> that its errors and warnings tell the user to give.</summary>
internal sealed class AppOptions
{
    private readonly Option<string[]> _install = new("--install")
    {
        Description = "Installs an APK, a manifest, a project folder or a C# app's .dll after the boot. Repeatable",
        HelpName = "FILE",
    };

    private readonly Option<string> _package = new("--package")
    {
        Description = "The applicationId of the manifest or project that --install names",
        HelpName = "NAME",
    };

    private readonly Option<int?> _targetSdk = new("--target-sdk") { Description = "Its targetSdk", HelpName = "N" };

    private readonly Option<string[]> _placeholders = new("--placeholder")
    {
        Description = "A value for its ${KEY}, or for a resource such as @bool/name. Repeatable",
        HelpName = "KEY=VALUE",
    };

    public AppOptions(Command command)
    {
        command.Add(_install);
        command.Add(_package);
        command.Add(_targetSdk);
        command.Add(_placeholders);
    }

    public string[] Paths(ParseResult arguments) => arguments.GetValue(_install) ?? [];

    public ParseOptions Read(ParseResult arguments)
    {
        var options = new ParseOptions { PackageName = arguments.GetValue(_package), TargetSdk = arguments.GetValue(_targetSdk) };
        foreach (var pair in arguments.GetValue(_placeholders) ?? [])
        {
            options = pair.Split('=', 2) is [var key, var value]
                ? options with { Placeholders = options.Placeholders.SetItem(key, value) }
                : throw new DeviceException($"--placeholder takes KEY=VALUE, not '{pair}'.");
        }

        var given = options is not { PackageName: null, TargetSdk: null, Placeholders.IsEmpty: true };
        return given && Paths(arguments).Count(path => !AppAssemblies.IsAssembly(path)) != 1
            ? throw new DeviceException(
                "--package, --target-sdk and --placeholder go with exactly one --install of a manifest or a project. "
                    + "In the shell, each 'pm install' takes its own.")
            : options;
    }
}
