using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace AndroidActors.Hosting.Inspector.Web;

/// <summary>
/// Kestrel without the generic host, which would take over the signals and read addresses from the environment and the working
/// folder.
/// </summary>
internal sealed class WebServer : IHttpApplication<HttpContext>, IAsyncDisposable
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private const int MaxConnections = 256;
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(1);

    private readonly KestrelServer _kestrel;
    private readonly RequestDelegate _handle;
    private readonly Action<string> _warn;

    public WebServer(WebListener listener, RequestDelegate handle, Action<string> warn)
    {
        (_handle, _warn) = (handle, warn);
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = MaxConnections;
        options.Listen(listener.Address, endpoint => endpoint.Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportOptions { CreateBoundListenSocket = _ => listener.Socket };
        var transport = new SocketTransportFactory(Options.Create(sockets), NullLoggerFactory.Instance);
        _kestrel = new KestrelServer(Options.Create(options), transport, NullLoggerFactory.Instance);
    }

    public Task StartAsync() => _kestrel.StartAsync(this, CancellationToken.None);

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception)
    {
    }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";
        try
        {
            await _handle(context);
        }
        catch (Exception failure)
        {
            await FailAsync(context, failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var limit = new CancellationTokenSource(StopLimit);
        await _kestrel.StopAsync(limit.Token);
        _kestrel.Dispose();
    }

    private async Task FailAsync(HttpContext context, Exception failure)
    {
        if (failure is OperationCanceledException || context.RequestAborted.IsCancellationRequested)
        {
            context.Abort();
            return;
        }
        var status = failure switch
        {
            HttpError error => error.Status,
            Microsoft.AspNetCore.Http.BadHttpRequestException bad => bad.StatusCode,
            _ => 500,
        };
        if (status == 500)
            _warn($"{context.Request.Path}: {failure}");
        if (context.Response.HasStarted)
        {
            context.Abort();
            return;
        }
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        await context.Response.WriteAsync(failure.Message);
    }
}
