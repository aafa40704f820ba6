using Akka.Actor;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>
/// The log daemon: buffers of a fixed size, each of which drops its oldest entries. Readers pull, so none holds it up.
/// </summary>
internal sealed class LogdActor : DeviceActor, ILogd
{
    /// <summary>So many of the largest entries still fit in one message between nodes.</summary>
    private const int PageEntries = 128;

    /// <summary>Ends a wait, so that a reader that has gone is forgotten.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly Dictionary<LogBuffer, LogRing> _buffers = [];
    private readonly List<Reader> _readers = [];
    private ImmutableArray<IActorRef> _mirrors = [];
    private long _written;
    private bool _stopped;

    public LogdActor(ProcessIdentity identity, OsEnvironment environment) : base(identity, environment)
    {
        var size = Kernel.Settings.GetByteSize("log.buffer-size")!.Value;
        foreach (var buffer in Enum.GetValues<LogBuffer>())
            _buffers[buffer] = new LogRing(size);
    }

    public Task<LogPage> ReadAsync(LogBuffer[] buffers, long from) => Task.FromResult(Read(buffers, from, int.MaxValue));

    public async Task<LogPage> ReadPageAsync(LogBuffer[] buffers, long from, bool wait)
    {
        var page = Read(buffers, from, PageEntries);
        if (!wait || !page.Entries.IsEmpty)
            return page;
        var reader = new Reader(buffers, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _readers.Add(reader);
        var cause = Thread.Cause;
        using (After(LongestWait, () => Wake(reader)))
            await reader.Woken.Task;
        // In a trace the answer belongs to the reader, and not to whoever logged.
        Thread.Cause = cause;
        return Read(buffers, from, PageEntries);
    }

    public Task ClearAsync(LogBuffer[] buffers)
    {
        foreach (var buffer in buffers)
            _buffers[buffer].Clear();
        foreach (var mirror in _mirrors)
            mirror.Tell(Copy());
        return Task.CompletedTask;
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case DaemonStarted:
                _stopped = false;
                break;
            case DaemonStopped:
                _stopped = true;
                Detach(ClearAsync([.. _buffers.Keys]));
                break;
            case LogEntry entry when !_stopped:
                Append(entry);
                Kernel.Hooks.Log?.Invoke(entry);
                foreach (var mirror in _mirrors)
                    mirror.Tell(entry);
                break;
            case MirrorTo(var mirrors):
                foreach (var added in mirrors.Except(_mirrors))
                    added.Tell(Copy());
                _mirrors = mirrors;
                break;
            case LogCopy(var entries):
                foreach (var ring in _buffers.Values)
                    ring.Clear();
                foreach (var entry in entries)
                    Append(entry);
                break;
        }
    }

    private void Append(LogEntry entry)
    {
        _buffers[entry.Buffer].Add(_written++, entry);
        for (var i = _readers.Count - 1; i >= 0; i--)
        {
            if (_readers[i].Buffers.Contains(entry.Buffer))
                Wake(_readers[i]);
        }
    }

    private void Wake(Reader reader)
    {
        if (_readers.Remove(reader))
            reader.Woken.SetResult();
    }

    private LogCopy Copy() => new(Read(_buffers.Keys, 0, int.MaxValue).Entries);

    private LogPage Read(IEnumerable<LogBuffer> buffers, long from, int limit)
    {
        var items = buffers.Distinct().SelectMany(buffer => _buffers[buffer].From(from).Take(limit))
            .OrderBy(item => item.Position).Take(limit).ToList();
        var next = items.Count == limit ? items[^1].Position + 1 : _written;
        return new LogPage([.. items.Select(item => item.Entry)], next, _written);
    }

    private sealed record Reader(LogBuffer[] Buffers, TaskCompletionSource Woken);
}
