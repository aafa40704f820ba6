using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Boot;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Boot;

public sealed class BootServiceTests
{
    private static readonly AppPackage App = TestDevice.App(
        $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""",
            before: """<uses-permission android:name="android.permission.INTERNET"/>""");

    public interface ICounter
    {
        Task<string> CountAsync();
    }

    [Fact]
    public async Task Each_hardware_service_says_that_it_has_no_hardware_and_refuses_calls()
    {
        await using var device = await TestDevice.StartAsync(App);
        await device.ShAsync("tap a.b");
        foreach (var name in HardwareTable.All.Select(hardware => hardware.Name))
        {
            Assert.StartsWith($"{name}: no hardware is modelled", await device.ShAsync($"dumpsys {name}"));
            var refusal = await Assert.ThrowsAsync<NotSupportedException>(() => CountAsync(device, name));
            Assert.StartsWith($"{name}: no hardware is modelled", refusal.Message);
        }
        Assert.Contains("Blocked in handler on service usb",
            await device.ShAsync("am hang usb; sleep 61; logcat -d -s Watchdog"));
    }

    [Theory]
    [InlineData("gfxinfo", @"no frames[\s\S]*pid PID \[a\.b\] \*\*\nHas shown an activity: true")]
    [InlineData("dbinfo", @"not modelled[\s\S]*pid PID \[a\.b\]")]
    [InlineData("cpuinfo", @"not modelled.*\n  PID/a\.b")]
    [InlineData("permission", @"PID:a\.b/u0a1\n    android\.permission\.INTERNET")]
    [InlineData("processinfo", @"PID TOP +0  a\.b")]
    public async Task The_dumps_of_setSystemProcess_show_what_is_known_of_a_process(string service, string expected)
    {
        await using var device = await TestDevice.StartAsync(App);
        Assert.Contains("No process found for: a.b", (await device.TryAsync($"dumpsys {service} a.b")).Error);
        var pid = await device.ShAsync("tap a.b; pidof a.b");
        Assert.Matches(expected.Replace("PID", pid) + "[ *]*$", await device.ShAsync($"dumpsys {service} a.b"));
        Assert.Contains("com.android.launcher", await device.ShAsync($"dumpsys {service}"));
    }

    [Fact]
    public async Task WebView_comes_from_the_chosen_package_or_else_the_first_valid_one()
    {
        await using var device = await TestDevice.StartAsync(TestDevice.App("", "com.google.android.webview", targetSdk: 28));
        const string Current = "dumpsys webviewupdate | grep 'Current WebView package'";
        const string Choose = "cmd webviewupdate set-webview-implementation";
        Assert.Matches("package is null[^$]*SDK version too low", await device.ShAsync("dumpsys webviewupdate"));
        await device.Device.InstallAsync(TestDevice.App("", "com.android.webview"));
        Assert.EndsWith("now provided by com.android.webview.\n",
            (await device.TryAsync($"{Choose} com.google.android.webview")).Output);
        await device.Device.InstallAsync(TestDevice.App("", "com.google.android.webview"));
        Assert.Contains("(com.google.android.webview,", await device.ShAsync(Current));
        Assert.Matches(@"^Success\n.*\(com\.android\.webview,",
            await device.ShAsync($"{Choose} com.android.webview; reboot; {Current}"));
        Assert.Contains("(com.google.android.webview,", await device.ShAsync($"pm disable com.android.webview; {Current}"));
    }

    [Fact]
    public async Task A_service_of_ones_own_is_started_called_and_dumped_anew_with_each_runtime()
    {
        await using var device =
            await TestDevice.StartAsync(builder => builder.AddSystemService("counter", () => new Counter()), App);
        await device.ShAsync("tap a.b");
        Assert.Equal("1 for uid 10001", await CountAsync(device, "counter"));
        Assert.Equal("1 after 480 500 520 550 600 1000 x", await device.ShAsync("dumpsys counter x"));
        Assert.StartsWith("0 after", await device.ShAsync("stop; start; dumpsys counter"));
    }

    [Theory]
    [InlineData(0, "Failed to start service counter: onStart threw an exception")]
    [InlineData(500, "onBootPhase threw an exception during phase 500")]
    public async Task A_failure_in_onStart_or_an_early_phase_ends_the_boot_with_the_cause(int at, string cause)
    {
        var failure = await Assert.ThrowsAsync<DeviceException>(() =>
            TestDevice.StartAsync(builder => builder.AddSystemService("counter", () => new Counter(at))));
        Assert.Matches($"{cause}.*a fault", failure.Message);
    }

    [Theory]
    [InlineData(550)]
    [InlineData(600)]
    public async Task A_failure_in_phase_550_or_600_is_a_wtf(int at)
    {
        await using var device =
            await TestDevice.StartAsync(builder => builder.AddSystemService("counter", () => new Counter(at)));
        Assert.Contains($"BOOT FAILURE in phase {at} of counter", await device.ShAsync("logcat -d -b events -s am_wtf"));
        Assert.EndsWith("1000", await device.ShAsync("dumpsys counter"));
    }

    [Theory]
    [InlineData("activity")]
    [InlineData("a/b")]
    [InlineData("")]
    public void A_name_that_is_taken_or_ill_formed_is_refused(string name) =>
        Assert.Throws<ArgumentException>(() => new DeviceBuilder().AddSystemService(name, () => new Counter()));

    private static Task<string> CountAsync(TestDevice device, string service) =>
        device.InAppAsync("a.b", async _ => await (await ServiceManager.GetServiceAsync<ICounter>(service))!.CountAsync());

    private sealed class Counter(int failsAt = -1) : CustomSystemService, ICounter
    {
        private readonly List<int> _phases = [];
        private int _count;

        public Task<string> CountAsync() => Task.FromResult($"{++_count} for uid {Binder.CallingUid}");

        protected internal override Task OnStartAsync() =>
            failsAt == 0 ? throw new FormatException("a fault") : PublishBinderServiceAsync<ICounter>(this);

        protected internal override Task OnBootPhaseAsync(BootPhase phase)
        {
            _phases.Add((int)phase);
            return (int)phase == failsAt ? throw new FormatException("a fault") : Task.CompletedTask;
        }

        protected internal override Task<string> OnDumpAsync(IReadOnlyList<string> arguments) =>
            Task.FromResult($"{_count} after {string.Join(' ', _phases)} {string.Join(' ', arguments)}".TrimEnd());
    }
}
