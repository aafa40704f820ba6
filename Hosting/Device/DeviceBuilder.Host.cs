using AndroidActors.Actors.App;
using AndroidActors.Actors.Os;
using AndroidActors.Hosting.Device.Bridges;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace AndroidActors.Hosting.Device;

// What ties a device to the .NET program around it. A device that uses none of this loads none of its assemblies.
public sealed partial class DeviceBuilder
{
    internal HostHooks Hooks
    {
        get => Plan.Hooks;
        set => Plan = Plan with { Hooks = value };
    }

    /// <summary>Sends Akka's log elsewhere, in an ActorSystem that the device makes itself.</summary>
    private AkkaLogSetup? AkkaLog { get; set; }

    /// <summary>Names the device in its metrics, as the tag <c>android.device</c>. By default that is <c>android</c>.</summary>
    public DeviceBuilder UseName(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Hooks = Hooks with { MetricsName = name };
        return this;
    }

    /// <summary>
    /// Supplies the constructor parameters of components. Each process is a scope: a scoped service is lost with its process,
    /// as an app's memory is, and a singleton outlives it.
    /// </summary>
    public DeviceBuilder UseServices(IServiceProvider services)
    {
        ArgumentNullException.ThrowIfNull(services);
        var scopes = services.GetService<IServiceScopeFactory>();
        Hooks = Hooks with
        {
            BeginScope = () =>
                scopes?.CreateAsyncScope() is { } scope ? (scope.ServiceProvider, scope) : (services, new NoScope()),
        };
        return this;
    }

    /// <summary>
    /// Copies the device's log to the categories <c>Android.TAG</c> and <c>Android.Events.TAG</c>, and Akka's to <c>Akka</c>.
    /// </summary>
    public DeviceBuilder UseLogging(ILoggerFactory loggers)
    {
        ArgumentNullException.ThrowIfNull(loggers);
        Hooks = Hooks with { Log = new DeviceLogBridge(loggers).Write };
        AkkaLog = AkkaLogBridge.SetupFor(loggers);
        return this;
    }

    /// <summary>
    /// Overrides the settings under <c>android</c> from a section, in which case and hyphens do not count:
    /// <c>Processes:MaxCached</c> sets <c>android.processes.max-cached</c>. Later calls win.
    /// </summary>
    /// <exception cref="DeviceException">It has an unknown or ill-formed setting.</exception>
    public DeviceBuilder Configure(IConfiguration section)
    {
        ArgumentNullException.ThrowIfNull(section);
        return section.GetChildren().Any() ? Configure(ConfigurationText.Of(section)) : this;
    }

    /// <summary>Has every component of a package created, and every start by it made, through an Instrumentation.</summary>
    public DeviceBuilder Instrument(string package, Instrumentation instrumentation)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(package);
        ArgumentNullException.ThrowIfNull(instrumentation);
        Hooks = Hooks with { Instrumentations = Hooks.Instrumentations.SetItem(package, instrumentation) };
        return this;
    }

    private sealed class NoScope : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => default;
    }
}
