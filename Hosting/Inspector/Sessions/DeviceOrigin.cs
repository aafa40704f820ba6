using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Inspector.Sessions;

/// <summary>How the served device was made, so that a saved script can start from the same one.</summary>
/// <param name="Image">Describes it again: in memory and on one node.</param>
/// <param name="Options">The options that make <c>run</c> do the same.</param>
/// <param name="Installed">The full paths of the further apps, which the script installs.</param>
internal sealed record DeviceOrigin(Func<DeviceBuilder> Image, ImmutableArray<string> Options, ImmutableArray<string> Installed)
{
    /// <summary>What the command line supplied to the installed sources.</summary>
    public ParseOptions Supplied { get; init; } = new();

    /// <summary>The words of the command that installs one of them again.</summary>
    public IEnumerable<string> InstallCommand(string path) => ["pm", "install", "-t", .. OptionsFor(Supplied), path];

    /// <summary><c>pm install</c> and <c>run</c> spell these options alike.</summary>
    public static string[] OptionsFor(ParseOptions supplied) =>
    [
        .. supplied.PackageName is { } name ? new[] { "--package", name } : [],
        .. supplied.TargetSdk is { } sdk ? new[] { "--target-sdk", FormattableString.Invariant($"{sdk}") } : [],
        .. supplied.Placeholders.OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .SelectMany(pair => new[] { "--placeholder", $"{pair.Key}={pair.Value}" }),
    ];
}
