using System.Net;
using System.Text.Json;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector;
using AndroidActors.Hosting.Inspector.Sessions;
using AndroidActors.Hosting.Inspector.Web;
using AndroidActors.Hosting.Shell;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Inspector;

/// <summary>An inspector in this process, on a free loopback port, and a client that asks it what the page would.</summary>
internal sealed class ServedPage(TestDevice device, WebListener listener, InspectorServer server) : IAsyncDisposable
{
    public TestDevice Device => device;

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 }) { BaseAddress = new(listener.Url) };

    public static string Manifest(string package = "a.b") => $"""
        <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="{package}">
          <application><activity android:name=".Main" android:exported="true">{TestDevice.Icon}</activity></application>
        </manifest>
        """;

    public static async Task<ServedPage> StartAsync(string? token = null)
    {
        var (listener, device) = (new WebListener(new(IPAddress.Loopback, 0), token), await TestDevice.StartAsync());
        var origin = new DeviceOrigin(() => new DeviceBuilder(), [], []);
        return new(device, listener, await InspectorServer.StartAsync(device.Device, listener, origin, _ => { }));
    }

    public static async IAsyncEnumerable<(string Name, JsonElement Value)> EventsAsync(HttpResponseMessage response)
    {
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        using var reader = new StreamReader(await response.Content.ReadAsStreamAsync());
        for (var name = ""; await reader.ReadLineAsync().WaitAsync(Cli.Patience) is { } line;)
        {
            if (line.StartsWith("event: ", StringComparison.Ordinal))
                name = line["event: ".Length..];
            else if (line.Length > 0)
                yield return (name, JsonElement.Parse(line["data: ".Length..]));
        }
    }

    public Task<HttpResponseMessage> OpenAsync() => Http.GetAsync("api/events", HttpCompletionOption.ResponseHeadersRead);

    public Task<ShellResult> RunAsync(string command) => PostAsync("api/shell", new StringContent(command));

    public Task<ShellResult> DropAsync(string name, byte[] bytes) =>
        PostAsync($"api/install?name={Uri.EscapeDataString(name)}", new ByteArrayContent(bytes));

    public async Task<string> SaveAsync()
    {
        using var response = await Http.PostAsync("api/script", null);
        return JsonSerializer.Deserialize<string>(await response.Content.ReadAsStringAsync())!;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await server.DisposeAsync();
        await device.DisposeAsync();
        listener.Dispose();
    }

    private async Task<ShellResult> PostAsync(string path, HttpContent content)
    {
        using var response = await Http.PostAsync(path, content);
        var events = (await EventsAsync(response).ToListAsync()).ToLookup(each => each.Name, each => each.Value);
        return new(events["exit"].Single().GetInt32(), string.Concat(events["output"]), string.Concat(events["error"]));
    }
}
