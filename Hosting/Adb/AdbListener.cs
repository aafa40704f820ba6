using System.Net;
using System.Net.Sockets;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Adb;

/// <summary>The port, taken before the device boots so that a wrong one fails at once.</summary>
internal sealed class AdbListener : IDisposable
{
    private readonly TcpListener _listener;

    /// <param name="address">Where to listen. Port 0 picks a free one.</param>
    /// <param name="keys">The keys of which a client must prove one. Null lets anyone in, which only loopback may.</param>
    /// <exception cref="DeviceException">It cannot listen there, or must not.</exception>
    public AdbListener(IPEndPoint address, AdbKeys? keys)
    {
        if (keys is null && !IPAddress.IsLoopback(address.Address))
        {
            throw new DeviceException($"Other machines could reach {address.Address}, "
                + "so adb listens there only with --adb-keys FILE, such as ~/.android/adbkey.pub.");
        }
        Keys = keys;
        try
        {
            _listener = new TcpListener(address);
            _listener.Start();
        }
        catch (SocketException refusal)
        {
            _listener?.Dispose();
            throw new DeviceException(
                refusal.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"Port {address.Port} is already in use on {address.Address}. Choose another with --adb-port; 0 picks one."
                    : $"Cannot listen for adb on {address}: {refusal.Message}.",
                refusal);
        }
        Address = (IPEndPoint)_listener.LocalEndpoint;
    }

    public IPEndPoint Address { get; }

    public AdbKeys? Keys { get; }

    public ValueTask<Socket> AcceptAsync(CancellationToken cancellation) => _listener.AcceptSocketAsync(cancellation);

    public void Dispose() => _listener.Dispose();
}
