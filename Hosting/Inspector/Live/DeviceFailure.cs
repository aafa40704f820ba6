using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.Inspector.Live;

internal static class DeviceFailure
{
    /// <summary>Whether it only says that a service, a process or a node is not there to answer.</summary>
    public static bool Is(Exception failure) =>
        failure is RemoteException or DeviceException or InvalidOperationException or TimeoutException;
}
