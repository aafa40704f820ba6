namespace AndroidActors.Actors.Os.Loopers;

/// <summary>Messages by due time, then by sequence. Most arrive in that order and never touch the heap.</summary>
internal sealed class MessageLane
{
    private static readonly Comparer<Message> Order = Comparer<Message>.Create((a, b) => a == b ? 0 : a.Precedes(b) ? -1 : 1);

    private readonly Queue<Message> _inOrder = new();
    private PriorityQueue<Message, Message>? _others;
    private long _latest = long.MinValue;

    public int Count => _inOrder.Count + (_others?.Count ?? 0);

    public IEnumerable<Message> All => _inOrder.Concat(_others?.UnorderedItems.Select(item => item.Element) ?? []);

    public static IEnumerable<Message> Sorted(IEnumerable<Message> messages) => messages.Order(Order);

    public Message? Peek()
    {
        _inOrder.TryPeek(out var first);
        return _others is not null && _others.TryPeek(out var other, out _) && (first is null || other.Precedes(first))
            ? other : first;
    }

    public void Add(Message message)
    {
        if (message.IsDelayed || message.When < _latest || message.Sequence < 0)
        {
            (_others ??= new(Order)).Enqueue(message, message);
            return;
        }
        _latest = message.When;
        _inOrder.Enqueue(message);
    }

    /// <summary>Removes the message that <see cref="Peek"/> gave.</summary>
    public void RemoveFirst(Message message)
    {
        if (_inOrder.TryPeek(out var first) && first == message)
            _inOrder.Dequeue();
        else
            _others!.Dequeue();
    }

    public int RemoveAll(Func<Message, bool> match)
    {
        if (!All.Any(match))
            return 0;
        var (before, kept) = (Count, Sorted(All.Where(message => !match(message))).ToArray());
        _inOrder.Clear();
        _others?.Clear();
        _latest = long.MinValue;
        Array.ForEach(kept, Add);
        return before - kept.Length;
    }
}
