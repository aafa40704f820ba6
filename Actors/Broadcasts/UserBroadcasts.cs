using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The broadcasts of a user's life, with Android 10's flags and permissions.</summary>
internal static class UserBroadcasts
{
    private const string Action = "android.intent.action.";
    private const string Permission = "android.permission.";
    private const IntentFlags Live = IntentFlags.ReceiverRegisteredOnly | IntentFlags.ReceiverForeground;

    public static Intent PreBootCompleted { get; } =
        new(Action + "PRE_BOOT_COMPLETED") { Flags = IntentFlags.ReceiverBootUpgrade };

    public static BroadcastRequest Added(int user) => ForManagers(Of("USER_ADDED", user, 0));

    public static BroadcastRequest Removed(int user) => ForManagers(Of("USER_REMOVED", user, 0)) with { Ordered = true };

    public static BroadcastRequest Started(int user) => Of("USER_STARTED", user, Live);

    public static BroadcastRequest Starting(int user) =>
        AcrossUsers(Of("USER_STARTING", user, IntentFlags.ReceiverRegisteredOnly));

    public static BroadcastRequest Background(int user) => Of("USER_BACKGROUND", user, Live);

    public static BroadcastRequest Foreground(int user) => Of("USER_FOREGROUND", user, Live);

    public static BroadcastRequest Switched(int user) => ForManagers(Of("USER_SWITCHED", user, Live));

    public static BroadcastRequest Unlocked(int user) => Of("USER_UNLOCKED", user, Live);

    public static BroadcastRequest Initialize(int user) => Ordered(
        new(Action + "USER_INITIALIZE") { Flags = IntentFlags.ReceiverForeground | IntentFlags.ReceiverIncludeBackground }, user);

    public static BroadcastRequest Stopping(int user) =>
        AcrossUsers(Of("USER_STOPPING", user, IntentFlags.ReceiverRegisteredOnly));

    public static BroadcastRequest Shutdown(int user) => Ordered(new(Action + "ACTION_SHUTDOWN"), user);

    public static BroadcastRequest Stopped(int user) => Of("USER_STOPPED", user, Live) with { User = UserIds.All };

    public static BroadcastRequest Ordered(Intent intent, int user) => new(intent) { Ordered = true, User = user };

    private static BroadcastRequest ForManagers(BroadcastRequest request) =>
        request with { User = UserIds.All, Permission = Permission + "MANAGE_USERS" };

    private static BroadcastRequest AcrossUsers(BroadcastRequest request) =>
        request with { User = UserIds.All, Ordered = true, Permission = Permission + "INTERACT_ACROSS_USERS" };

    private static BroadcastRequest Of(string name, int user, IntentFlags flags) =>
        new(new Intent(Action + name) { Flags = flags }.WithExtra("android.intent.extra.user_handle", user)) { User = user };
}
