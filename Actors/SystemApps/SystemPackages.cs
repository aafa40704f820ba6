using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;

namespace AndroidActors.Actors.SystemApps;

/// <summary>The packages of the system image. They are built in code, so that a boot parses no manifest.</summary>
internal static class SystemPackages
{
    public const string Android = "android";
    public const string Home = "com.android.launcher";
    private const int Sdk = 29;
    private const ConfigChanges EveryChange = (ConfigChanges)(-1);

    /// <summary>The chooser. It gives up its task's identity, so that the task becomes the chosen activity's.</summary>
    public static ActivityInfo Resolver { get; } = new(new ComponentName(Android, "com.android.internal.app.ResolverActivity"))
    {
        ProcessName = "system:ui",
        Exported = true,
        TaskAffinity = null,
        DocumentLaunchMode = DocumentLaunchMode.Never,
        ExcludeFromRecents = true,
        RelinquishTaskIdentity = true,
        Translucent = true,
        ConfigChanges = EveryChange,
    };

    public static ActivityInfo Launcher { get; } = new(ComponentName.Relative(Home, ".Launcher"))
    {
        Exported = true,
        LaunchMode = LaunchMode.SingleTask,
        ClearTaskOnLaunch = true,
        StateNotNeeded = true,
        ConfigChanges = EveryChange,
        Filters =
            [new IntentFilter { Actions = [Intent.ActionMain], Categories = [Intent.CategoryHome, Intent.CategoryDefault] }],
    };

    public static ActivityInfo SecondaryLauncher { get; } = Launcher with
    {
        Name = ComponentName.Relative(Home, ".SecondaryDisplayLauncher"),
        LaunchMode = LaunchMode.SingleTop,
        Filters =
        [
            new() { Actions = [Intent.ActionMain], Categories = [SystemApps.Launcher.SecondaryHome, Intent.CategoryDefault] },
        ],
    };

    public static ProviderInfo Settings { get; } =
        new(ComponentName.Relative("com.android.providers.settings", ".SettingsProvider"))
        {
            ProcessName = ProcessKey.System.Name,
            Authorities = [SettingKey.Authority],
            Exported = true,
            DirectBootAware = true,
            InitOrder = 100,
        };

    public static ServiceInfo SystemUi { get; } = new(ComponentName.Relative("com.android.systemui", ".SystemUIService"))
    {
        DirectBootAware = true,
    };

    public static ImmutableArray<InstalledPackage> All { get; } =
    [
        Package(Uids.System, new PackageInfo(Android)
        {
            Label = "Android System",
            SharedUserId = "android.uid.system",
            ProcessName = ProcessKey.System.Name,
            Permissions = PlatformPermissions.All,
            ProtectedBroadcasts = PlatformBroadcasts.Protected,
            Activities = [Resolver],
            Code = CodeOf((Resolver, typeof(ResolverActivity))),
        }),
        Package(Uids.System, new PackageInfo(Settings.Name.Package)
        {
            Label = "Settings Storage",
            SharedUserId = "android.uid.system",
            ProcessName = ProcessKey.System.Name,
            Providers = [Settings],
            Code = CodeOf((Settings, typeof(SettingsProvider))),
        }),
        Package(Uids.FirstApp, new PackageInfo(Home)
        {
            Label = "Launcher",
            Activities = [Launcher, SecondaryLauncher],
            Code = CodeOf((Launcher, typeof(Launcher)), (SecondaryLauncher, typeof(Launcher))),
        }),
        // From the top of the range, so that it takes no uid that a stored app has.
        Package(Uids.LastApp, new PackageInfo(SystemUi.Name.Package)
        {
            Label = "System UI",
            Persistent = true,
            DirectBootAware = true,
            Services = [SystemUi],
            Code = CodeOf((SystemUi, typeof(SystemUiService))),
        }),
    ];

    /// <summary>Built once: it is immutable, and the same for every device.</summary>
    public static PackageIndex Index { get; } = All.Aggregate(PackageIndex.Empty, (index, package) => index.With(package));

    private static InstalledPackage Package(int uid, PackageInfo info) =>
        new(info with { VersionCode = Sdk, VersionName = "10", MinSdk = Sdk, TargetSdk = Sdk, Signer = "platform" }, uid)
        {
            IsSystem = true,
        };

    private static ImmutableDictionary<string, string> CodeOf(params (ComponentInfo Component, Type Type)[] classes) =>
        classes.ToImmutableDictionary(entry => entry.Component.Name.ClassName, entry => entry.Type.AssemblyQualifiedName!);
}
