using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>A resolution in the layout of Android's dump, with the fields that are modelled.</summary>
internal static class ResolveInfoText
{
    public static string Rank(ResolveInfo match) =>
        $"priority={match.Priority} preferredOrder=0 match=0x{match.Match:x} specificIndex=-1 isDefault={Text(match.IsDefault)}";

    public static IEnumerable<string> Dump(ResolveInfo match, InstalledPackage? package) =>
    [
        Rank(match),
        // To Android a receiver is an ActivityInfo.
        match.Component.Kind == ComponentKind.Service ? "ServiceInfo:" : "ActivityInfo:",
        .. Indent(Fields(match.Component)),
        .. package is null ? [] : Indent(["ApplicationInfo:", .. Indent(Fields(package))]),
    ];

    private static IEnumerable<string?> Fields(ComponentInfo component) =>
    [
        $"name={component.Name.ClassName}",
        $"packageName={component.Name.Package}",
        component.ProcessName == component.Name.Package ? null : $"processName={component.ProcessName}",
        $"enabled={Text(component.Enabled)} exported={Text(component.Exported)}"
            + $" directBootAware={Text(component.DirectBootAware)}",
        component.Permission is null && component is not ServiceInfo ? null : $"permission={component.Permission ?? "null"}",
        .. component is not ActivityInfo activity ? [] : new[]
        {
            $"taskAffinity={activity.TaskAffinity ?? "null"} targetActivity={activity.TargetActivity ?? "null"}",
            $"launchMode={(int)activity.LaunchMode}",
            $"screenOrientation={(int)activity.ScreenOrientation} configChanges=0x{(int)activity.ConfigChanges:x}",
        },
    ];

    private static IEnumerable<string?> Fields(InstalledPackage package) =>
    [
        package.Info.ApplicationClass is { } name ? $"name={name}" : null,
        $"packageName={package.Name}",
        $"processName={package.Info.ProcessName}",
        $"uid={package.Uid}",
        $"sourceDir={package.CodePath}",
        $"enabled={Text(package.IsEnabled)} minSdkVersion={package.Info.MinSdk} targetSdkVersion={package.Info.TargetSdk}"
            + $" versionCode={package.Info.VersionCode}",
    ];

    private static IEnumerable<string> Indent(IEnumerable<string?> lines) => lines.OfType<string>().Select(line => $"  {line}");

    private static string Text(bool value) => value ? "true" : "false";
}
