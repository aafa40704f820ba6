using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Processes;

/// <summary>The states that processes have been in.</summary>
[BinderInterface("com.android.internal.app.procstats.IProcessStats", "procstats")]
internal interface IProcessStats
{
    /// <summary>The best state among the uid's running processes. For the system.</summary>
    Task<ProcState> GetUidStateAsync(int uid);
}

/// <summary>Published by the activity manager. With null, the process has gone.</summary>
internal sealed record ProcessStateChanged(ProcessKey Key, ProcState? State);
