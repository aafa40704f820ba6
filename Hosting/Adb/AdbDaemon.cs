using System.Net.Sockets;
using AndroidActors.Hosting.Adb.Services;
using AndroidActors.Hosting.Adb.Transport;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.Adb;

/// <summary>adbd: the device's side of the ADB protocol. It runs in the serving process, outside the device's actors.</summary>
internal sealed class AdbDaemon : IAsyncDisposable
{
    private const string Features = "shell_v2,cmd,stat_v2,fixed_push_mkdir";

    private static readonly ImmutableArray<string> BannerProperties =
        ["ro.product.name", "ro.product.model", "ro.product.device"];
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    private readonly AndroidDevice _device;
    private readonly AdbListener _listener;
    private readonly Action<string>? _onWarning;
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<(AdbConnection Connection, Task Running)> _connections = [];
    private readonly int _maxConnections;
    private readonly int _maxStreams;
    private readonly Task _accepting;
    private volatile Task _reboot = Task.CompletedTask;
    private int _streams;

    /// <param name="device">What to serve.</param>
    /// <param name="listener">Where. It stays open.</param>
    /// <param name="onWarning">Hears why something was refused, which the protocol often cannot tell the client.</param>
    public AdbDaemon(AndroidDevice device, AdbListener listener, Action<string>? onWarning = null)
    {
        (_device, _listener, _onWarning) = (device, listener, onWarning);
        var settings = device.Kernel.Settings.GetConfig("adb");
        (_maxConnections, _maxStreams) = (settings.GetInt("max-connections"), settings.GetInt("max-streams"));
        HandshakeTimeout = settings.GetTimeSpan("handshake-timeout");
        Services = new AdbServices(device, new ShortSettle(device, settings.GetTimeSpan("settle-limit")), Warn);
        device.Rebooting += OnRebooting;
        _accepting = Task.Run(AcceptAsync);
    }

    public AdbKeys? Keys => _listener.Keys;

    public AdbServices Services { get; }

    public TimeSpan HandshakeTimeout { get; }

    /// <summary>What the device says of itself. During a reboot it says nothing, so adb shows it as offline.</summary>
    public async Task<string> BannerAsync()
    {
        await _reboot.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        for (; ; await Task.Delay(RetryPause, _stopping.Token))
        {
            try
            {
                var all = (await _device.Shell.RunAsync(shell => shell.Properties.GetAllAsync())).Value;
                var named = string.Concat(BannerProperties.Select(name => $"{name}={all.GetValueOrDefault(name)};"));
                return $"device::{named}features={Features}";
            }
            catch (DeadObjectException)
            {
                // init's node was lost. Settling finds the one that took over.
                await _device.SettleAsync(_stopping.Token);
            }
        }
    }

    public bool TryTakeStream()
    {
        if (Interlocked.Increment(ref _streams) <= _maxStreams)
            return true;
        ReturnStream();
        Warn($"refused a stream: android.adb.max-streams is {_maxStreams}");
        return false;
    }

    public void ReturnStream() => Interlocked.Decrement(ref _streams);

    public void Warn(string text)
    {
        _device.Shell.Log.Warn("adbd", text);
        _onWarning?.Invoke(text);
    }

    public async ValueTask DisposeAsync()
    {
        _device.Rebooting -= OnRebooting;
        await _stopping.CancelAsync();
        await _accepting;
        await Task.WhenAll(DropAll());
    }

    private void OnRebooting(Task reboot)
    {
        _reboot = reboot;
        DropAll();
    }

    private Task[] DropAll()
    {
        lock (_connections)
        {
            _connections.ForEach(entry => entry.Connection.Dispose());
            return [.. _connections.Select(entry => entry.Running)];
        }
    }

    private async Task AcceptAsync()
    {
        while (!_stopping.IsCancellationRequested)
        {
            Socket? socket = null;
            try
            {
                socket = await _listener.AcceptAsync(_stopping.Token);
                socket.NoDelay = true;
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
                Admit(new AdbConnection(socket, this));
            }
            catch (Exception failure) when (failure is SocketException or IOException or OperationCanceledException)
            {
                // The peer left as it came, or the host is out of descriptors for now.
                socket?.Dispose();
                await Task.Delay(RetryPause, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>
    /// When there is no room, the oldest connection that has not got in makes way, so idle strangers lock nobody out.
    /// </summary>
    private void Admit(AdbConnection connection)
    {
        lock (_connections)
        {
            _connections.RemoveAll(entry => entry.Running.IsCompleted);
            if (_connections.Count >= _maxConnections
                && _connections.FindIndex(entry => !entry.Connection.IsOnline) is >= 0 and var idle)
            {
                _connections[idle].Connection.Dispose();
                _connections.RemoveAt(idle);
            }
            if (_connections.Count < _maxConnections)
            {
                _connections.Add((connection, Task.Run(connection.RunAsync)));
                return;
            }
        }
        Warn($"refused a connection: android.adb.max-connections is {_maxConnections}");
        connection.Dispose();
    }
}
