using AndroidActors.Actors.Activities;
using AndroidActors.Actors.Broadcasts;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.PendingIntents;
using AndroidActors.Actors.Processes;
using AndroidActors.Actors.Processes.Dumps;
using AndroidActors.Actors.Processes.Memory;
using AndroidActors.Actors.Providers;
using AndroidActors.Actors.Services;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Actors.SystemServices.Alarms;
using AndroidActors.Actors.SystemServices.AppOps;
using AndroidActors.Actors.SystemServices.Batteries;
using AndroidActors.Actors.SystemServices.Firewall;
using AndroidActors.Actors.SystemServices.Locations;
using AndroidActors.Actors.SystemServices.Settings;
using AndroidActors.Actors.SystemServices.Usage;
using AndroidActors.Actors.SystemServices.Users;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Boot;

/// <summary>The services of system_server, in the order in which they start.</summary>
internal static class ServiceTable
{
    public const string ActivityTask = "activity_task";
    public const string Activity = "activity";
    public const string Services = "services";
    public const string Broadcasts = "broadcasts";
    public const string Connectivity = "connectivity";
    public const string Content = "content";
    public const string Installer = "installer";
    public const string Package = "package";
    public const string PendingIntents = "intents";
    public const string Power = "power";
    public const string ProcessStats = "procstats";
    public const string Providers = "providers";
    public const string Settings = "settings";
    public const string UriGrants = "uri_grants";

