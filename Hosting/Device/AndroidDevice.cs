using System.Diagnostics.Metrics;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Device;

/// <summary>A running device. Get one from a <see cref="DeviceBuilder"/>, and dispose it to shut it down.</summary>
public sealed partial class AndroidDevice : IAsyncDisposable
{
    private readonly TimeSpan _settleLimit;
    private readonly SemaphoreSlim _clockTurn = new(1);
    private readonly Dictionary<Type, IDisposable> _parts = [];
    private readonly IDisposable? _store;
    private int _disposed;

    internal AndroidDevice(IDeviceHost host, IDisposable? store)
    {
        (Host, _store) = (host, store);
        Kernel = Kernel.Of(host.System);
        Tracing = new DeviceTracing(host, Kernel);
        _settleLimit = Kernel.Settings.GetTimeSpan("scheduler.settle-limit");
    }

    /// <summary>Whether time moves only with <see cref="AdvanceAsync"/>.</summary>
    public bool HasVirtualClock => Kernel.Clock is VirtualClock;

    /// <summary>The time since the device started, on its own clock.</summary>
    public TimeSpan Uptime => Kernel.Clock.Uptime;

    /// <summary>Has its launch times, queue depths, kills and ANRs. Every device has its own, named AndroidActors.</summary>
    public Meter Meter => Kernel.Metrics?.Meter ?? throw new DeviceException("This process publishes no metrics of the device.");

    /// <summary>Set if the process exits next. A single node in memory then has nothing to save, and is not taken apart.</summary>
    internal bool EndsWithProcess { get; set; }

    internal IDeviceHost Host { get; }

    internal Kernel Kernel { get; }

    internal DeviceTracing Tracing { get; }

    internal ShellProcess Shell { get; private set; } = null!;

    /// <summary>
    /// Waits until nothing more happens without time passing. False if an app kept its thread blocked for longer than
    /// <c>android.scheduler.settle-limit</c>.
    /// </summary>
    public async Task<bool> SettleAsync(CancellationToken cancellation = default)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(_settleLimit);
        try
        {
            await Host.SettleAsync(limit.Token).ConfigureAwait(false);
            return true;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            Shell?.Process.Environment = Host.Environment;
        }
    }

    /// <summary>
    /// Moves the virtual clock. Each timeout on the way fires at its own time, and the device settles after it.
    /// </summary>
    /// <exception cref="DeviceException">The device is on the real clock.</exception>
    public async Task AdvanceAsync(TimeSpan duration, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(duration, TimeSpan.Zero);
        if (Kernel.Clock is not VirtualClock clock)
            throw new DeviceException("The device is on the real clock, which cannot be moved. Use sleep.");
        await _clockTurn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            var until = clock.Uptime + duration;
            do
                await SettleAsync(cancellation).ConfigureAwait(false);
            while (clock.Step(until));
        }
        finally
        {
            _clockTurn.Release();
        }
    }

    /// <summary>Installs an app, or replaces the installed one of that name.</summary>
    /// <exception cref="DeviceException">It was refused. The message has Android's code and the cause.</exception>
    public Task InstallAsync(AppPackage app) => InstallAsync(app, asSystem: false);

    internal async Task InstallAsync(AppPackage app, bool asSystem)
    {
        Tracing.BeginAction(() => $"install {app.Name}");
        var options = new InstallOptions(AllowTest: true) { AsSystem = asSystem };
        var failure = await Shell.RunAsync(async shell =>
            await (await shell.ServiceAsync<IPackageManager>()).InstallAsync(app.Info, options)).ConfigureAwait(false);
        if (failure is not null)
            throw new DeviceException(failure);
        await SettleAsync().ConfigureAwait(false);
    }

    /// <summary>Ends every process, and the device's threads.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) != 0)
            return;
        lock (_parts)
        {
            foreach (var part in _parts.Values)
                part.Dispose();
        }
        var trace = Tracing.FinalFile is null ? null : await Tracing.ReadAsync().ConfigureAwait(false);
        if (!EndsWithProcess || Host is not LocalHost || _store is not null)
            await Host.DisposeAsync().ConfigureAwait(false);
        _store?.Dispose();
        if (trace is not null)
            TraceFile.Write(trace, Tracing.FinalFile!);
    }

    /// <summary>
    /// The device's one instance of something that lives in this process, such as its files. It ends with the device.
    /// </summary>
    internal T Part<T>(Func<T> create) where T : IDisposable
    {
        lock (_parts)
            return (T)(_parts.GetValueOrDefault(typeof(T)) ?? (_parts[typeof(T)] = create()));
    }

    internal async Task WaitForBootAsync(CancellationToken cancellation)
    {
        await Host.SettleAsync(cancellation).ConfigureAwait(false);
        Shell = await ShellProcess.StartAsync(Host.System, Host.Environment, Tracing).ConfigureAwait(false);
        if (!Host.IsBooted)
            await WaitUntilUpAsync(cancellation).ConfigureAwait(false);
    }
}
