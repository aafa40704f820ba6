using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Inspector.Sessions;

/// <summary>How the served device was made, so that a saved script can start from the same one.</summary>
/// <param name="Image">Describes it again: in memory and on one node.</param>
/// <param name="Options">The options that make <c>run</c> do the same.</param>
/// <param name="Installed">The full paths of the further apps, which the script installs.</param>
internal sealed record DeviceOrigin(Func<DeviceBuilder> Image, ImmutableArray<string> Options, ImmutableArray<string> Installed);
