using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Messages.Activities;

/// <summary>The activity task manager, as the shell and the user's own gestures call it.</summary>
[BinderInterface("com.android.server.wm.ActivityTaskManagerInternal", "activity_task/shell")]
internal interface IActivityTaskShell
{
    /// <summary>Completes when whatever ends up on top is idle, or has timed out.</summary>
    Task<WaitResult> StartActivityAndWaitAsync(StartRequest request);

    /// <summary>Finishes the top activity without asking it.</summary>
    Task FinishTopAsync();

    /// <summary>Starts Home for the boot, and completes when it is idle.</summary>
    Task BootHomeAsync();

    Task GoHomeAsync();

    /// <summary>Turns the screen off or on. For the power manager.</summary>
    Task SetSleepingAsync(bool sleeping);

    /// <summary>The current user's, unless the call names others. The focused display's come first, and each top first.</summary>
    Task<Blob<ImmutableArray<TaskView>>> GetTasksAsync();

    /// <summary>The activity that is resumed, or is about to be.</summary>
    Task<ActivityView?> GetTopActivityAsync();

    /// <summary>The same, once the launch under way has ended.</summary>
    Task<ActivityView?> WaitForTopAsync();

    /// <summary>Most recent first.</summary>
    Task<RecentView[]> GetRecentsAsync();

    Task OpenRecentAsync(int taskId);

    Task RemoveTaskAsync(int taskId);

    /// <summary>The user's settings, and what is in force: the top activity may fix the orientation.</summary>
    Task<Configuration[]> GetConfigurationsAsync();

    Task UpdateConfigurationAsync(Configuration requested);
}

/// <summary>Android's names for the system's view of an activity.</summary>
internal enum ActivityState { Initializing, Started, Resumed, Pausing, Paused, Stopping, Stopped, Destroying, Destroyed }

/// <summary>Activities are top first.</summary>
internal sealed record TaskView(int Id, bool IsHome, string? Affinity, ImmutableArray<ActivityView> Activities)
{
    public int Display { get; init; }

    public int User { get; init; }
}

internal sealed record ActivityView(int Token, ComponentName Component, ActivityState State, AppProcess? Process) : IParcelable
{
    public int User { get; init; }
}

/// <summary>A task that has no activity left starts again from its base intent.</summary>
internal sealed record RecentView(int Id, Intent BaseIntent, ComponentName? Top, int Size) : IParcelable;

internal enum LaunchState { Unknown, Cold, Warm, Hot }

/// <summary>What <c>am start -W</c> prints. The time is null if nothing was drawn.</summary>
internal sealed record WaitResult(
    StartResult Result, bool TimedOut, LaunchState State, ComponentName? Activity, TimeSpan? TotalTime)
    : IParcelable;

/// <summary>The activity task manager tells the input service where events go.</summary>
internal sealed record FocusChanged(ActivityView? Focused)
{
    /// <summary>The screen is off, so no activity is about to get the focus.</summary>
    public bool Asleep { get; init; }

    /// <summary>The display that has the focus.</summary>
    public int Display { get; init; }
}

/// <summary>
/// The user swiped a task out of Recents. Its activities are finishing; its app's processes end once they are idle.
/// </summary>
internal sealed record TaskRemoved(string Package, int Uid, Intent BaseIntent);
