using Akka.Configuration;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Hosting.Device.Storage;
using AndroidActors.Hosting.Device.Tracing;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Device;

/// <summary>Describes a device, and boots it. Any number of devices can run in one process.</summary>
public sealed partial class DeviceBuilder
{
    private const string LocalNode = "local";

    private readonly List<AppPackage> _apps = [];
    private readonly List<AppPackage> _systemApps = [];
    private Config _overrides = Config.Empty;
    private string? _initRc;
    private string? _traceFile;
    private bool _virtualClock;

    internal BootPlan Plan { get; set; } = new();

    internal IReadOnlyList<AppPackage> Apps => _apps;

    internal Config Config => _overrides.WithFallback(DeviceConfig.Defaults);

    /// <summary>Null for a device in memory.</summary>
    internal Func<DataStore>? OpenStore { get; private set; }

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
    /// <exception cref="DeviceException">
    /// The text is no HOCON, or has an unknown or ill-formed setting under <c>android</c>.
    /// </exception>
    public DeviceBuilder Configure(string hocon)
    {
        _overrides = DeviceConfig.Parse(hocon).WithFallback(_overrides);
        // The paths of its imports may depend on the properties.
        return _initRc is null ? this : UseInitRc(_initRc);
    }

    /// <summary>Boots from this init script. Its imports are looked for beside it, and nothing in it runs on the host.</summary>
    /// <exception cref="DeviceException">The file cannot be read, or is no init script.</exception>
    public DeviceBuilder UseInitRc(string path)
    {
        try
        {
            Plan = Plan with { Script = RcFile.Read(path, PropertyRules.OfImage(Config.GetConfig("android"))) };
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new DeviceException($"Cannot boot from '{path}': {exception.Message}", exception);
        }
        _initRc = path;
        return this;
    }

    /// <summary>Keeps the device's data in a folder, in SQLite. Without this, the device lives in memory.</summary>
    public DeviceBuilder UseDataDirectory(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        OpenStore = () => new SqliteStore(path);
        return this;
    }

    /// <summary>Keeps the device's data in a PostgreSQL database, given by an Npgsql connection string.</summary>
    public DeviceBuilder UsePostgreSql(string connectionString)
    {
        OpenStore = () => new PostgresStore(connectionString);
        return this;
    }

    /// <summary>
    /// Adds a service to system_server, after the standard ones. <paramref name="create"/> runs at each start of the runtime.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The name is taken, or is not a letter followed by letters, digits, dots and underscores.
    /// </exception>
    public DeviceBuilder AddSystemService(string name, Func<CustomSystemService> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        if (name is not [var first, ..] || !char.IsAsciiLetter(first)
            || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_'))
            throw new ArgumentException($"'{name}' is not a letter and then letters, digits, dots or underscores.", nameof(name));
        // "main" is system_server's looper.
        if (name == "main" || Plan.Services.Any(row => row.Name == name))
            throw new ArgumentException($"system_server already has '{name}'.", nameof(name));
        Plan = Plan with { Services = Plan.Services.Add(CustomServiceActor.Row(name, create)) };
        return this;
    }

    /// <summary>Records the messages from the boot on, and writes the file as the device is disposed.</summary>
    /// <param name="path">Ends in <c>.mmd</c> for a Mermaid diagram, or in <c>.json</c> for Perfetto.</param>
    /// <exception cref="DeviceException">It ends otherwise, or cannot be written.</exception>
    public DeviceBuilder TraceTo(string path)
    {
        TraceFile.Check(path);
        _traceFile = Path.GetFullPath(path);
        return Configure(DeviceTracing.FromBoot);
    }

    /// <summary>Installs the app once the device has booted.</summary>
    public DeviceBuilder Install(AppPackage app)
    {
        _apps.Add(app);
        return this;
    }

    /// <summary>Adds the app to the system image: it is there during the boot, is privileged, and may be persistent.</summary>
    public DeviceBuilder InstallSystem(AppPackage app)
    {
        _systemApps.Add(app);
        Plan = Plan with { SystemApps = Plan.SystemApps.Add(app.Info) };
        return this;
    }

    /// <summary>Boots to the Launcher and installs the apps.</summary>
    /// <exception cref="DeviceException">The boot or an install failed. Nothing is left running.</exception>
    public async Task<AndroidDevice> StartAsync(CancellationToken cancellation = default)
    {
        var store = OpenStore?.Invoke();
        return await BootAsync(store, () => StartHostAsync(store, cancellation), cancellation).ConfigureAwait(false);
    }

    /// <summary>
    /// The first half of <see cref="StartAsync"/>, for an ActorSystem that is yet to be created by somebody else.
    /// </summary>
    internal GuestDevice PrepareGuest()
    {
        var store = OpenStore?.Invoke();
        try
        {
            store?.Claim(StoreClaim.Alone);
            var config = _overrides.WithFallback(DeviceConfig.GuestDefaults());
            config = store?.Apply(config) ?? config;
            return new GuestDevice(new Kernel(config, NewClock(), LocalNode), config, system => BootAsync(store, () =>
            {
                if (store is not null)
                    GuestDevice.CheckJournal(config, system);
                return LocalHost.StartAsync(new DeviceNode(system), store?.Apply(Plan) ?? Plan, Tap);
            }, CancellationToken.None));
        }
        catch
        {
            store?.Dispose();
            throw;
        }
    }

    private Clock NewClock() => _virtualClock ? new VirtualClock() : new RealClock();

    private async Task<AndroidDevice> BootAsync(DataStore? store, Func<Task<IDeviceHost>> start, CancellationToken cancellation)
    {
        AndroidDevice? device = null;
        try
        {
            device = new AndroidDevice(await start().ConfigureAwait(false), store);
            device.Tracing.FinalFile = _traceFile;
            await device.WaitForBootAsync(cancellation).ConfigureAwait(false);
            // A cluster that was joined has booted from an image of its own.
            foreach (var app in _systemApps)
            {
                var packages = await device.Shell.ServiceAsync<IPackageManager>().ConfigureAwait(false);
                if (await packages.GetPackageAsync(app.Name).ConfigureAwait(false) is not { IsSystem: true })
                    await device.InstallAsync(app, asSystem: true).ConfigureAwait(false);
            }
            foreach (var app in _apps)
                await device.InstallAsync(app).ConfigureAwait(false);
            return device;
        }
        catch (Exception exception)
        {
            if (device is not null)
                await device.DisposeAsync().ConfigureAwait(false);
            store?.Dispose();
            if (store?.Failure is { } cause)
                throw new DeviceException(cause, exception);
            throw;
        }
    }

    private async Task<IDeviceHost> StartHostAsync(DataStore? store, CancellationToken cancellation)
    {
        store?.Claim(Connect is null ? StoreClaim.Alone : StoreClaim.First);
        if (Connect is null)
        {
            var config = AkkaLog is null ? Config : _overrides.WithFallback(AkkaLog.Config).WithFallback(DeviceConfig.Defaults);
            config = config.WithFallback(DeviceConfig.Alone);
            var node = new DeviceNode(store?.Apply(config) ?? config, NewClock(), LocalNode, AkkaLog is null ? [] : [AkkaLog]);
            return await LocalHost.StartAsync(node, store?.Apply(Plan) ?? Plan, Tap).ConfigureAwait(false);
        }
        if (store is not null)
            await store.VerifyAsync(Config).ConfigureAwait(false);
        return await Connect(Config, cancellation).ConfigureAwait(false);
    }
}
