using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using AndroidActors.Hosting.Adb.Services;

namespace AndroidActors.Hosting.Adb.Transport;

/// <summary>One adb server's connection: the greeting, and then the packets of its streams.</summary>
internal sealed class AdbConnection(Socket socket, AdbDaemon daemon) : IDisposable
{
    /// <summary>From this version on, packets carry no checksum.</summary>
    private const uint Version = 0x01000001;

    private const uint AuthToken = 1;
    private const uint AuthSignature = 2;
    private const int MaxGreetingPackets = 64;

    private readonly NetworkStream _wire = new(socket, ownsSocket: true);
    private readonly string _peer = $"{socket.RemoteEndPoint}";
    private readonly CancellationTokenSource _dropped = new();
    private readonly SemaphoreSlim _sendTurn = new(1);
    private readonly ConcurrentDictionary<uint, AdbStream> _streams = new();
    private uint _peerVersion;
    private uint _lastId;

    public int PeerMaxPayload { get; private set; } = Packet.FirstMaxPayload;

    /// <summary>Whether the peer has been let in.</summary>
    public bool IsOnline { get; private set; }

    /// <summary>Returns when the connection has ended. Whatever the peer sends, it ends no more than this connection.</summary>
    public async Task RunAsync()
    {
        try
        {
            await GreetAsync(null);
            for (var buffer = new byte[Packet.MaxPayload]; ;)
                await HandleAsync(await Packet.ReadAsync(_wire, buffer, _dropped.Token));
        }
        catch (Exception gone) when (gone is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // The usual end of a connection.
        }
        catch (Exception fault)
        {
            daemon.Warn($"dropped the connection from {_peer}: {fault.Message}");
        }
        finally
        {
            Dispose();
            CloseStreams();
        }
    }

    /// <summary>A packet is never cut short, which would garble all streams. Only the end of the connection stops it.</summary>
    public async Task SendAsync(Packet packet)
    {
        try
        {
            await _sendTurn.WaitAsync(_dropped.Token);
            await _wire.WriteAsync(packet.Encode(withChecksum: _peerVersion < Version), _dropped.Token);
            _sendTurn.Release();
        }
        catch (Exception gone) when (gone is IOException or OperationCanceledException or ObjectDisposedException)
        {
            Dispose();
            throw new IOException("Broken pipe", gone);
        }
    }

    /// <summary>Drops the connection without a word, as a device that powers off does.</summary>
    public void Dispose()
    {
        _wire.Dispose();
        _ = _dropped.CancelAsync();
    }

    private async Task GreetAsync(Packet? hello)
    {
        IsOnline = false;
        using (var limit = CancellationTokenSource.CreateLinkedTokenSource(_dropped.Token))
        {
            limit.CancelAfter(daemon.HandshakeTimeout);
            var buffer = new byte[Packet.FirstMaxPayload];
            var first = hello ?? await Packet.ReadAsync(_wire, buffer, limit.Token);
            if (first.Kind != PacketKind.Connect || first.Arg1 < Packet.HeaderSize)
                throw new InvalidDataException("it did not begin with a valid CNXN");
            PeerMaxPayload = (int)Math.Min(first.Arg1, Packet.MaxPayload);
            if (daemon.Keys is { } keys)
                await AuthenticateAsync(keys, buffer, limit.Token);
            _peerVersion = Math.Min(first.Arg0, Version);
        }
        var banner = Encoding.UTF8.GetBytes(await daemon.BannerAsync().WaitAsync(_dropped.Token));
        IsOnline = true;
        await SendAsync(new Packet(PacketKind.Connect, _peerVersion, (uint)PeerMaxPayload, banner));
    }

    /// <summary>
    /// The client signs a fresh token with each of its keys in turn. When they run out it offers one, which nobody here can
    /// approve.
    /// </summary>
    private async Task AuthenticateAsync(AdbKeys keys, byte[] buffer, CancellationToken cancellation)
    {
        byte[]? token = null;
        for (var (packets, offered) = (0, false); packets < MaxGreetingPackets; packets++)
        {
            if (token is null)
                await SendAsync(
                    new Packet(PacketKind.Auth, AuthToken, 0, token = RandomNumberGenerator.GetBytes(AdbKeys.TokenSize)));
            var answer = await Packet.ReadAsync(_wire, buffer, cancellation);
            if (answer.Kind != PacketKind.Auth)
                throw new InvalidDataException("it did not prove a key first");
            if (answer.Arg0 == AuthSignature && keys.Accept(token, answer.Payload))
                return;
            if (answer.Arg0 == AuthSignature)
                token = null;
            else if (!offered)
                daemon.Warn($"{_peer} is unauthorized: its key is not among those of --adb-keys");
            offered |= answer.Arg0 != AuthSignature;
        }
        throw new InvalidDataException("it tried too many keys");
    }

    private async Task HandleAsync(Packet packet)
    {
        // A packet for a stream that has just ended is not an error: it crossed our CLSE.
        var stream = _streams.GetValueOrDefault(packet.Arg1) is { } known && (packet.Arg0 == known.PeerId || packet.Arg0 == 0)
            ? known
            : null;
        switch (packet.Kind)
        {
            case PacketKind.Connect:
                CloseStreams();
                await GreetAsync(packet);
                break;
            case PacketKind.Open when packet.Arg0 != 0:
                await OpenAsync(packet.Arg0, packet.Text);
                break;
            case PacketKind.Okay:
                stream?.OnOkay();
                break;
            case PacketKind.Write when stream is not null:
                await stream.OnWriteAsync(packet.Payload, _dropped.Token);
                break;
            case PacketKind.Close when stream is not null && _streams.TryRemove(stream.Id, out _):
                stream.OnClosed();
                await SendAsync(new Packet(PacketKind.Close, stream.Id, stream.PeerId));
                break;
        }
    }

    private async Task OpenAsync(uint peerId, string name)
    {
        if (daemon.Services.Find(name) is not { } service || !daemon.TryTakeStream())
        {
            await SendAsync(new Packet(PacketKind.Close, 0, peerId));
            return;
        }
        var stream = new AdbStream(this, ++_lastId, peerId);
        _streams[stream.Id] = stream;
        var opened = SendAsync(new Packet(PacketKind.Okay, stream.Id, peerId));
        _ = Task.Run(() => ServeAsync(service, stream, opened));
        await opened;
    }

    private async Task ServeAsync(AdbService service, AdbStream stream, Task opened)
    {
        try
        {
            await opened;
            await service(stream);
        }
        catch (Exception gone) when (gone is IOException or OperationCanceledException)
        {
            // The client has left.
        }
        catch (Exception fault)
        {
            daemon.Warn($"closed a stream from {_peer}: {fault.Message}");
        }
        stream.Abandon();
        daemon.ReturnStream();
        if (_streams.TryRemove(stream.Id, out _))
            await SendAsync(new Packet(PacketKind.Close, stream.Id, stream.PeerId))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void CloseStreams()
    {
        foreach (var id in _streams.Keys)
        {
            if (_streams.TryRemove(id, out var stream))
                stream.OnClosed();
        }
    }
}
