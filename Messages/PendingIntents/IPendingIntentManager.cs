using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.PendingIntents;

/// <summary>The activity manager's pending intents, as apps, the shell and other system services call them.</summary>
[BinderInterface("android.app.IActivityManager.PendingIntents", "activity/intents")]
internal interface IPendingIntentManager
{
    /// <summary>Null only with <see cref="PendingIntentFlags.NoCreate"/>.</summary>
    Task<PendingIntent?> GetIntentSenderAsync(PendingIntentRequest request, string package);

    /// <summary>False if it has been cancelled, or is for an activity that does not exist.</summary>
    /// <param name="id">Which one.</param>
    /// <param name="fillIn">Supplies what its intent leaves open.</param>
    /// <param name="byUser">For the system and the shell: it follows from a tap, so an activity may come to the front.</param>
    Task<bool> SendAsync(int id, Intent? fillIn, bool byUser);

    /// <exception cref="System.Security.SecurityException">The caller did not create it.</exception>
    Task CancelAsync(int id);
}

internal enum PendingIntentKind { Activity, Broadcast, Service, ForegroundService }

internal sealed record PendingIntentRequest(PendingIntentKind Kind, int RequestCode, Intent Intent, PendingIntentFlags Flags)
    : IParcelable
{
    /// <summary>The type of the intent's content, as its provider gave it at the time.</summary>
    public string? ResolvedType { get; init; }

    int IParcelable.ParcelSize => 16 + ParcelValue.SizeOf(Intent);
}

/// <summary>What the shell's <c>app pending-intent</c> has an activity do: get one, and then perhaps cancel it.</summary>
internal sealed record PendingIntentCommand(PendingIntentRequest Request, bool ThenCancel) : AppCommand;
