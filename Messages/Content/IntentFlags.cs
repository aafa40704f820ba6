using System.Diagnostics.CodeAnalysis;

namespace AndroidActors.Messages.Content;

/// <summary>Android's intent flags, with Android's values.</summary>
[Flags]
[SuppressMessage("Design", "CA1069", Justification = "Android gives activity and receiver flags the same bits.")]
public enum IntentFlags
{
    /// <summary>No flag.</summary>
    None = 0,

    /// <summary>The recipient may read the intent's URI.</summary>
    GrantReadUriPermission = 0x1,

    /// <summary>The recipient may write the intent's URI.</summary>
    GrantWriteUriPermission = 0x2,

    /// <summary>The user did not ask for this directly.</summary>
    FromBackground = 0x4,

    /// <summary>Asks for resolution to be logged.</summary>
    DebugLogResolution = 0x8,

    /// <summary>Stopped packages do not match.</summary>
    ExcludeStoppedPackages = 0x10,

    /// <summary>Stopped packages match too.</summary>
    IncludeStoppedPackages = 0x20,

    /// <summary>The URI grant may be kept across reboots.</summary>
    GrantPersistableUriPermission = 0x40,

    /// <summary>The URI grant covers every URI below it.</summary>
    GrantPrefixUriPermission = 0x80,

    /// <summary>Looks for an instant app if nothing installed matches.</summary>
    ActivityMatchExternal = 0x800,

    /// <summary>In split screen, opens beside the caller.</summary>
    ActivityLaunchAdjacent = 0x1000,

    /// <summary>A document stays in Recents after it finishes.</summary>
    ActivityRetainInRecents = 0x2000,

    /// <summary>With NewTask: Back from the task leads to Home.</summary>
    ActivityTaskOnHome = 0x4000,

    /// <summary>With NewTask: empties the task first.</summary>
    ActivityClearTask = 0x8000,

    /// <summary>No transition animation.</summary>
    ActivityNoAnimation = 0x10000,

    /// <summary>Moves an existing instance to the top of its task.</summary>
    ActivityReorderToFront = 0x20000,

    /// <summary>The paused activity is not told that the user is leaving.</summary>
    ActivityNoUserAction = 0x40000,

    /// <summary>Opens a task of its own for this component and URI.</summary>
    ActivityNewDocument = 0x80000,

    /// <summary>Set by the system on a start from Recents.</summary>
    ActivityLaunchedFromHistory = 0x100000,

    /// <summary>Resets the task as a tap on its icon does.</summary>
    ActivityResetTaskIfNeeded = 0x200000,

    /// <summary>Set by the system when the start brought a task forward.</summary>
    ActivityBroughtToFront = 0x400000,

    /// <summary>The new task stays out of Recents.</summary>
    ActivityExcludeFromRecents = 0x800000,

    /// <summary>The caller does not count as the top activity.</summary>
    ActivityPreviousIsTop = 0x1000000,

    /// <summary>The new activity answers the caller's caller.</summary>
    ActivityForwardResult = 0x2000000,

    /// <summary>Finishes everything above an existing instance.</summary>
    ActivityClearTop = 0x4000000,

    /// <summary>With NewTask or NewDocument: never reuses a task.</summary>
    ActivityMultipleTask = 0x8000000,

    /// <summary>Starts in the task of the activity's affinity, or a new one.</summary>
    ActivityNewTask = 0x10000000,

    /// <summary>An instance on top gets the intent in place of a new one.</summary>
    ActivitySingleTop = 0x20000000,

    /// <summary>The activity finishes when the user leaves it.</summary>
    ActivityNoHistory = 0x40000000,

    /// <summary>The shell sent this broadcast.</summary>
    ReceiverFromShell = 0x400000,

    /// <summary>Manifest receivers of background apps never get it.</summary>
    ReceiverExcludeBackground = 0x800000,

    /// <summary>Manifest receivers get it although it is implicit.</summary>
    ReceiverIncludeBackground = 0x1000000,

    /// <summary>May start processes before the system is ready.</summary>
    ReceiverBootUpgrade = 0x2000000,

    /// <summary>Before the system is ready, reaches registered receivers only.</summary>
    ReceiverRegisteredOnlyBeforeBoot = 0x4000000,

    /// <summary>An ordered broadcast that cannot be aborted.</summary>
    ReceiverNoAbort = 0x8000000,

    /// <summary>Uses the foreground queue and its shorter timeout.</summary>
    ReceiverForeground = 0x10000000,

    /// <summary>Replaces an equal broadcast that still waits.</summary>
    ReceiverReplacePending = 0x20000000,

    /// <summary>Reaches registered receivers only.</summary>
    ReceiverRegisteredOnly = 0x40000000,

    /// <summary>Uses the offload queue.</summary>
    ReceiverOffload = unchecked((int)0x80000000),
}
