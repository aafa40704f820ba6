using System.Runtime.InteropServices;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Os.Logging;

/// <summary>
/// One of logd's buffers. Positions rise, so a reader's place is found without a scan. When it is full the oldest entry goes,
/// except that an app which has more than half of it loses its own oldest, and so cannot push out everyone else's.
/// </summary>
internal sealed class LogRing(long capacity)
{
    private static readonly Comparer<Item> ByPosition = Comparer<Item>.Create((a, b) => a.Position.CompareTo(b.Position));

    /// <summary>An item that has been dropped keeps its position, with no entry, until half of them have.</summary>
    private readonly List<Item> _items = [];
    private readonly Dictionary<int, long> _sizeByUid = [];
    private int _oldest;
    private int _dropped;
    private long _size;

    /// <summary>The app that last lost an entry of its own. It has none before this index.</summary>
    private (int Uid, int Index) _chatty;

    public void Add(long position, LogEntry entry)
    {
        _items.Add(new Item(position, entry));
        Account(entry, SizeOf(entry));
        while (_size > capacity)
            Drop(Uids.IsApp(entry.Uid) && _sizeByUid.GetValueOrDefault(entry.Uid) > capacity / 2
                ? OldestOf(entry.Uid) : _oldest++);
        if (_dropped <= _items.Count / 2)
            return;
        _items.RemoveAll(item => item.Entry is null);
        (_oldest, _dropped, _chatty) = (0, 0, default);
    }

    public IEnumerable<Item> From(long position)
    {
        var found = _items.BinarySearch(_oldest, _items.Count - _oldest, new Item(position, null!), ByPosition);
        return _items.Skip(found < 0 ? ~found : found).Where(item => item.Entry is not null);
    }

    public void Clear()
    {
        _items.Clear();
        _sizeByUid.Clear();
        (_oldest, _dropped, _size, _chatty) = (0, 0, 0, default);
    }

    /// <summary>The payload: a priority byte, and two strings with their terminators.</summary>
    private static int SizeOf(LogEntry entry) => entry.Tag.Length + entry.Text.Length + 3;

    private int OldestOf(int uid)
    {
        _chatty = (uid, _chatty.Uid == uid ? _chatty.Index : _oldest);
        while (_items[_chatty.Index].Entry?.Uid != uid)
            _chatty.Index++;
        return _chatty.Index;
    }

    private void Drop(int index)
    {
        if (_items[index] is not (var position, { } entry))
            return;
        _items[index] = new Item(position, null!);
        _dropped++;
        Account(entry, -SizeOf(entry));
    }

    private void Account(LogEntry entry, int bytes)
    {
        _size += bytes;
        if (Uids.IsApp(entry.Uid) && (CollectionsMarshal.GetValueRefOrAddDefault(_sizeByUid, entry.Uid, out _) += bytes) == 0)
            _sizeByUid.Remove(entry.Uid);
    }

    internal readonly record struct Item(long Position, LogEntry Entry);
}
