namespace AndroidActors.Hosting.Device;

/// <summary>A device could not do what its host asked: boot, install an app, or move its clock.</summary>
/// <param name="message">The cause.</param>
/// <param name="inner">The exception behind it, if there is one.</param>
public sealed class DeviceException(string message, Exception? inner = null) : Exception(message, inner);
