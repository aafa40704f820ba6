using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Messages.Broadcasts;

/// <summary>The activity manager's broadcasts, as apps and the shell call them. A process numbers its own receivers.</summary>
[BinderInterface("android.app.IActivityManager.Broadcasts", "activity/broadcasts")]
internal interface IBroadcastManager
{
    /// <summary>Completes once it is queued. The last result goes to the caller's receiver <paramref name="resultTo"/>.</summary>
    Task BroadcastIntentAsync(BroadcastRequest request, string package, int? resultTo);

    /// <summary>For the shell: completes when the last receiver has finished.</summary>
    Task<BroadcastResult> BroadcastAndWaitAsync(BroadcastRequest request);

    /// <summary>Returns the first sticky broadcast that matches. With no receiver, that is all it does.</summary>
    Task<Intent?> RegisterReceiverAsync(int? receiver, string package, IntentFilter filter, string? permission);

    Task UnregisterReceiverAsync(int receiver);

    Task RemoveStickyAsync(Intent intent);

    void FinishReceiver(long token, BroadcastResult result, bool abort);
}

/// <summary>How another system service sends a broadcast, in its own name or in an app's.</summary>
[BinderInterface("android.app.ActivityManagerInternal.Broadcasts")]
internal interface IBroadcastManagerInternal
{
    /// <summary>Completes when the last receiver of an ordered broadcast has finished; otherwise once it is queued.</summary>
    /// <exception cref="System.Security.SecurityException">The sender may not send it.</exception>
    /// <exception cref="InvalidOperationException">The sender has too many broadcasts waiting.</exception>
    Task<BroadcastResult> BroadcastAsAsync(BroadcastRequest request, Requester sender);
}

/// <summary>How the system gives a process a broadcast.</summary>
[BinderInterface("android.app.IApplicationThread.Receivers")]
internal interface IReceiverThread
{
    void ScheduleReceiver(ApplicationInfo application, ComponentName receiver, BroadcastDelivery delivery);

    void ScheduleRegisteredReceiver(int receiver, BroadcastDelivery delivery);
}

/// <summary>A broadcast to send.</summary>
/// <param name="Intent">What has happened.</param>
/// <param name="Permission">What a receiver's app must hold.</param>
internal sealed record BroadcastRequest(Intent Intent, string? Permission = null) : IParcelable
{
    public bool Ordered { get; init; }

    public bool Sticky { get; init; }

    /// <summary>Whose receivers get it; -1 is all users'. By default the system's go to all, and an app's to its user.</summary>
    public int? User { get; init; }

    public BroadcastResult Initial { get; init; } = new(0);

    /// <summary>The user is still locked, so other manifest receivers do not match.</summary>
    public bool DirectBootAwareOnly { get; init; }

    int IParcelable.ParcelSize => 16 + ParcelValue.SizeOf(new object?[] { Intent, Permission, Initial });
}

/// <summary>One broadcast for one receiver.</summary>
/// <param name="Intent">The intent.</param>
/// <param name="Result">The result so far.</param>
/// <param name="Token">What to call FinishReceiver with; 0 if the queue does not wait.</param>
internal sealed record BroadcastDelivery(Intent Intent, BroadcastResult Result, long Token = 0) : IParcelable
{
    public bool Ordered { get; init; }

    /// <summary>A sticky broadcast from before the receiver was registered.</summary>
    public bool InitialSticky { get; init; }

    /// <summary>The sender's uid, if nothing waits for this delivery. The receiver limits how many of each it queues.</summary>
    public int Origin { get; init; }

    int IParcelable.ParcelSize => 16 + ParcelValue.SizeOf(Intent) + ParcelValue.SizeOf(Result);

    public override string ToString() => Intent.ToString();
}

/// <summary>Published by the activity task manager when the configuration in force has changed.</summary>
internal sealed record ConfigurationChanged(Configuration Before, Configuration After);
