using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Akka.Actor;
using Akka.Hosting;
using AndroidActors.Actors.App;
using AndroidActors.Hosting.AkkaHosting;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Tests.Support;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Shopping;

namespace AndroidActors.Tests.Apps;

public sealed class HostingTests
{
    [Fact]
    public async Task A_device_runs_by_itself()
    {
        await using var device = await new DeviceBuilder()
            .UseVirtualClock()
            .Install(AppPackage.FromAssembly(typeof(ListScreen).Assembly))
            .StartAsync();

        var shell = new DeviceShell(device);
        var result = await shell.RunAsync("tap com.example.shopping; input text milk; app screen");

        Assert.Equal("1 milk\n", result.Output);
    }

    [Fact]
    public async Task A_device_starts_and_stops_with_a_generic_host()
    {
        var (log, builder) = (new Lines(), Host.CreateEmptyApplicationBuilder(null));
        builder.Logging.AddProvider(log);
        builder.Configuration["Android:Properties:ro.product.model"] = "Hosted";
        builder.Services.AddSingleton<Tally>().AddScoped<Visit>();

        builder.Services.AddAkka("shop", (akka, services) => akka.WithAndroidDevice(services, device => device
            .Install(AppPackage.FromTypes("com.example.greeter", typeof(Greeter)))));
        using var host = builder.Build();
        await host.StartAsync();

        var device = await host.Services.GetRequiredService<ActorSystem>().GetAndroidDeviceAsync();

        var result = await new DeviceShell(device).RunAsync(
            "getprop ro.product.model; am start -W -n com.example.greeter/.Greeter > /dev/null; app screen");
        Assert.Equal("Hosted\nvisit 1, instance 1\n", result.Output);
        Assert.Contains(log.All, line => line.StartsWith("Information Android.ActivityManager", StringComparison.Ordinal));
        Assert.Equal(("shop", Akka.Event.LogLevel.InfoLevel),
            (device.Host.System.Name, Akka.Event.Logging.LogLevelFor(device.Host.System.Settings.LogLevel)));
        await host.StopAsync();
        await device.Host.System.WhenTerminated.WaitAsync(Cli.Patience);
        await host.Services.GetRequiredService<Tally>().Ended.Task.WaitAsync(Cli.Patience);
    }

    [Fact]
    public async Task A_hosted_device_keeps_its_data_and_frees_its_folder()
    {
        using var scratch = new Scratch();
        foreach (var expected in (string[])["1 tea\n", "2 tea\n"])
        {
            var builder = Host.CreateEmptyApplicationBuilder(null);
            builder.Services.AddAkka("shop", (akka, services) => akka.WithAndroidDevice(services, device => device
                .UseVirtualClock().UseDataDirectory(scratch.Folder).Install(AppPackage.FromAssembly(typeof(Till).Assembly))));
            using var host = builder.Build();
            await host.StartAsync();
            var shell = new DeviceShell(await host.Services.GetRequiredService<ActorSystem>().GetAndroidDeviceAsync());
            Assert.Equal(expected, (await shell.RunAsync("tap com.example.shopping; input text tea; app screen")).Output);
            await host.StopAsync();
        }
    }

    [Fact]
    public async Task A_device_does_not_keep_its_data_in_the_hosts_own_journal()
    {
        using var scratch = new Scratch();
        var guest = new DeviceBuilder().UseDataDirectory(scratch.Folder).PrepareGuest();
        using var kernel = (IDisposable)guest.Kernel;
        using var system = ActorSystem.Create("host", "akka.persistence.journal.plugin = akka.persistence.journal.inmem");

        var refusal = await Assert.ThrowsAsync<DeviceException>(() => guest.StartAsync(system));

        Assert.StartsWith("The host sets akka.persistence.journal.plugin", refusal.Message);
    }

    [Fact]
    public async Task A_scoped_service_lives_as_long_as_its_process()
    {
        await using var services = new ServiceCollection().AddSingleton<Tally>().AddScoped<Visit>().BuildServiceProvider();
        await using var device = await TestDevice.StartAsync(
            builder => builder.UseServices(services), AppPackage.FromTypes("a.b", typeof(Greeter)));

        Assert.Equal("visit 1, instance 2", await device.ShAsync("tap a.b; app recreate; app screen"));
        Assert.Equal("visit 2, instance 1", await device.ShAsync("am force-stop a.b; tap a.b; app screen"));
        await services.GetRequiredService<Tally>().Ended.Task.WaitAsync(Cli.Patience);
    }

    [Fact]
    public async Task A_missing_service_crashes_the_app_and_is_named()
    {
        await using var device = await TestDevice.StartAsync(AppPackage.FromTypes("a.b", typeof(Greeter)));

        await device.TryAsync("tap a.b");

        Assert.Contains($"needs a {typeof(Visit)}, and the device has no services", await device.ShAsync("logcat -d -b crash"));
    }

    [Fact]
    public async Task The_device_log_and_Akkas_reach_the_loggers()
    {
        var log = new Lines();
        using var loggers = LoggerFactory.Create(logging => logging.AddProvider(log));
        await using var device = await TestDevice.StartAsync(builder => builder.UseLogging(loggers));

        await device.ShAsync("log -p w -t Mine '{braces}'");
        device.Device.Host.System.Log.Log(Akka.Event.LogLevel.WarningLevel, null, "from Akka");

        Assert.Contains("Warning Android.Mine (99) {braces}", log.All);
        Assert.DoesNotContain(log.All, line => line.Contains("Android.Events."));
        Assert.StartsWith("Warning Akka ", await log.FromAkka.Task.WaitAsync(Cli.Patience));
    }

