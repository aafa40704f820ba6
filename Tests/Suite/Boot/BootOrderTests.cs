using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Boot;

public sealed class BootOrderTests : FlowTest
{
    private const string PreBoot = """
        <receiver android:name=".Upgrade">
          <intent-filter><action android:name="android.intent.action.PRE_BOOT_COMPLETED"/></intent-filter>
        </receiver>
        """;

    [Fact]
    public async Task The_whole_boot_is_in_Androids_order()
    {
        var probe = CreateTestProbe();
        var tap = TapInto(probe);
        await using var device = await TestDevice.StartAsync(builder => builder
            .InstallSystem(
                TestDevice.App("", "p.aware", application: """android:persistent="true" android:directBootAware="true" """))
            .InstallSystem(TestDevice.App(PreBoot, "p.unaware", application: """android:persistent="true" """))
            .Tap = delivery => tap(delivery.Message is Transaction call && call.Data.Values is [BroadcastRequest request, ..]
                ? delivery with { Message = call with { Method = request.Intent.Action!.Split('.')[^1] } }
                : delivery));

        await ExpectFlowAsync(probe,
        [
            "init > logd: DaemonStarted", "init > servicemanager: DaemonStarted", "init > zygote: RunSystemServer",
            .. Calls("OnStart(", "watchdog installer activity_task activity batterystats appops lights"),
            Phase(BootPhase.WaitForDefaultDisplay),
            .. Calls("OnStart(", "package"),
            .. Calls("SetSystemProcess(", "activity"),
            .. "activity procstats meminfo gfxinfo dbinfo cpuinfo permission processinfo sensorservice usagestats webviewupdate"
                .Split(' ').Select(name => $"{name} > servicemanager: AddService({name})"),
            .. Calls("InstallSystemProviders(", "providers"),
            .. Calls("OnStart(",
                "telephony.registry window input vrmanager bluetooth_manager network_management ipsec netstats netpolicy"),
            .. Calls("OnStart(", "connectivity devicestoragemonitor location country_detector audio"),
            .. Calls("OnStart(", "usb network_time_update_service media_router media.camera.proxy imms"),
            Phase(BootPhase.LockSettingsReady), Phase(BootPhase.SystemServicesReady), .. Calls("OnSystemReady(", "window"),
            Phase(BootPhase.DeviceSpecificServicesReady), .. Calls("SystemReady(", "activity"),
            .. Calls("OnSystemReady(", "settings uri_grants"),
            Phase(BootPhase.ActivityManagerReady), "activity > init: ObserveNativeCrashes",
            .. Calls("OnSystemReady(", "webviewupdate"),
            .. Calls("StartServiceAs(Intent { cmp=com.android.systemui/.SystemUIService }", "services"),
            .. Calls("OnSystemReady(", "network_management ipsec netstats connectivity netpolicy"),
            Phase(BootPhase.ThirdPartyAppsCanStart),
            .. Calls("OnSystemRunning(",
                "location country_detector network_time_update_service input telephony.registry media_router imms"),
            "activity > activity_task: BootHome(", "record:p.aware > zygote: ForkRequest",
            "activity_task > activity: StartProcess",
            Broadcast("USER_STARTED"), Broadcast("USER_STARTING"), "com.android.launcher > activity_task: ActivityIdle(",
            Phase(BootPhase.BootCompleted), "activity > init: Set(sys.boot_completed, 1)", Broadcast("LOCKED_BOOT_COMPLETED"),
            Broadcast("USER_UNLOCKED"), "record:p.unaware > zygote: ForkRequest", Broadcast("PRE_BOOT_COMPLETED"),
            "p.unaware > broadcasts: FinishReceiver(", Broadcast("BOOT_COMPLETED"),
        ]);

        static IEnumerable<string> Calls(string method, string services) =>
            services.Split(' ').Select(name => $"system_server > {name}: {method}");
        static string Phase(BootPhase phase) => $"system_server > broadcasts: OnBootPhase({phase})";
        static string Broadcast(string action) => $"activity > broadcasts: {action}(";
    }

    [Fact]
    public async Task WebView_is_prepared_beside_SystemUI_and_awaited_before_phase_600()
    {
        await using var device = await StartWithAsync(ServiceTable.Row("slow", BootStage.Other, system =>
            new Scripted(system) { Ready = _ => SystemClock.SleepAsync(TimeSpan.FromSeconds(2)) }) with
        {
            Ready = ReadyStep.WebViewFactoryPreparation,
        });
        var timeline = await device.ShAsync("boot");
        Assert.Matches(" 0  StartSystemUI\n", timeline);
        Assert.Matches(" 0  MakeNetworkPolicyServiceReady\n.* 2000  Phase 600", timeline);
    }

