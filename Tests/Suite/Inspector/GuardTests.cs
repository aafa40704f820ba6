using System.Net;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Inspector.Web;
using AndroidActors.Tests.Adb;
using AndroidActors.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace AndroidActors.Tests.Inspector;

/// <summary>Who gets in. Every request goes to the test's own server, whatever its headers say.</summary>
public class GuardTests
{
    private const string Token = "a-token-for-this-test";

    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Host", "localhost.other.example")]
    [InlineData("Host", "192.0.2.1")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    [InlineData("Sec-Fetch-Site", "same-site")]
    public async Task AnotherSiteNeitherReadsNorActs(string header, string value)
    {
        await using var page = await ServedPage.StartAsync();
        page.Http.DefaultRequestHeaders.TryAddWithoutValidation(header, value);
        using var acting = await page.Http.PostAsync("api/shell", new StringContent("setprop debug.reached 1"));
        using var reading = await page.OpenAsync();
        Assert.Equal((HttpStatusCode.Forbidden, HttpStatusCode.Forbidden), (acting.StatusCode, reading.StatusCode));
        Assert.Equal("", await page.Device.ShAsync("getprop debug.reached"));
    }

    [Fact]
    public async Task ThePageItselfGetsInAlsoThroughAForwardedPort()
    {
        await using var page = await ServedPage.StartAsync();
        page.Http.DefaultRequestHeaders.Host = "localhost:9000";
        page.Http.DefaultRequestHeaders.Add("Origin", "http://localhost:9000");
        Assert.Equal(new(0, "29\n", ""), await page.RunAsync("getprop ro.build.version.sdk"));
        using var index = await page.Http.GetAsync("/");
        Assert.Contains("<title>AndroidActors inspector</title>", await index.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'none'; script-src 'self';", index.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.NotFound, (await page.Http.GetAsync("akka.hocon")).StatusCode);
    }

    [Fact]
    public async Task EachRequestThatReachesTheDeviceNeedsTheToken()
    {
        await using var page = await ServedPage.StartAsync(Token);
        Assert.Equal(HttpStatusCode.OK, (await page.Http.GetAsync("/")).StatusCode);
        foreach (var wrong in new[] { null, Token[..^1], Token + "x" })
        {
            page.Http.DefaultRequestHeaders.Authorization = wrong is null ? null : new("Bearer", wrong);
            foreach (var path in new[] { "api/events", "api/trace", "api/why?process=system", "API/events" })
                Assert.Equal(HttpStatusCode.Unauthorized, (await page.Http.GetAsync(path)).StatusCode);
            foreach (var path in new[] { "api/action", "api/shell", "api/install?name=a", "api/script" })
                Assert.Equal(HttpStatusCode.Unauthorized, (await page.Http.PostAsync(path, null)).StatusCode);
        }
        page.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        Assert.Equal(0, (await page.RunAsync("true")).ExitCode);
    }

    [Fact]
    public void BeyondLoopbackAnAddressIsItsOwnButAForeignNameIsNot()
    {
        var (guard, request) = (new RequestGuard(IPAddress.Any, Token), new DefaultHttpContext().Request);
        request.Host = new("192.0.2.1:8080");
        guard.CheckSite(request);
        request.Host = new("other.example:8080");
        Assert.Equal(403, Assert.Throws<HttpError>(() => guard.CheckSite(request)).Status);
    }

    [Theory]
    [InlineData(null, "only with --web-token-file")]
    [InlineData("", "one token of 16")]
    [InlineData("short", "one token of 16")]
    [InlineData("two lines of\na token file", "without spaces")]
    public void ItNeverListensBeyondLoopbackWithoutAGoodToken(string? token, string cause) =>
        Assert.Contains(cause, Assert.Throws<DeviceException>(() => new WebListener(new(IPAddress.Any, 0), token)).Message);

    [SkippableFact]
    public async Task APortInUseIsNamed()
    {
        using var scratch = new Scratch();
        using var taken = new WebListener(new(IPAddress.Loopback, 0), null);
        using var serve = AdbHost.Serve(scratch.Folder, "--adb-port", "0", "--web-port", $"{taken.Address.Port}");
        var result = await serve.FinishAsync();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"Port {taken.Address.Port} is already in use on 127.0.0.1.", result.Error);
        Assert.Contains("--web-port", result.Error);
    }

    [SkippableFact]
    public async Task RunLoadsNothingOfTheWebServer()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "it reads /proc");
        using var run = Cli.Start("run", "-");
        await run.SendAsync("echo up");
        await run.ReadUntilAsync("up\n");
        var mapped = await File.ReadAllTextAsync($"/proc/{run.Process.Id}/maps");
        Assert.Contains("AndroidActors.Shell.dll", mapped);
        Assert.DoesNotContain("/Microsoft.AspNetCore.Server", mapped);
        Assert.DoesNotContain("/Microsoft.AspNetCore.Http", mapped);
        Assert.DoesNotContain("AndroidActors.Inspector.dll", mapped);
    }
}
