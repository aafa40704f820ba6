using System.Net;
using AndroidActors.Hosting.Adb;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Packages.Parsing;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

public sealed class ServeTests : IDisposable
{
    private readonly Sample _temporary = new();

    public void Dispose() => _temporary.Dispose();

    [SkippableTheory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task ASignalEndsItCleanlyAndRemovesTheSpilledFiles(string signal)
    {
        using var serve = AdbHost.Serve(_temporary.Root, "--adb-port", "0");
        using var client = await RawClient.ConnectAsync(IPEndPoint.Parse(await AdbHost.ReadyAsync(serve)));
        await client.RunAsync("exec:head -c 100000 > /sdcard/large", new byte[100_000]);
        await client.OpenAsync("shell:logcat");
        Assert.Equal("1",
            Path.GetFileName(Assert.Single(Directory.GetFiles(Assert.Single(Directory.GetDirectories(_temporary.Root))))));
        Outside.Run("sh", "-c", $"kill -{signal} {serve.Process.Id}");
        Assert.Equal(new(0, "", ""), await serve.FinishAsync());
        Assert.Empty(Directory.GetDirectories(_temporary.Root));
    }

    [SkippableFact]
    public async Task OnlyAListedKeyGetsIn()
    {
        await using AdbHost known = new(), stranger = new();
        await Task.WhenAll(known.RunAsync("start-server"), stranger.RunAsync("start-server"));
        using var serve = AdbHost.Serve(_temporary.Root, "--adb-port", "0", "--adb-keys", known.PublicKey);
        var address = await AdbHost.ReadyAsync(serve);
        await known.RunAsync("connect", address);
        Assert.Equal("29", await known.RunAsync("-s", address, "shell", "getprop ro.build.version.sdk"));
        await stranger.TryAsync("connect", address);
        var refused = await stranger.TryAsync("-s", address, "shell", "id");
        Assert.Equal("", refused.Output);
        Assert.Contains("unauthorized", refused.Error);

        using var rude = await RawClient.ConnectAsync(IPEndPoint.Parse(address), PacketKind.Auth);
        await rude.SendAsync(new Packet(PacketKind.Open, 1, 0, "shell:id"u8.ToArray()));
        await Assert.ThrowsAnyAsync<IOException>(rude.ReadAsync);
    }

    [SkippableFact]
    public async Task AClusterIsServedLikeOneNode()
    {
        await using var adb = new AdbHost();
        using var serve = AdbHost.Serve(_temporary.Root, "--adb-port", "0", "--nodes", "1", "--profile", "patient");
        await adb.RunAsync("connect", adb.Environment["ANDROID_SERIAL"] = await AdbHost.ReadyAsync(serve));
        using var log = adb.Start("logcat", "-s", "ActivityTaskManager");
        await adb.RunAsync("install", Outside.AppiumSettings);
        await adb.RunAsync("shell", "monkey -p io.appium.settings 1");
        await log.ReadUntilAsync("Displayed io.appium.settings/.Settings");
        Assert.Contains("u0 io.appium.settings/.Settings",
            await adb.RunAsync("shell", "dumpsys window displays | grep mFocusedApp"));
        Outside.Run("sh", "-c", $"kill {serve.Process.Id}");
        Assert.Equal(0, (await serve.FinishAsync()).ExitCode);
    }

    [SkippableFact]
    public async Task APortInUseIsNamed()
    {
        using var taken = new AdbListener(new IPEndPoint(IPAddress.Loopback, 0), null);
        using var serve = AdbHost.Serve(_temporary.Root, "--adb-port", $"{taken.Address.Port}");
        var result = await serve.FinishAsync();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"Port {taken.Address.Port} is already in use", result.Error);
    }

    [Fact]
    public void ItNeverListensBeyondLoopbackWithoutKeys() =>
        Assert.Contains("only with --adb-keys",
            Assert.Throws<DeviceException>(() => new AdbListener(new(IPAddress.Any, 0), null)).Message);

    [Theory]
    [InlineData("", "holds no key")]
    [InlineData("# a comment\nssh-rsa AAAA", "Line 2 of keys is not an adb public key")]
    [InlineData("-----BEGIN PRIVATE KEY-----", "is a private key")]
    public void ABadKeyFileIsExplained(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<DeviceException>(() => new AdbKeys().Add(text, "keys")).Message);
}