    [Fact]
    public async Task A_failure_in_systemReady_or_systemRunning_is_a_wtf_and_the_boot_goes_on()
    {
        var row = ServiceTable.Row("faulty", BootStage.Other, system =>
            new Scripted(system) { Ready = _ => throw new FormatException("a fault") });
        await using var device =
            await StartWithAsync(row with { Ready = ReadyStep.ConnectivityService, Running = RunningStep.LocationService });
        Assert.Equal("1", await device.ShAsync("getprop sys.boot_completed"));
        Assert.Equal(
            ["BOOT FAILURE making faulty ready", "BOOT FAILURE Notifying faulty running"],
                await device.LinesAsync("logcat -d | grep -o 'BOOT FAILURE.*'"));
        Assert.Contains("system_server_wtf", await device.ShAsync("dumpsys dropbox"));
        Assert.Matches("MakeConnectivityServiceReady  FAILED: .*a fault", await device.ShAsync("boot"));
    }

    [Fact]
    public async Task Before_the_system_is_ready_starts_are_held_and_an_upgrade_receiver_is_killed_afterwards()
    {
        var row = ServiceTable.Row("early", BootStage.Other, system =>
            new Scripted(system) { Ready = early => early.StartAppsAsync() }, typeof(PackagesChanged));
        await using var device = await TestDevice.StartAsync(builder =>
        {
            builder.InstallSystem(TestDevice.App(PreBoot, "p.upgrade")).InstallSystem(TestDevice.App("", "p.held"));
            builder.Plan = builder.Plan with
            {
                Services = builder.Plan.Services.Add(row with { Ready = ReadyStep.PowerManagerService }),
            };
        });
        Assert.Matches(
            @"^am_proc_start.*p\.upgrade.*\nam_kill.*p\.upgrade.*system update done.*\n"
            + @".*ams_ready.*\n.*enable_screen.*\nam_proc_start.*p\.held",
            await device.ShAsync(
                @"logcat -d -b events | grep -oE '(am_proc_start|am_kill).*,p\..*|boot_progress_(ams_ready|enable_screen)'"));
    }

    [Fact]
    public async Task Pre_boot_goes_to_system_receivers_once_for_each_fingerprint()
    {
        using var data = new RcFolder();
        async Task<string> BootAsync(string fingerprint, string commands = "true")
        {
            await using var device = await TestDevice.StartAsync(
                builder => builder.UseDataDirectory(data.Path).InstallSystem(TestDevice.App(PreBoot, "p.system"))
                    .Configure($"""android.properties."ro.build.fingerprint" = {fingerprint}"""),
                TestDevice.App(PreBoot, "p.other"));
            return await device.ShAsync($"{commands}; logcat -d -b main -v raw -s StandIn | "
                + "grep PRE_BOOT | grep -o '^p.[a-z]*' || true; getprop persist.kept");
        }
        Assert.Equal("p.system\n1", await BootAsync("one", "setprop persist.kept 1"));
        Assert.Equal("1", await BootAsync("one"));
        Assert.Equal("p.system\n1", await BootAsync("two"));
    }

    [Fact]
    public async Task SystemUI_is_persistent_and_comes_back_with_its_service()
    {
        await using var device = await TestDevice.StartAsync();
        await device.ShAsync("kill $(pidof com.android.systemui); sleep 1");
        Assert.Matches(@"PER +-800  com\.android\.systemui", await device.ShAsync("dumpsys processinfo"));
        Assert.Equal("2", await device.ShAsync("logcat -d -s SystemUIService | grep -c Starting"));
    }

    [Fact]
    public async Task A_fatal_signal_is_a_native_crash()
    {
        await using var device =
            await TestDevice.StartAsync(TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>"""));
        await device.ShAsync("tap a.b; kill -SEGV $(pidof a.b)");
        Assert.Contains("Native crash,Segmentation fault,unknown,0]", await device.ShAsync("logcat -d -b events -s am_crash"));
        Assert.Contains("data_app_native_crash", await device.ShAsync("dumpsys dropbox"));
        Assert.Equal("", await device.StacksAsync());
    }

    private static Task<TestDevice> StartWithAsync(ServiceRow row) =>
        TestDevice.StartAsync(builder => builder.Plan = builder.Plan with { Services = builder.Plan.Services.Add(row) });

    private sealed class Scripted(SystemContext system) : SystemService(system)
    {
        public required Func<Scripted, Task> Ready { get; init; }

        public override Task OnSystemReadyAsync() => Ready(this);

        public override Task OnSystemRunningAsync() => Ready(this);

        public Task<BroadcastResult> StartAppsAsync()
        {
            var held = Packages.Find("p.held")!;
            Services.ActivityManager.Tell(new StartProcess(new(held.Name, held.Uid), held, "service", null), Self);
            var upgrade = new Intent("UPGRADE") { Component = new("p.upgrade", "p.upgrade.Upgrade") }
                .WithFlags(IntentFlags.ReceiverBootUpgrade);
            return ProxyOf<IBroadcastManagerInternal>(Services.Broadcasts)
                .BroadcastAsAsync(new(upgrade) { Ordered = true }, new(Process.AsCaller, null));
        }
    }
}
