using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Processes;

/// <summary>The activity manager, as apps and the shell call it.</summary>
[BinderInterface("android.app.IActivityManager", "activity")]
internal interface IActivityManager
{
    /// <summary>A new process's first call. The answer is bindApplication, or a kill if nobody waits for it.</summary>
    void AttachApplication(BinderHandle thread, long startSequence);

    /// <summary>The process kills itself once this returns.</summary>
    Task HandleApplicationCrashAsync(CrashInfo crash);

    Task ForceStopPackageAsync(string package);

    /// <summary>Kills those of the package's processes that the user would not miss.</summary>
    Task KillBackgroundProcessesAsync(string package);

    /// <summary>The reasons behind the last thing that happened to the back stacks.</summary>
    Task<string[]> ExplainLastAsync();
}

/// <summary>The activity manager's part in the boot, as SystemServer calls it.</summary>
[BinderInterface("com.android.server.am.ActivityManagerService")]
internal interface IActivityManagerBoot
{
    /// <summary>Gives system_server its own process record.</summary>
    Task SetSystemProcessAsync(BinderHandle thread);

    /// <summary>From here on, apps may start.</summary>
    Task SystemReadyAsync();

    Task StartObservingNativeCrashesAsync();

    /// <summary>Completes when Home is idle.</summary>
    Task StartHomeAsync();

    Task FinishBootingAsync();
}

internal sealed record CrashInfo(string ExceptionType, string Message, string File, int Line, string StackTrace) : IParcelable;
