using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>Why something did not get through.</summary>
/// <param name="Reason">In plain words.</param>
/// <param name="LogLine">In Android's words, where it has any.</param>
internal sealed record Denial(string Reason, string? LogLine = null);

/// <summary>Who may send a broadcast, and what the system adds to its intent.</summary>
internal static class SendRules
{
    private const string StickyPermission = "android.permission.BROADCAST_STICKY";

    /// <summary>root, system, phone, bluetooth, nfc, secure element and network stack.</summary>
    private static readonly ImmutableArray<int> SystemAppIds = [Uids.Root, Uids.System, 1001, 1002, 1027, 1068, 1073];

    /// <summary>The cause of a SecurityException, or null.</summary>
    public static Denial? Refusal(PackageIndex index, BroadcastRequest request, Requester sender)
    {
        var (intent, from) = (request.Intent, $"from pid={sender.Pid}, uid={sender.Uid}");
        var notAllowed = $"Permission Denial: not allowed to send broadcast {intent.Action}";
        if (intent.Action is { } action && !IsSystem(index, sender))
        {
            if (index.IsProtectedBroadcast(action))
                return new($"{action} is a protected broadcast, which only the system may send", $"{notAllowed} {from}");
            if (IsForOwnWidgets(action) && sender.Package is null)
                return new("only an app may send this action, to its own widgets", $"{notAllowed} from unknown caller.");
            if (IsForOwnWidgets(action) && intent.Component is { Package: var other } && other != sender.Package)
                return new(
                    "an app may send this action only to its own widgets", $"{notAllowed} to {other} from {sender.Package}");
        }
        if (!request.Sticky)
            return null;
        var named = new Denial("it names a component", "Sticky broadcasts can't target a specific component");
        return StickyRefusal(index, sender, "broadcastIntent() requesting a sticky broadcast")
            ?? (intent.Component is null ? null : named);
    }

    public static Denial? StickyRefusal(PackageIndex index, Requester sender, string call) =>
        PermissionRules.IsGranted(index, sender.Uid, StickyPermission) ? null : new(
            $"a sticky broadcast needs {StickyPermission}",
            $"Permission Denial: {call} from pid={sender.Pid}, uid={sender.Uid} requires {StickyPermission}");

    /// <summary>Why the broadcast is dropped although the call succeeds, or null.</summary>
    public static Denial? Dropped(BroadcastRequest request) => request switch
    {
        { Intent.Action: "com.android.launcher.action.INSTALL_SHORTCUT" and var action } =>
            new("Android 8 ended this broadcast", $"Broadcast {action} no longer supported. It will not be delivered."),
        { Sticky: true, Permission: { } permission } => new(
            "a sticky broadcast cannot ask for a permission",
            $"Can't broadcast sticky intent {request.Intent} and enforce permissions [{permission}]"),
        _ => null,
    };

    /// <summary>The intent as receivers get it.</summary>
    public static Intent Prepare(
        PackageIndex index, Intent intent, Requester sender, bool systemReady, ICollection<string> allowList)
    {
        intent = intent.WithFlags(IntentFlags.ExcludeStoppedPackages);
        if ((!systemReady && !intent.Has(IntentFlags.ReceiverBootUpgrade))
            || intent.Action is "android.hardware.action.NEW_PICTURE" or "android.hardware.action.NEW_VIDEO")
            intent = intent.WithFlags(IntentFlags.ReceiverRegisteredOnly);
        if (intent.Action is not { } action)
            return intent;
        if (allowList.Contains(action))
            intent = intent.WithFlags(IntentFlags.ReceiverIncludeBackground);
        return IsForOwnWidgets(action) && intent.Component is null && !IsSystem(index, sender)
            ? intent with { Package = sender.Package }
            : intent;
    }

    private static bool IsForOwnWidgets(string action) =>
        action is "android.appwidget.action.APPWIDGET_UPDATE" or "android.appwidget.action.APPWIDGET_CONFIGURE";

    private static bool IsSystem(PackageIndex index, Requester sender) =>
        SystemAppIds.Contains(Uids.AppId(sender.Uid))
        || (sender.Package is { } name && index.Find(name) is { IsSystem: true, Info.Persistent: true });
}
