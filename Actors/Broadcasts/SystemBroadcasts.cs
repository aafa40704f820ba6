using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The broadcasts that the system itself sends, with Android 10's flags and extras.</summary>
internal static class SystemBroadcasts
{
    public const string PackageAdded = Action + "PACKAGE_ADDED";
    public const string PackageRestarted = Action + "PACKAGE_RESTARTED";
    public const string PackageDataCleared = Action + "PACKAGE_DATA_CLEARED";

    private const string Action = "android.intent.action.";
    private const string Extra = "android.intent.extra.";
    private const IntentFlags VisibleToInstantApps = (IntentFlags)0x200000;

    public static BroadcastRequest LockedBootCompleted(int user) =>
        Boot("LOCKED_BOOT_COMPLETED", user, 0) with { DirectBootAwareOnly = true };

    public static BroadcastRequest BootCompleted(int user) => Boot("BOOT_COMPLETED", user, IntentFlags.ReceiverOffload);

    public static IEnumerable<Intent> Of(ConfigurationChanged changed)
    {
        const IntentFlags Flags = IntentFlags.ReceiverForeground | VisibleToInstantApps;
        yield return new(Action + "CONFIGURATION_CHANGED")
        {
            Flags = Flags | IntentFlags.ReceiverRegisteredOnly | IntentFlags.ReceiverReplacePending,
        };
        if (changed.Before.Locale != changed.After.Locale)
            yield return new(Action + "LOCALE_CHANGED") { Flags = Flags | IntentFlags.ReceiverIncludeBackground };
    }

    public static Intent[] Of(PackagesChanged changed) => (changed.Before, changed.After) switch
    {
        (null, null) => [],
        (null, { } added) => [About(added, PackageAdded)],
        ({ } removed, null) => [.. Removal(removed, changed.Index)],
        (_, { } replaced) when changed.IsReplacement =>
        [
            About(replaced, Action + "PACKAGE_REMOVED").WithExtra(Extra + "REPLACING", true)
                .WithExtra(Extra + "DATA_REMOVED", false),
            About(replaced, PackageAdded).WithExtra(Extra + "REPLACING", true),
            About(replaced, Action + "PACKAGE_REPLACED").WithExtra(Extra + "REPLACING", true),
            new(Action + "MY_PACKAGE_REPLACED") { Package = replaced.Name, Flags = IntentFlags.ReceiverRegisteredOnlyBeforeBoot },
        ],
        ({ Stopped: false }, { Stopped: true } stopped) => [About(stopped, PackageRestarted) with { Flags = 0 }],
        ({ } before, { } after) => Toggled(before, after) is [_, ..] names
            ? [About(after, Action + "PACKAGE_CHANGED").WithExtra(Extra + "changed_component_name_list", names)]
            : [],
    };

    /// <summary>A broadcast whose data names the package.</summary>
    public static Intent About(InstalledPackage package, string action) =>
        new Intent(action, AndroidUri.Parse($"package:{package.Name}")) { Flags = IntentFlags.ReceiverRegisteredOnlyBeforeBoot }
            .WithExtra(Extra + "UID", package.Uid).WithExtra(Extra + "user_handle", Uids.User(package.Uid));

    private static IEnumerable<Intent> Removal(InstalledPackage package, PackageIndex rest)
    {
        var removed = About(package, Action + "PACKAGE_REMOVED").WithExtra(Extra + "DATA_REMOVED", true);
        yield return removed;
        var everywhere = removed.WithFlags(IntentFlags.ReceiverIncludeBackground);
        yield return everywhere with { Action = Action + "PACKAGE_FULLY_REMOVED" };
        if (rest.ForUid(package.Uid).IsEmpty)
            yield return everywhere with { Action = Action + "UID_REMOVED", Data = null };
    }

    /// <summary>The classes whose enabled state was set; the package's own name stands for all of it.</summary>
    private static string[] Toggled(InstalledPackage before, InstalledPackage after) => before.EnabledState != after.EnabledState
        ? [after.Name]
        : [.. after.ComponentStates.Except(before.ComponentStates).Select(entry => entry.Key)];

    private static BroadcastRequest Boot(string name, int user, IntentFlags flags) =>
        new(new Intent(Action + name) { Flags = IntentFlags.ReceiverNoAbort | IntentFlags.ReceiverIncludeBackground | flags }
            .WithExtra(Extra + "user_handle", user))
        {
            Ordered = true,
            User = user,
            Permission = "android.permission.RECEIVE_BOOT_COMPLETED",
        };
}
