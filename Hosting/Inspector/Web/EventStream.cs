using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace AndroidActors.Hosting.Inspector.Web;

/// <summary>A response of server-sent events, each a name and a JSON value. A write waits for a slow reader.</summary>
internal sealed class EventStream(HttpResponse response) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);

    public static string Json(object? value) => JsonSerializer.Serialize(value, JsonSerializerOptions.Web);

    public Task SendAsync(string name, object? value, CancellationToken cancellation) =>
        SendJsonAsync(name, Json(value), cancellation);

    public async Task SendJsonAsync(string name, string json, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (!response.HasStarted)
                response.ContentType = "text/event-stream";
            await response.WriteAsync($"event: {name}\ndata: {json}\n\n", cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}
