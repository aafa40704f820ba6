using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.TestKit.Kills;
using Xunit;
using Xunit.Abstractions;

namespace AndroidActors.Hosting.TestKit;

/// <summary>
/// The base of a test class. Each test gets a fresh <see cref="Device"/> on the virtual clock, which shares nothing with the
/// devices of other tests.
/// </summary>
public abstract class DeviceTest : Akka.TestKit.Xunit2.TestKit, IAsyncLifetime
{
    private const string Settings = "akka { loglevel = WARNING, log-dead-letters = off }";

    private readonly AppPackage[] _apps;
    private readonly ITestOutputHelper? _output;
    private readonly List<TestDevice> _devices = [];
    private TestDevice? _device;

    /// <summary>A test with these apps installed.</summary>
    protected DeviceTest(params AppPackage[] apps) : base(Settings) => _apps = [.. apps];

    /// <summary>A test that also writes the device's report to its output, which helps when a plain assertion fails.</summary>
    protected DeviceTest(ITestOutputHelper output, params AppPackage[] apps) : base(Settings, output) =>
        (_apps, _output) = ([.. apps], output);

    /// <summary>This test's device. It has booted, and shows the Launcher.</summary>
    protected TestDevice Device => _device ?? throw new InvalidOperationException(
        "The device has not booted yet. Use it in a test, or in an override of InitializeAsync after the base's.");

    /// <summary>Boots the device. xunit calls it before each test.</summary>
    public virtual async Task InitializeAsync() => _device = await StartDeviceAsync();

    /// <summary>Shuts the devices down. xunit calls it after each test.</summary>
    public virtual async Task DisposeAsync()
    {
        if (_output is not null && _device is not null)
            _output.WriteLine(await _device.ReportAsync());
        foreach (var device in _devices)
            await device.ShutDownAsync();
        // Akka's own Dispose would hold a thread while it waits for this.
        await Sys.Terminate();
    }

    /// <summary>Changes how each of this test's devices is built: its settings, further apps, system services.</summary>
    protected virtual void Configure(DeviceBuilder builder)
    {
    }

    /// <summary>Boots a further device like <see cref="Device"/>. It is shut down with the test.</summary>
    protected async Task<TestDevice> StartDeviceAsync()
    {
        var device = await BootAsync();
        lock (_devices)
            _devices.Add(device);
        return device;
    }

    /// <summary>
    /// Plays a scenario on a fresh device, and then once more for each of its steps, with the apps killed in the background and
    /// restored after that step. From there on, the stacks and the screen must be the same as if the apps had not been killed.
    /// </summary>
    /// <param name="scenario">Acts on the device that it is given. Each action is a step.</param>
    /// <param name="outcome">Reads what must be the same at the end. With it, stacks and screens are not compared.</param>
    /// <param name="restoreTime">How long the apps may take to recover, on the device's clock. By default 5 s.</param>
    /// <exception cref="LostStateException">A kill made a difference. It names the first step after which one does.</exception>
    /// <exception cref="ExpectationException">The scenario is not repeatable, or nothing was killed.</exception>
    protected async Task ExpectSurvivesKillAtEveryStepAsync(
        Func<TestDevice, Task> scenario, Func<TestDevice, Task<string>>? outcome = null, TimeSpan? restoreTime = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentOutOfRangeException.ThrowIfLessThan(restoreTime ?? TimeSpan.Zero, TimeSpan.Zero, nameof(restoreTime));
        var stepsBefore = _device?.StepCount;
        await new KillCheck(BootAsync, PlayAsync, outcome, restoreTime ?? TimeSpan.FromSeconds(5)).RunAsync();

        async Task PlayAsync(TestDevice device)
        {
            await scenario(device);
            if (_device?.StepCount != stepsBefore)
                throw new InvalidOperationException("The scenario must act on the device that it is given, not on Device.");
        }
    }

    private async Task<TestDevice> BootAsync()
    {
        var builder = new DeviceBuilder().UseVirtualClock();
        Array.ForEach(_apps, app => builder.Install(app));
        Configure(builder);
        return new TestDevice(await builder.StartAsync(), builder, Sys);
    }
}
