using Akka.Actor;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>The log daemon: four buffers of a fixed size, each of which drops its oldest entries.</summary>
internal sealed class LogdActor : DeviceActor, ILogd
{
    private readonly Dictionary<LogBuffer, Ring> _buffers = [];
    private ImmutableArray<IActorRef> _mirrors = [];
    private long _written;

    public LogdActor(ProcessIdentity identity, OsEnvironment environment) : base(identity, environment)
    {
        var size = Kernel.Settings.GetByteSize("log.buffer-size")!.Value;
        foreach (var buffer in Enum.GetValues<LogBuffer>())
            _buffers[buffer] = new Ring(size);
    }

    public Task<LogPage> ReadAsync(LogBuffer[] buffers, long from) => Task.FromResult(new LogPage(Read(buffers, from), _written));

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
            case LogEntry entry:
                Append(entry);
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

    private void Append(LogEntry entry) => _buffers[entry.Buffer].Add(_written++, entry);

    private LogCopy Copy() => new(Read(_buffers.Keys, 0));

    private ImmutableArray<LogEntry> Read(IEnumerable<LogBuffer> buffers, long from) =>
    [
        .. buffers.Distinct().SelectMany(buffer => _buffers[buffer].Items).Where(item => item.Position >= from)
            .OrderBy(item => item.Position).Select(item => item.Entry),
    ];

    private sealed record Item(long Position, LogEntry Entry)
    {
        /// <summary>The payload: a priority byte, and two strings with their terminators.</summary>
        public int Size => Entry.Tag.Length + Entry.Text.Length + 3;
    }

    private sealed class Ring(long capacity)
    {
        private long _size;

        public Queue<Item> Items { get; } = new();

        public void Add(long position, LogEntry entry)
        {
            var item = new Item(position, entry);
            Items.Enqueue(item);
            for (_size += item.Size; _size > capacity && Items.TryDequeue(out var oldest);)
                _size -= oldest.Size;
        }

        public void Clear()
        {
            Items.Clear();
            _size = 0;
        }
    }
}
