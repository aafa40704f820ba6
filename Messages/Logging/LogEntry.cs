using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Logging;

/// <summary>One record, sent to logd without waiting for an answer.</summary>
internal sealed record LogEntry(
    DateTimeOffset Time, LogBuffer Buffer, LogPriority Priority, int Pid, int Uid, string Tag, string Text);

internal enum LogBuffer { Main = 0, Events = 2, System = 3, Crash = 4 }

internal enum LogPriority { Verbose = 2, Debug, Info, Warn, Error, Fatal }

[BinderInterface("logd")]
internal interface ILogd
{
    /// <summary>The entries of these buffers in the order written, from this position on (0 for all).</summary>
    Task<LogPage> ReadAsync(LogBuffer[] buffers, long from);

    Task ClearAsync(LogBuffer[] buffers);
}

/// <summary>Some entries, and the position from which to read those that follow.</summary>
internal sealed record LogPage(ImmutableArray<LogEntry> Entries, long Next) : IParcelable;

/// <summary>Replaces all that a mirror holds.</summary>
internal sealed record LogCopy(ImmutableArray<LogEntry> Entries);