    public static ImmutableArray<ServiceRow> Standard { get; } =
    [
        Row(Watchdog.Name, BootStage.Bootstrap, s => new Watchdog(s)),
        Row(Installer, BootStage.Bootstrap, s => new Installer(s), typeof(PackagesChanged)),
        Row(ActivityTask, BootStage.Bootstrap, s => new ActivityTaskManagerService(s),
            typeof(PackagesChanged), typeof(IProcessEvent), typeof(DisplaysChanged), typeof(FirewallRules)),
        Row(Activity, BootStage.Bootstrap, s => new ActivityManagerService(s), typeof(PackagesChanged), typeof(TaskRemoved)),
        Row(Services, BootStage.Bootstrap, s => new ActiveServices(s), typeof(FirewallRules),
            typeof(PackagesChanged), typeof(IProcessEvent), typeof(UidStateChanged), typeof(TaskRemoved),
            typeof(AppOpsChanged), typeof(PowerWhitelistChanged), typeof(TempWhitelisted)),
        Row(Broadcasts, BootStage.Bootstrap, s => new BroadcastService(s),
            typeof(PackagesChanged), typeof(IProcessEvent), typeof(ConfigurationChanged), typeof(PackageDataCleared),
            typeof(AppOpsChanged), typeof(UserRemoved), typeof(FirewallRules)),
        BatteryStatsService.Row,
        AppOpsService.Row,
        Row(Power, BootStage.Bootstrap, s => new PowerManagerService(s), typeof(PackagesChanged), typeof(IProcessEvent)),
        HardwareTable.Row("lights"),
        Row("display", BootStage.Bootstrap, s => new DisplayManagerService(s), typeof(SettingsChanged)),
        Row(Package, BootStage.BootstrapWithDisplay, s => new PackageManagerService(s)),
        Row("user", BootStage.BootstrapWithDisplay, s => new UserManagerService(s), typeof(PackagesChanged)),
        Row("ifw", BootStage.BootstrapWithDisplay, s => new IntentFirewallService(s)),
        Row(ProcessStats, BootStage.SystemProcess, s => new ProcessStatsService(s),
            typeof(PackagesChanged), typeof(ProcessStateChanged)),
        Row("meminfo", BootStage.SystemProcess, s => new MemInfoService(s)),
        ProcessReportService.Row("gfxinfo"),
        ProcessReportService.Row("dbinfo"),
        ProcessReportService.Row("cpuinfo"),
        ProcessReportService.Row("permission", "android.os.IPermissionController"),
        ProcessReportService.Row("processinfo", "android.os.IProcessInfoService"),
        HardwareTable.Row("sensorservice"),
        BatteryService.Row,
        Row(PendingIntents, BootStage.Core, s => new PendingIntentService(s), typeof(PackagesChanged), typeof(IProcessEvent)),
        Row("usagestats", BootStage.Core, s => new UsageStatsService(s), typeof(PackagesChanged), typeof(ActivityUsed),
            typeof(UserRemoved), typeof(AppOpsChanged), typeof(PowerWhitelistChanged)),
        Row("webviewupdate", BootStage.Core, s => new WebViewUpdateService(s), typeof(PackagesChanged), typeof(SettingsChanged))
            with { Ready = ReadyStep.WebViewFactoryPreparation },
        Row(Providers, BootStage.Core, s => new ProviderService(s), typeof(PackagesChanged), typeof(IProcessEvent)),
        Row(UriGrants, BootStage.Core, s => new UriGrantsService(s),
            typeof(PackagesChanged), typeof(IProcessEvent), typeof(PackageDataCleared))
            with { Ready = ReadyStep.ReadGrantedUriPermissions },
        Row(Content, BootStage.Core, s => new ContentService(s), typeof(PackagesChanged), typeof(IProcessEvent)),
        Row(Settings, BootStage.Core, s => new SettingsService(s),
            typeof(PackagesChanged), typeof(UserRemoved), typeof(UserSwitched))
            with { Ready = ReadyStep.RetrieveSettings },
        HardwareTable.Row("telephony.registry"),
        Row("dropbox", BootStage.Other, s => new DropBoxManagerService(s), typeof(DropBoxEntry)),
        AlarmManagerService.Row,
        Row("window", BootStage.Other, s => new WindowManagerService(s), typeof(FocusChanged), typeof(DisplaysChanged))
            with { Ready = ReadyStep.WindowManagerService },
        Row("input", BootStage.Other, s => new InputManagerService(s), typeof(FocusChanged))
            with { Running = RunningStep.InputManagerService },
        HardwareTable.Row("vrmanager"),
        HardwareTable.Row("bluetooth_manager"),
        DeviceIdleController.Row,
        HardwareTable.Row("network_management"),
        HardwareTable.Row("ipsec"),
        HardwareTable.Row("netstats"),
        HardwareTable.Row("netpolicy"),
        Row(Connectivity, BootStage.Other, s => new ConnectivityService(s), typeof(PackagesChanged), typeof(SettingsChanged))
            with { Ready = ReadyStep.ConnectivityService, InFactoryTest = false },
        NotificationManagerService.Row,
        Row("devicestoragemonitor", BootStage.Other, s => new DeviceStorageMonitorService(s), typeof(SettingsChanged))
            with { InFactoryTest = false },
        Row("location", BootStage.Other, s => new LocationManagerService(s),
            typeof(PackagesChanged), typeof(SettingsChanged), typeof(AppOpsChanged))
            with { Running = RunningStep.LocationService, InFactoryTest = false },
        HardwareTable.Row("country_detector"),
        Row("audio", BootStage.Other, s => new AudioService(s), typeof(PackagesChanged)) with { InFactoryTest = false },
        HardwareTable.Row("usb"),
        HardwareTable.Row("network_time_update_service"),
        HardwareTable.Row("media_router"),
        HardwareTable.Row("media.camera.proxy"),
        HardwareTable.Row("imms"),
    ];

    public static ServiceRow Row<T>(
        string name, BootStage stage, Func<SystemContext, T> create, params ImmutableArray<Type> hears)
        where T : SystemService => new(name, stage, system => Spawn.SystemActor(() => create(system)), hears)
        {
            UsesPhases = typeof(T).GetMethod(nameof(SystemService.OnBootPhaseAsync))!.DeclaringType != typeof(SystemService),
        };
}
