using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>One of logd's buffers. Positions rise, so a reader's place is found without a scan.</summary>
internal sealed class LogRing(long capacity)
{
    private static readonly Comparer<Item> ByPosition = Comparer<Item>.Create((a, b) => a.Position.CompareTo(b.Position));

    private readonly List<Item> _items = [];
    private int _oldest;
    private long _size;

    public void Add(long position, LogEntry entry)
    {
        _items.Add(new Item(position, entry));
        for (_size += SizeOf(entry); _size > capacity; _items[_oldest++] = default)
            _size -= SizeOf(_items[_oldest].Entry);
        if (_oldest <= _items.Count / 2)
            return;
        _items.RemoveRange(0, _oldest);
        _oldest = 0;
    }

    public IEnumerable<Item> From(long position)
    {
        var found = _items.BinarySearch(_oldest, _items.Count - _oldest, new Item(position, null!), ByPosition);
        return _items.Skip(found < 0 ? ~found : found);
    }

    public void Clear()
    {
        _items.Clear();
        (_oldest, _size) = (0, 0);
    }

    /// <summary>The payload: a priority byte, and two strings with their terminators.</summary>
    private static int SizeOf(LogEntry entry) => entry.Tag.Length + entry.Text.Length + 3;

    internal readonly record struct Item(long Position, LogEntry Entry);
}
