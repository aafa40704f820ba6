using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Processes;

/// <summary>
/// The activity manager's care of processes, as the shell calls it. A process goes by name or pid; sizes are in KiB.
/// </summary>
[BinderInterface("com.android.server.am.ActivityManagerShellCommand", "activity/processes")]
internal interface IProcessShell
{
    /// <summary>The reasons behind its priority, or the cause of its last death.</summary>
    Task<Blob<string>> ExplainProcessAsync(string process);

    /// <summary>Every process that has attached, and the memory that they share.</summary>
    Task<Blob<ProcessOverview>> GetOverviewAsync();

    Task CrashAsync(string packageOrPid);

    Task KillAllBackgroundAsync();

    Task MakeUidIdleAsync(string package);

    Task SendTrimMemoryAsync(string process, TrimMemoryLevel level);

    Task<string[]> DescribeMemoryAsync();

    Task<Blob<string>> DumpMemoryAsync(string? process);

    /// <summary>
    /// Holds so much memory from now on. Like the next two, returns the kills that it caused, and what is free.
    /// </summary>
    Task<Blob<string>> SetPressureAsync(long size);

    /// <summary>Holds all but so much of what is free now.</summary>
    Task<Blob<string>> LeaveFreeAsync(long size);

    /// <summary>With null, the process has the standard size again.</summary>
    Task<Blob<string>> SetProcessSizeAsync(string process, long? size);

    /// <summary>The ANR dialogs that are showing, oldest first.</summary>
    Task<string[]> ListNotRespondingAsync();

    /// <summary>Answers a process's ANR dialog, or with null the latest one.</summary>
    Task AnswerAnrAsync(string? process, bool close);
}

/// <summary>There only to be dumped, as on Android.</summary>
[BinderInterface("", "meminfo")]
internal interface IMemInfo;

[BinderInterface("com.android.server.Watchdog", "activity/watchdog")]
internal interface IWatchdog
{
    /// <summary>The service handles no message from now on.</summary>
    Task HangAsync(string service);

    /// <summary>Checks the records of every service. With <paramref name="idle"/>, nothing may be under way.</summary>
    Task<Blob<AuditReport>> AuditAsync(bool idle);
}
