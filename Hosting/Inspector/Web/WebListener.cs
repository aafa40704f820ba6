using System.Net;
using System.Net.Sockets;
using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Inspector.Web;

/// <summary>The port, taken before the device boots so that a wrong one fails at once.</summary>
internal sealed class WebListener : IDisposable
{
    private const int ShortestToken = 16;
    private const int LongestToken = 512;

    /// <param name="address">Where to listen. Port 0 picks a free one.</param>
    /// <param name="token">What a client must present. Null lets anyone in, which only loopback may.</param>
    /// <exception cref="DeviceException">It cannot listen there, or must not.</exception>
    public WebListener(IPEndPoint address, string? token)
    {
        if (token is null && !IPAddress.IsLoopback(address.Address))
        {
            throw new DeviceException($"Other machines could reach {address.Address}, so the inspector listens there only with "
                + "--web-token-file FILE. 'openssl rand -hex 16 > FILE' makes one.");
        }
        if (token is { Length: < ShortestToken or > LongestToken } || token?.Any(c => c is <= ' ' or > '~') == true)
        {
            throw new DeviceException(
                $"--web-token-file must hold one token of {ShortestToken} to {LongestToken} ASCII characters, without spaces.");
        }
        Token = token;
        try
        {
            Socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            Socket.Bind(address);
            Socket.Listen();
        }
        catch (SocketException refusal)
        {
            Socket?.Dispose();
            throw new DeviceException(
                refusal.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"Port {address.Port} is already in use on {address.Address}. Choose another with --web-port; 0 picks one."
                    : $"The inspector cannot listen on {address}: {refusal.Message}.",
                refusal);
        }
        Address = (IPEndPoint)Socket.LocalEndPoint!;
    }

    public Socket Socket { get; }

    public IPEndPoint Address { get; }

    public string? Token { get; }

    /// <summary>Where a browser on this machine finds the page.</summary>
    public string Url => Address.Address.Equals(IPAddress.Any) || Address.Address.Equals(IPAddress.IPv6Any)
        ? $"http://localhost:{Address.Port}/"
        : $"http://{Address}/";

    public void Dispose() => Socket.Dispose();
}
