using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Activities;

/// <summary>The activity task manager, as apps call it. A token names an activity record.</summary>
[BinderInterface("android.app.IActivityTaskManager", "activity_task")]
internal interface IActivityTaskManager
{
    /// <exception cref="System.Security.SecurityException">The caller may not start that activity.</exception>
    Task<StartResult> StartActivityAsync(StartRequest request);

    Task FinishActivityAsync(int token, int resultCode, Intent? resultData);

    Task FinishActivityAffinityAsync(int token);

    Task<bool> MoveTaskToBackAsync(int token);

    /// <summary>Back was pressed and the activity did not handle it. True if the activity is to finish.</summary>
    Task<bool> OnBackPressedAsync(int token);

    /// <summary>The process was alive to receive a launch or resume, so the state saved before it is spent.</summary>
    void ActivityResumed(int token);

    void ActivityIdle(int token);

    void ActivityPaused(int token);

    Task ActivityStoppedAsync(int token, Bundle? savedState);

    void ActivityDestroyed(int token);
}

/// <summary>A start of an activity.</summary>
/// <param name="Intent">What to start.</param>
/// <param name="Source">The token of the activity that starts it, if an activity does.</param>
/// <param name="RequestCode">Below 0 if no result is wanted.</param>
internal sealed record StartRequest(Intent Intent, int? Source = null, int RequestCode = -1) : IParcelable
{
    /// <summary>For the chooser, which runs as the system: start with the rights of whoever started the source.</summary>
    public bool AsCaller { get; init; }

    /// <summary>For the shell: the task to start it in, whatever its affinity.</summary>
    public int? TaskId { get; init; }

    /// <summary>The display to start it on. A task that it reuses moves there.</summary>
    public int? Display { get; init; }

    /// <summary>
    /// The type that the provider of the intent's data gave. It counts for resolution, and the activity does not see it.
    /// </summary>
    public string? ResolvedType { get; init; }

    /// <summary>For the system: the start is a PendingIntent's.</summary>
    public PendingStart? Pending { get; init; }

    int IParcelable.ParcelSize => 16 + ParcelValue.SizeOf(Intent);
}

/// <summary>
/// The creator's rights count. A sender that is visible, or acts on the user's tap, lends its right to come to the front.
/// </summary>
internal sealed record PendingStart(CallingIdentity Creator, int SenderUid, bool ByUser);

/// <summary>Android's START_ codes.</summary>
internal enum StartResult
{
    Success = 0,
    TaskToFront = 2,
    DeliveredToTop = 3,
    Aborted = 102,
    IntentNotResolved = -91,
    ClassNotFound = -92,
    ForwardAndRequestConflict = -93,
}
