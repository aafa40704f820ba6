using System.Collections.Concurrent;
using System.Net;
using System.Text;
using AndroidActors.Actors.App;
using AndroidActors.Hosting.Adb;
using AndroidActors.Hosting.Adb.Services;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell.Files;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

/// <summary>adbd against clients that are slow, rude or broken.</summary>
public sealed class ProtocolTests : IAsyncLifetime, IDisposable
{
    private readonly AdbListener _listener = new(new IPEndPoint(IPAddress.Loopback, 0), null);
    private readonly ConcurrentQueue<string> _warnings = new();
    private AndroidDevice _device = null!;
    private AdbDaemon _daemon = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await _daemon.DisposeAsync();
        await _device.DisposeAsync();
    }

    public void Dispose() => _listener.Dispose();

    [Fact]
    public async Task AStreamThatIsNotReadGetsOnePacketAndHoldsUpNoOther()
    {
        using var client = await StartAsync();
        var flood = await client.OpenAsync("shell:while true; do echo y; done");
        Assert.Equal(PacketKind.Write, (await client.NextAsync(flood.Arg1)).Kind);
        await client.SendAsync(new Packet(PacketKind.Open, 77, 0, "shell:getprop ro.build.version.sdk"u8.ToArray()));
        foreach (var expected in (string[])["Okay 77 ", "Write 77 29\n", "Close 77 "])
            Assert.Equal(expected, await client.ReadAsync() is var packet ? $"{packet.Kind} {packet.Arg1} {packet.Text}" : null);
    }

    [Fact]
    public async Task AnAppThatBlocksItsThreadHoldsUpNoSession()
    {
        using var client = await StartAsync("android.scheduler.settle-limit = 1h, android.adb.settle-limit = 50ms");
        var app = new TestDevice(_device);
        await _device.InstallAsync(TestDevice.App($"<activity android:name='.Main'>{TestDevice.Icon}</activity>"));
        await app.ShAsync("am start -W -n a.b/.Main");
        var (blocked, release) =
            (new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), new ManualResetEventSlim());
        var blocking = app.InAppAsync("a.b", (Context _) =>
        {
            blocked.SetResult();
            release.Wait();
            return Task.CompletedTask;
        });
        await await Task.WhenAny(blocked.Task, blocking);
        Assert.Equal("29\n", await client.RunAsync("shell:sleep 0.01; getprop ro.build.version.sdk"));
        release.Set();
        await blocking;
    }

    [Fact]
    public async Task StreamsAndConnectionsPastTheirLimitsAreRefused()
    {
        using var client = await StartAsync("android.adb { max-streams = 2, max-connections = 2 }");
        await client.OpenAsync("sync:");
        await client.OpenAsync("sync:");
        Assert.Equal(PacketKind.Close, (await client.OpenAsync("sync:")).Kind);
        using var idle = await RawClient.DialAsync(_listener.Address);
        using var second = await RawClient.ConnectAsync(_listener.Address);
        await Assert.ThrowsAnyAsync<IOException>(idle.ReadAsync);
        await Assert.ThrowsAnyAsync<IOException>(() => RawClient.ConnectAsync(_listener.Address));
        Assert.Equal(["refused a stream: android.adb.max-streams is 2", "refused a connection: android.adb.max-connections is 2"],
            _warnings);
    }

    [Fact]
    public async Task APacketPastTheLimitEndsItsConnectionBeforeItIsRead()
    {
        using var client = await StartAsync();
        await client.SendAsync(Wire.Pack([(uint)PacketKind.Write, 1, 1, Packet.MaxPayload + 1, 0, ~(uint)PacketKind.Write]));
        await Assert.ThrowsAnyAsync<IOException>(client.ReadAsync);
        Assert.Contains("over the limit of 1048576", Assert.Single(_warnings));
    }

    [Fact]
    public async Task AServiceThatCarriesDataIsRefusedWithoutAnyAndNamedInTheLog()
    {
        using var client = await StartAsync();
        Assert.Equal(PacketKind.Close, (await client.OpenAsync("framebuffer:")).Kind);
        Assert.Equal("the adb service 'framebuffer' is not supported by this device\n",
            await client.RunAsync("shell:logcat -d -b system -v raw -s adbd"));
    }

    [Fact]
    public async Task APushThatFailsKeepsTheOlderFile()
    {
        using var client = await StartAsync("android.files.capacity = 100B");
        Assert.Equal("OKAY\0\0\0\0", await client.RunAsync("sync:", [.. Push("/sdcard/a", "old"), .. Sync("QUIT", "")]));
        Assert.Contains("No space left on device", await client.RunAsync("sync:", Push("/sdcard/a", new string('x', 98))));
        Assert.Contains("invalid data message",
            await client.RunAsync("sync:", [.. Sync("SEND", "/sdcard/a,33188"), .. Sync("QUIT", "")]));
        Assert.Equal("old", await client.RunAsync("exec:cat /sdcard/a"));
        Assert.Equal(3, DeviceFiles.Of(_device).Store.Used);
    }

    [Fact]
    public async Task InputThatArrivedBeforeTheClientClosedItsStreamIsStillTaken()
    {
        using var client = await StartAsync();
        var (_, theirs, ours, _) = await client.OpenAsync("exec:cat > /sdcard/in");
        await client.SendAsync([.. new Packet(PacketKind.Write, ours, theirs, "last"u8.ToArray()).Encode(),
            .. new Packet(PacketKind.Close, ours, theirs).Encode()]);
        Assert.Equal("last", await client.RunAsync("exec:until [ -s /sdcard/in ]; do sleep 0.01; done; cat /sdcard/in"));
    }

    [Fact]
    public async Task MutatedConversationsEndOnlyTheirOwnConnection()
    {
        using var bystander = await StartAsync();
        byte[] conversation =
        [
            .. RawClient.Hello.Encode(),
            .. Exchange(1, "shell,v2,pty:",
                [0, 8, 0, 0, 0, .. "echo \e[A"u8, 5, 2, 0, 0, 0, 1, 2, 0, 1, 0, 0, 0, 13, 4, 0, 0, 0, 0]),
            .. Exchange(2, "sync:", [.. Push("/sdcard/a", "text"), .. Sync("RECV", "/sdcard/a")]),
            .. Exchange(3, "exec:cmd package install -S 4", [.. "PK\u0003\u0004"u8]),
            .. new Packet(PacketKind.Close, 1, 1).Encode(),
        ];
        var random = new Random(7);
        for (var round = 0; round < 300; round++)
        {
            using var client = await RawClient.DialAsync(_listener.Address);
            await client.SendAsync(Mutate(conversation, random));
            await client.HangUpAsync();
        }
        Assert.Equal("29\n", await bystander.RunAsync("shell:getprop ro.build.version.sdk"));
        Assert.Contains(_warnings, warning => warning.Contains("no ADB packet", StringComparison.Ordinal));
        Assert.All(_warnings, warning => Assert.Matches("no ADB packet|over the limit|valid CNXN|is not supported", warning));

        static byte[] Exchange(uint id, string service, byte[] input) =>
        [
            .. new Packet(PacketKind.Open, id, 0, Encoding.UTF8.GetBytes(service)).Encode(),
            .. new Packet(PacketKind.Write, id, id, input).Encode(),
            .. new Packet(PacketKind.Okay, id, id).Encode(),
        ];
    }

    [Fact]
    public async Task MutatedSyncRequestsAreRefusedWithLittleMemoryAndLeakNoStorage()
    {
        using var client = await StartAsync();
        byte[] requests =
        [
            .. Push("/sdcard/d/a", "text"), .. Sync("STAT", "/sdcard/d"), .. Sync("LST2", "/sdcard/d/a/.."),
            .. Sync("LIST", "/sdcard"),
            .. Sync("RECV", "/sdcard/d/a"), .. Sync("QUIT", ""),
        ];
        var (random, files) = (new Random(11), DeviceFiles.Of(_device));
        for (var round = 0; round < 3000; round++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var serving = new SyncService(new Scripted(new MemoryStream(Mutate(requests, random))), files).RunAsync();
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
            Assert.True(await Record.ExceptionAsync(() => serving) is null or EndOfStreamException,
                $"round {round}: {serving.Exception}");
        }
        Assert.Equal("29\n", await client.RunAsync("shell:rm -r /sdcard/* /sdcard/.* 2>/dev/null; getprop ro.build.version.sdk"));
        Assert.Equal(0, files.Store.Used);
    }

    private static byte[] Sync(string id, string text) =>
        [.. Encoding.ASCII.GetBytes(id), .. Wire.Pack([(uint)text.Length], Encoding.ASCII.GetBytes(text))];

    private static byte[] Push(string path, string text) =>
        [.. Sync("SEND", $"{path},33188"), .. Sync("DATA", text), .. Sync("DONE", "")];

    private static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count - 8);
            switch (random.Next(5))
            {
                case 0: bytes.RemoveRange(at, random.Next(1, 8)); break;
                case 1: bytes.InsertRange(at, bytes.GetRange(random.Next(bytes.Count - 8), 8)); break;
                case 2: bytes[at] = bytes[at + 1] = bytes[at + 2] = bytes[at + 3] = 0xff; break;
                default: bytes[at] = (byte)random.Next(256); break;
            }
        }
        return [.. bytes];
    }

    private async Task<RawClient> StartAsync(string settings = "")
    {
        _device = await new DeviceBuilder().Configure(settings).StartAsync();
        _daemon = new AdbDaemon(_device, _listener, _warnings.Enqueue);
        return await RawClient.ConnectAsync(_listener.Address);
    }

    /// <summary>Gives these bytes, and drops what is written.</summary>
    private sealed class Scripted(Stream input) : DuplexStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            input.ReadAsync(buffer, cancellationToken);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            default;
    }
}
