using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;

namespace AndroidActors.Hosting.Device;

/// <summary>Describes a device, and boots it. Any number of devices can run in one process.</summary>
public sealed class DeviceBuilder
{
    private readonly List<AppPackage> _apps = [];
    private Config _overrides = Config.Empty;
    private bool _virtualClock;

    internal BootPlan Plan { get; set; } = new();

    internal IReadOnlyList<AppPackage> Apps => _apps;

    internal Config Config => _overrides.WithFallback(DeviceConfig.Defaults);

    /// <summary>Sees every message of this node from the first one on.</summary>
    internal Action<Delivery>? Tap { get; set; }

    /// <summary>Set to reach a device that runs elsewhere, in place of booting one here.</summary>
    internal Func<Config, CancellationToken, Task<IDeviceHost>>? Connect { get; set; }

    /// <summary>Time moves only with <see cref="AndroidDevice.AdvanceAsync"/>, and then at once.</summary>
    public DeviceBuilder UseVirtualClock()
    {
        _virtualClock = true;
        return this;
    }

    /// <summary>Overrides settings of <c>akka.hocon</c>. Later calls win.</summary>
    /// <exception cref="DeviceException">The text is no HOCON, or has an unknown or ill-formed setting under <c>android</c>.</exception>
    public DeviceBuilder Configure(string hocon)
    {
        _overrides = DeviceConfig.Parse(hocon).WithFallback(_overrides);
        return this;
    }

    /// <summary>Installs the app once the device has booted.</summary>
    public DeviceBuilder Install(AppPackage app)
    {
        _apps.Add(app);
        return this;
    }

    /// <summary>Boots to the Launcher and installs the apps.</summary>
    /// <exception cref="DeviceException">The boot or an install failed. Nothing is left running.</exception>
    public async Task<AndroidDevice> StartAsync(CancellationToken cancellation = default)
    {
        var config = Config;
        var host = Connect is null
            ? await LocalHost.StartAsync(config, _virtualClock ? new VirtualClock() : new RealClock(), Plan, Tap).ConfigureAwait(false)
            : await Connect(config, cancellation).ConfigureAwait(false);
        var device = new AndroidDevice(host);
        try
        {
            await device.WaitForBootAsync(cancellation).ConfigureAwait(false);
            foreach (var app in _apps)
                await device.InstallAsync(app).ConfigureAwait(false);
            return device;
        }
        catch
        {
            await device.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }
}
