using System.Net;
using System.Net.Sockets;
using System.Text;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Adb;

/// <summary>Speaks to the device packet by packet, so that a test can also misbehave.</summary>
internal sealed class RawClient(Socket socket) : IDisposable
{
    private readonly NetworkStream _wire = new(socket, ownsSocket: true);
    private readonly byte[] _buffer = new byte[Packet.MaxPayload];
    private uint _lastId;

    public static Packet Hello { get; } = new(PacketKind.Connect, 0x01000001, Packet.MaxPayload, "host::"u8.ToArray());

    public static async Task<RawClient> DialAsync(IPEndPoint address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(address);
        return new RawClient(socket);
    }

    public static async Task<RawClient> ConnectAsync(IPEndPoint address, PacketKind answer = PacketKind.Connect)
    {
        var client = await DialAsync(address);
        await client.SendAsync(Hello);
        Assert.Equal(answer, (await client.ReadAsync()).Kind);
        return client;
    }

    public Task SendAsync(Packet packet) => SendAsync(packet.Encode());

    public Task SendAsync(byte[] bytes) => _wire.WriteAsync(bytes).AsTask();

    /// <summary>The payload is valid until the next read.</summary>
    public Task<Packet> ReadAsync() => Packet.ReadAsync(_wire, _buffer, default).AsTask().WaitAsync(Cli.Patience);

    /// <summary>Gives the device's answer: OKAY or CLSE. Packets of other streams go unanswered.</summary>
    public async Task<Packet> OpenAsync(string service)
    {
        await SendAsync(new Packet(PacketKind.Open, ++_lastId, 0, Encoding.UTF8.GetBytes(service + "\0")));
        return await NextAsync(_lastId);
    }

    /// <summary>Opens a stream, sends the input, and returns all that comes until the device closes it.</summary>
    public async Task<string> RunAsync(string service, byte[]? input = null)
    {
        var (kind, theirs, ours, _) = await OpenAsync(service);
        Assert.Equal(PacketKind.Okay, kind);
        if (input is not null)
            await SendAsync(new Packet(PacketKind.Write, ours, theirs, input));
        var text = new StringBuilder();
        while (await NextAsync(ours) is { Kind: not PacketKind.Close } packet)
        {
            text.Append(Encoding.Latin1.GetString(packet.Payload.Span));
            if (packet.Kind == PacketKind.Write)
                await SendAsync(new Packet(PacketKind.Okay, ours, theirs));
        }
        return text.ToString();
    }

    /// <summary>Says that nothing more will come, and waits for the device to hang up too.</summary>
    public async Task HangUpAsync()
    {
        try
        {
            socket.Shutdown(SocketShutdown.Send);
            await _wire.CopyToAsync(Stream.Null).WaitAsync(Cli.Patience);
        }
        catch (Exception reset) when (reset is IOException or SocketException)
        {
            // The device hung up first.
        }
    }

    public async Task<Packet> NextAsync(uint stream)
    {
        while (true)
        {
            if (await ReadAsync() is var packet && packet.Arg1 == stream)
                return packet;
        }
    }

    public void Dispose() => _wire.Dispose();
}
