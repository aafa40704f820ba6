using System.Globalization;
using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector.Live;
using AndroidActors.Hosting.Inspector.Sessions;
using AndroidActors.Hosting.Inspector.Web;
using AndroidActors.Messages.Processes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace AndroidActors.Hosting.Inspector;

/// <summary>Serves the inspector's page for one device. The routes under /api are the page's own, and may change.</summary>
internal sealed class InspectorServer : IAsyncDisposable
{
    private const int LongestCommand = 64 << 10;

    private readonly CancellationTokenSource _stopping = new();
    private readonly SemaphoreSlim _scriptTurn = new(1);
    private readonly AndroidDevice _device;
    private readonly RequestGuard _guard;
    private readonly DeviceWatch _watch;
    private readonly SessionRecorder _recorder;
    private readonly SessionScript _script;
    private readonly PageActions _actions;
    private readonly WebServer _server;

    private InspectorServer(AndroidDevice device, WebListener listener, DeviceOrigin origin, Action<string> warn)
    {
        (_device, _guard) = (device, new RequestGuard(listener.Address.Address, listener.Token));
        (_watch, _recorder, _script) = (new DeviceWatch(device, warn), new SessionRecorder(device), new SessionScript(origin));
        (_actions, _server) = (new PageActions(device, _recorder), new WebServer(listener, HandleAsync, warn));
    }

    public static async Task<InspectorServer> StartAsync(
        AndroidDevice device, WebListener listener, DeviceOrigin origin, Action<string> warn)
    {
        var inspector = new InspectorServer(device, listener, origin, warn);
        await inspector._server.StartAsync();
        return inspector;
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _server.DisposeAsync();
        await _watch.DisposeAsync();
    }

    private static async Task<string> ReadCommandAsync(HttpContext context, CancellationToken cancellation)
    {
        LimitBody(context, LongestCommand);
        using var reader = new StreamReader(context.Request.Body);
        return await reader.ReadToEndAsync(cancellation);
    }

    private static void LimitBody(HttpContext context, long bytes) =>
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = bytes;

    private static long? Number(HttpRequest request, string name) => !request.Query.ContainsKey(name) ? null
        : long.TryParse(request.Query[name], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new HttpError(400, $"{name} must be a number.");

    private static Task ReplyAsync(HttpResponse response, object value, CancellationToken cancellation)
    {
        response.ContentType = "application/json";
        return response.WriteAsync(EventStream.Json(value), cancellation);
    }

    private async Task HandleAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        _guard.CheckSite(request);
        if (request.Method == "GET" && !request.Path.StartsWithSegments("/api"))
        {
            await PageFiles.SendAsync(context);
            return;
        }
        _guard.CheckAccess(request);
        using var end = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, _stopping.Token);
        using var events = new EventStream(response);
        try
        {
            await RouteAsync(context, events, end.Token);
        }
        catch (Exception failure) when (DeviceFailure.Is(failure))
        {
            throw new HttpError(503, failure.Message);
        }
    }

    private async Task RouteAsync(HttpContext context, EventStream events, CancellationToken end)
    {
        var (request, response) = (context.Request, context.Response);
        switch (request.Method, request.Path.Value)
        {
            case ("GET", "/api/events"):
                await new PageFeed(_device, _watch, events).RunAsync(end);
                break;
            case ("GET", "/api/trace"):
                var action = Number(request, "action");
                await ReplyAsync(response, TraceView.Of(await _device.Tracing.ReadAsync(end), action), end);
                break;
            case ("GET", "/api/why"):
                await ReplyAsync(response, await ExplainAsync($"{request.Query["process"]}").WaitAsync(end), end);
                break;
            case ("POST", "/api/action"):
                await FinishAsync(await _actions.RunAsync(await ReadCommandAsync(context, end), events, end));
                break;
            case ("POST", "/api/shell"):
                await FinishAsync(await _actions.RunInConsoleAsync(await ReadCommandAsync(context, end), events, end));
                break;
            case ("POST", "/api/install"):
                LimitBody(context, ParseLimits.ApkBytes);
                var (name, package) = ($"{request.Query["name"]}", request.Query["package"]);
                await FinishAsync(await _actions.InstallAsync(name, package, request.Body, events, end));
                break;
            case ("POST", "/api/script"):
                await ReplyAsync(response, await WriteScriptAsync(end), end);
                break;
            default:
                throw new HttpError(404, "The inspector has no such request.");
        }

        Task FinishAsync(int exitCode)
        {
            _watch.Poke();
            return events.SendAsync("exit", exitCode, end);
        }
    }

    private Task<string> ExplainAsync(string process) => _device.Shell.RunAsync(async shell =>
        (await (await shell.ServiceAsync<IProcessShell>()).ExplainProcessAsync(process)).Value);

    /// <summary>One at a time, since each boots a device.</summary>
    private async Task<string> WriteScriptAsync(CancellationToken cancellation)
    {
        await _scriptTurn.WaitAsync(cancellation);
        try
        {
            return await _script.WriteAsync(_recorder.Steps, cancellation);
        }
        finally
        {
            _scriptTurn.Release();
        }
    }
}