    [Fact]
    public void A_configuration_section_overrides_settings_and_its_values_stay_text()
    {
        var config = Configure(
            ("Processes:MaxCached", "3"), ("webview:providers:0", "a.b"),
            ("Properties:ro.x", "\"} ${y} é\\")).GetConfig("android");

        Assert.Equal((3, 16), (config.GetInt("processes.max-cached"), config.GetInt("processes.max-empty")));
        Assert.Equal(["a.b"], config.GetStringList("webview.providers"));
        Assert.Equal("\"} ${y} é\\", config.GetValue("properties").GetObject().Items["ro.x"].GetString());
        Assert.Contains("no setting android.processes.Most",
            Assert.Throws<DeviceException>(() => Configure(("Processes:Most", "1"))).Message);
        Assert.Contains("takes a whole number",
            Assert.Throws<DeviceException>(() => Configure(("Processes:MaxCached", "x"))).Message);

        static Akka.Configuration.Config Configure(params (string Key, string? Value)[] settings) => new DeviceBuilder()
            .Configure(new ConfigurationBuilder().AddInMemoryCollection(settings.ToDictionary()).Build()).Config;
    }

    [Fact]
    public async Task Launches_kills_ANRs_and_queues_are_measured_for_each_device()
    {
        var app = TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>""");
        await using var phone = await TestDevice.StartAsync(builder => builder.UseName("phone"), app);
        await using var other = await TestDevice.StartAsync(app);
        var (device, seen) = (phone.Device, new ConcurrentQueue<string>());
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, self) =>
        {
            if (instrument.Meter == device.Meter)
                self.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<double>(See);
        listener.SetMeasurementEventCallback<long>(See);
        listener.SetMeasurementEventCallback<int>(See);
        listener.Start();

        await other.ShAsync("tap a.b; am force-stop a.b");
        await phone.ShAsync("app set a.b/.Main delay 2s; tap a.b; sleep 3; app block 20s; input text a; sleep 6");
        listener.RecordObservableInstruments();
        await phone.ShAsync("am force-stop a.b");

        Assert.Equal(
            [
                "android.activity.launch.duration 2 phone a.b cold", "android.process.anrs 1 phone a.b",
                "android.queue.depth 1 phone a.b main", "android.process.kills 1 phone a.b stop",
            ],
            seen.Where(line => line.Contains(" a.b")));
        Assert.Contains("android.queue.depth 0 phone system_server activity", seen);

        void See<T>(Instrument instrument, T value, ReadOnlySpan<KeyValuePair<string, object?>> tags, object? state) =>
            seen.Enqueue($"{instrument.Name} {value} {string.Join(' ', tags.ToArray().Select(tag => tag.Value))}");
    }

    [Theory]
    [InlineData(typeof(Messages.Content.Intent))]
    [InlineData(typeof(Activity))]
    [InlineData(typeof(DeviceBuilder))]
    [InlineData(typeof(DeviceShell))]
    [InlineData(typeof(AndroidHostingExtensions))]
    public void A_library_calls_nothing_that_reaches_the_console_or_a_setting_of_the_process(Type inLibrary)
    {
        string[] forbidden =
        [
            "Console.", "ThreadPool.Set", "Environment.Set", "Environment.set_", "Environment.Exit", "Directory.SetCurrent",
            "AppContext.Set", "AppDomain.Set", "AppDomain.add_", "CultureInfo.set_", "GCSettings.set_", "TaskScheduler.add_",
            "Encoding.RegisterProvider", "PosixSignalRegistration.", "AssemblyLoadContext.", "Assembly.Load",
        ];
        using var image = new PEReader(File.OpenRead(inLibrary.Assembly.Location));
        var metadata = image.GetMetadataReader();

        var calls = metadata.MemberReferences.Select(metadata.GetMemberReference)
            .Where(member => member.Parent.Kind == HandleKind.TypeReference)
            .Select(member => metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)member.Parent).Name)
                + "." + metadata.GetString(member.Name)).ToList();

        Assert.Contains("Object..ctor", calls);
        Assert.DoesNotContain(calls, call => forbidden.Any(start => call.StartsWith(start, StringComparison.Ordinal)));
    }

    [Activity(MainLauncher = true)]
    private sealed class Greeter(Visit visit) : Activity
    {
        private readonly int _instance = ++visit.Instances;

        protected internal override Task<string> OnDrawAsync() => Task.FromResult($"visit {visit.Number}, instance {_instance}");
    }

    private sealed class Tally
    {
        public int Visits { get; set; }

        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private sealed class Visit(Tally tally) : IDisposable
    {
        public int Number { get; } = ++tally.Visits;

        public int Instances { get; set; }

        public void Dispose() => tally.Ended.TrySetResult();
    }

    private sealed class Lines : ILoggerProvider
    {
        public ConcurrentQueue<string> All { get; } = [];

        public TaskCompletionSource<string> FromAkka { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName);

        public void Dispose()
        {
        }

        private sealed class Logger(Lines lines, string category) : ILogger
        {
            public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

            public bool IsEnabled(LogLevel logLevel) => true;

            public void Log<TState>(
                LogLevel logLevel, EventId eventId, TState state, Exception? exception,
                Func<TState, Exception?, string> formatter)
            {
                var line = $"{logLevel} {category} {formatter(state, exception)}";
                lines.All.Enqueue(line);
                if (line.EndsWith("from Akka", StringComparison.Ordinal))
                    lines.FromAkka.TrySetResult(line);
            }
        }
    }
}
