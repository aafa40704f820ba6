namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>The apps that a soak uses. All have the same components, which run as stand-ins.</summary>
internal static class SoakApps
{
    private const string Glass = "theme=@android:style/Theme.Translucent";

    public static ImmutableArray<string> Packages { get; } = ["soak.a", "soak.b", "soak.c", "soak.d", "soak.old", "soak.twin"];

    public static ImmutableArray<Component> Activities { get; } =
    [
        new("Main", Filter: Filter("android.intent.action.MAIN", "android.intent.category.LAUNCHER")),
        new("Plain", Filter: Filter("soak.OPEN", "android.intent.category.DEFAULT")),
        new("Top", "launchMode=singleTop"),
        new("Task", "launchMode=singleTask taskAffinity=:t"),
        new("Alone", "launchMode=singleInstance"),
        new("Doc", "documentLaunchMode=intoExisting"),
        new("Once", "noHistory=true"),
        new("Far", "process=:far"),
        new("Glass", Glass),
        new("FarGlass", $"process=:far {Glass}"),
        new("Turns", "configChanges=orientation|screenSize allowTaskReparenting=true"),
        new("Wide", "screenOrientation=landscape stateNotNeeded=true"),
        new("Hidden", "excludeFromRecents=true taskAffinity=:h finishOnTaskLaunch=true"),
    ];

    public static ImmutableArray<Component> Services { get; } =
        [new("Work"), new("FarWork", "process=:far"), new("Sandbox", "isolatedProcess=true")];

    public static ImmutableArray<Component> Receivers { get; } =
    [
        new("Ear", Filter: Filter("soak.PING") + Filter("android.intent.action.MY_PACKAGE_REPLACED")),
        new("FarEar", "process=:far", Filter("soak.PING") + Filter("android.intent.action.BOOT_COMPLETED")),
    ];

    public static ImmutableArray<Component> Providers { get; } =
    [
        new("Store", "authorities=${applicationId}.Store grantUriPermissions=true"),
        new("FarStore", "authorities=${applicationId}.FarStore grantUriPermissions=true process=:store"),
    ];

    /// <summary>Commands that put the manifests on the device.</summary>
    public static IEnumerable<string> Push() =>
        from package in Packages
        from reduced in (bool[])[false, true]
        select $"echo '{Manifest(package, reduced)}' > {PathOf(package, reduced)}";

    /// <summary>A reduced version lacks the components of the further processes, as after an update that dropped them.</summary>
    public static string PathOf(string package, bool reduced = false) =>
        $"/data/local/tmp/{package}{(reduced ? "-less" : "")}.xml";

    private static string Filter(string action, string? category = null) => $"<intent-filter><action android:name=\"{action}\"/>"
        + (category is null ? "" : $"<category android:name=\"{category}\"/>") + "</intent-filter>";

    private static string Manifest(string package, bool reduced)
    {
        // Two packages share a uid and a process, and one is from before the limits on background work.
        var isShared = package is "soak.d" or "soak.twin";
        string[] permissions =
        [
            "FOREGROUND_SERVICE", "BROADCAST_STICKY", "WAKE_LOCK", "RECEIVE_BOOT_COMPLETED", "ACCESS_FINE_LOCATION",
            "ACCESS_NETWORK_STATE",
        ];
        return $"<manifest xmlns:android=\"http://schemas.android.com/apk/res/android\" package=\"{package}\""
            + (isShared ? " android:sharedUserId=\"soak.shared\">" : ">")
            + $"<uses-sdk android:targetSdkVersion=\"{(package == "soak.old" ? 25 : 29)}\"/>"
            + string.Concat(permissions.Select(name => $"<uses-permission android:name=\"android.permission.{name}\"/>"))
            + (isShared ? "<application android:process=\"soak.d\">" : "<application>")
            + Elements("activity", Activities) + Elements("service", Services)
            + Elements("receiver", Receivers) + Elements("provider", Providers) + "</application></manifest>";

        string Elements(string tag, ImmutableArray<Component> components) => string.Concat(
            from component in components
            where !(reduced && component.Name.StartsWith("Far", StringComparison.Ordinal))
            let attributes = $"name=.{component.Name} exported=true {component.Attributes}".Replace("${applicationId}", package)
                .Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => $" android:{pair.Replace("=", "=\"")}\"")
            select $"<{tag}{string.Concat(attributes)}>{component.Filter}</{tag}>");
    }

    internal sealed record Component(string Name, string Attributes = "", string Filter = "");
}
