using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Logging;

/// <summary>One record, sent to logd without waiting for an answer.</summary>
internal sealed record LogEntry(
    DateTimeOffset Time, LogBuffer Buffer, LogPriority Priority, int Pid, int Uid, string Tag, string Text)
{
    /// <summary>An event's values in the event log's typed, binary form. Null for text.</summary>
    public byte[]? EventData { get; init; }
}

internal enum LogBuffer { Main = 0, Radio = 1, Events = 2, System = 3, Crash = 4 }

internal enum LogPriority { Verbose = 2, Debug, Info, Warn, Error, Fatal }

[BinderInterface("logd")]
internal interface ILogd
{
    /// <summary>The entries of these buffers in the order written, from this position on (0 for all).</summary>
    Task<LogPage> ReadAsync(LogBuffer[] buffers, long from);

    /// <summary>
    /// The same, but no more than a small page. With <paramref name="wait"/>, it waits a while for a first entry.
    /// </summary>
    Task<LogPage> ReadPageAsync(LogBuffer[] buffers, long from, bool wait);

    Task ClearAsync(LogBuffer[] buffers);
}

/// <summary>Some entries, and the position from which to read those that follow, and the end of the log.</summary>
internal sealed record LogPage(ImmutableArray<LogEntry> Entries, long Next, long End) : IParcelable;

/// <summary>Replaces all that a mirror holds.</summary>
internal sealed record LogCopy(ImmutableArray<LogEntry> Entries);
