using Akka.Actor;

namespace AndroidActors.Actors.Boot;

/// <summary>
/// When a service starts. The package manager needs the default display, so the bootstrap services are two groups.
/// </summary>
internal enum BootStage { Bootstrap, BootstrapWithDisplay, SystemProcess, Core, Other }

/// <summary>
/// Android's calls of systemReady, in order. Up to DisplayManagerService they follow phase 500; the last five, SystemUI.
/// </summary>
internal enum ReadyStep
{
    WindowManagerService,
    PowerManagerService,
    PackageManagerService,
    DisplayManagerService,

    /// <summary>This and the next belong to the activity manager's systemReady.</summary>
    RetrieveSettings,
    ReadGrantedUriPermissions,

    /// <summary>Runs beside the later ones, and is awaited before phase 600.</summary>
    WebViewFactoryPreparation,
    NetworkManagementService,
    IpSecService,
    NetworkStatsService,
    ConnectivityService,
    NetworkPolicyService,
}

/// <summary>Android's calls of systemRunning, in order. They follow phase 600.</summary>
internal enum RunningStep
{
    LocationService,
    CountryDetectionService,
    NetworkTimeUpdate,
    InputManagerService,
    TelephonyRegistry,
    MediaRouterService,
    MmsService,
}

/// <summary>A system service: its actor's name, when it starts, and the types of published message that it hears.</summary>
internal sealed record ServiceRow(string Name, BootStage Stage, Func<SystemContext, Props> Props, ImmutableArray<Type> Hears)
{
    /// <summary>
    /// False spares the boot a call for each phase. <see cref="ServiceTable.Row"/> sets it from the service's class.
    /// </summary>
    public bool UsesPhases { get; init; } = true;

    /// <summary>Where its <see cref="SystemService.OnSystemReadyAsync"/> is called, if at all.</summary>
    public ReadyStep? Ready { get; init; }

    /// <summary>Where its <see cref="SystemService.OnSystemRunningAsync"/> is called, if at all.</summary>
    public RunningStep? Running { get; init; }

    /// <summary>
    /// False: a low-level factory test never starts it. Its actor exists all the same, and hears what its row names.
    /// </summary>
    public bool InFactoryTest { get; init; } = true;
}
