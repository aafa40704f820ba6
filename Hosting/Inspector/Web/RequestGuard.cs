using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace AndroidActors.Hosting.Inspector.Web;

/// <summary>Keeps other sites, and other machines without the token, away from the device.</summary>
internal sealed class RequestGuard(IPAddress listening, string? token)
{
    /// <summary>For every request.</summary>
    /// <exception cref="HttpError">It is refused.</exception>
    public void CheckSite(HttpRequest request)
    {
        if (!IsOwnHost(request.Host.Host))
            throw new HttpError(403, "The Host header is not this machine's. Open the inspector by its IP address or localhost.");
        var origin = request.Headers.Origin;
        if (origin.Count > 0 && !$"{origin}".Equals($"http://{request.Host.Value}", StringComparison.OrdinalIgnoreCase))
            throw new HttpError(403, "The Origin header is another site's.");
    }

    /// <summary>For what reaches the device. The page's files hold no data, and must load to ask for the token.</summary>
    /// <exception cref="HttpError">It is refused.</exception>
    public void CheckAccess(HttpRequest request)
    {
        // Another site's <img> or link sends no Origin.
        if ($"{request.Headers["Sec-Fetch-Site"]}" is not ("" or "same-origin" or "none"))
            throw new HttpError(403, "The request comes from another site.");
        if (token is not null
            && !CryptographicOperations.FixedTimeEquals(Hash($"Bearer {token}"), Hash($"{request.Headers.Authorization}")))
        {
            throw new HttpError(401, "The token is missing or wrong. It is in the file that --web-token-file names.");
        }
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    /// <summary>
    /// A site can point a name of its own at this machine, but not an address. The port may differ, behind a forwarded one.
    /// </summary>
    private bool IsOwnHost(string host)
    {
        var isLocal = IPAddress.IsLoopback(listening);
        return IPAddress.TryParse(host, out var address)
            ? !isLocal || IPAddress.IsLoopback(address)
            : host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
                || (!isLocal && host.Equals(Dns.GetHostName(), StringComparison.OrdinalIgnoreCase));
    }
}
