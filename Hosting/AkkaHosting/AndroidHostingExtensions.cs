using Akka;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Hosting;
using AndroidActors.Hosting.Device;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace AndroidActors.Hosting.AkkaHosting;

/// <summary>Runs a device in the ActorSystem of a .NET generic host.</summary>
public static class AndroidHostingExtensions
{
    /// <summary>
    /// Boots a device as the host starts, and shuts it down with the host. It has the host's services and loggers, and the
    /// configuration section <c>Android</c> overrides its settings.
    /// </summary>
    /// <param name="akka">The builder that <c>AddAkka</c> gives.</param>
    /// <param name="services">The provider that <c>AddAkka</c> gives.</param>
    /// <param name="configure">Describes the device.</param>
    /// <exception cref="DeviceException">
    /// A setting is wrong, the store cannot be opened, or there is a device already.
    /// </exception>
    public static AkkaConfigurationBuilder WithAndroidDevice(
        this AkkaConfigurationBuilder akka, IServiceProvider services, Action<DeviceBuilder>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(akka);
        if (akka.Setups.OfType<HostedDevice>().Any())
            throw new DeviceException("An ActorSystem holds one device. Start further ones with DeviceBuilder.StartAsync.");
        var builder = new DeviceBuilder().UseServices(services);
        if (services.GetService<ILoggerFactory>() is { } loggers)
            builder.UseLogging(loggers);
        configure?.Invoke(builder);
        if (services.GetService<IConfiguration>() is { } configuration)
            builder.Configure(configuration.GetSection("Android"));

        var hosted = new HostedDevice(builder.PrepareGuest());
        return akka.AddSetup(hosted).AddSetup(hosted.Guest.Kernel).AddHocon(hosted.Guest.Config, HoconAddMode.Append)
            .AddStartup((system, _) => hosted.StartAsync(system));
    }

    /// <summary>The device of this ActorSystem, once it has booted and has its apps. The host disposes it.</summary>
    /// <exception cref="DeviceException">It has none, or the boot failed.</exception>
    public static Task<AndroidDevice> GetAndroidDeviceAsync(this ActorSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        return system.Settings.Setup.Get<HostedDevice>() is { HasValue: true } hosted
            ? hosted.Value.Device
            : throw new DeviceException($"This ActorSystem has no device. Add one with {nameof(WithAndroidDevice)}.");
    }

    private sealed class HostedDevice(GuestDevice guest) : Setup
    {
        private readonly TaskCompletionSource<AndroidDevice> _device = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public GuestDevice Guest => guest;

        public Task<AndroidDevice> Device => _device.Task;

        public async Task StartAsync(ActorSystem system)
        {
            // The device's actors need the kernel's threads in order to stop.
            _ = system.WhenTerminated.ContinueWith(_ => ((IDisposable)guest.Kernel).Dispose(), TaskScheduler.Default);
            var starting = guest.StartAsync(system);
            await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _device.SetFromTask(starting);
            var device = await starting.ConfigureAwait(false);
            CoordinatedShutdown.Get(system).AddTask(CoordinatedShutdown.PhaseServiceStop, "android-device", async () =>
            {
                await device.DisposeAsync().ConfigureAwait(false);
                return Done.Instance;
            });
        }
    }
}
