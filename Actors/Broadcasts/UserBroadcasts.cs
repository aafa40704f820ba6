using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Broadcasts;

/// <summary>The broadcasts of a user's start, with Android 10's flags and permissions.</summary>
internal static class UserBroadcasts
{
    private const string Action = "android.intent.action.";
    private const string Permission = "android.permission.";

    public static Intent PreBootCompleted { get; } =
        new(Action + "PRE_BOOT_COMPLETED") { Flags = IntentFlags.ReceiverBootUpgrade };

    public static BroadcastRequest Started(int user) => Of("USER_STARTED", user, IntentFlags.ReceiverForeground);

    public static BroadcastRequest Starting(int user) =>
        Of("USER_STARTING", user, 0) with { Ordered = true, Permission = Permission + "INTERACT_ACROSS_USERS" };

    public static BroadcastRequest Foreground(int user) => Of("USER_FOREGROUND", user, IntentFlags.ReceiverForeground);

    public static BroadcastRequest Switched(int user) =>
        Of("USER_SWITCHED", user, IntentFlags.ReceiverForeground) with { Permission = Permission + "MANAGE_USERS" };

    public static BroadcastRequest Unlocked(int user) => Of("USER_UNLOCKED", user, IntentFlags.ReceiverForeground);

    private static BroadcastRequest Of(string name, int user, IntentFlags flags) =>
        new(new Intent(Action + name) { Flags = IntentFlags.ReceiverRegisteredOnly | flags }
            .WithExtra("android.intent.extra.user_handle", user));
}
