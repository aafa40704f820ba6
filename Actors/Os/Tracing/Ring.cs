namespace AndroidActors.Actors.Os.Tracing;

/// <summary>The latest items, up to a number. Safe on any thread.</summary>
internal sealed class Ring<T>(int capacity)
{
    private readonly Queue<T> _items = new();
    private long _added;

    public void Add(T item)
    {
        lock (_items)
        {
            _items.Enqueue(item);
            if (_items.Count > capacity)
                _items.Dequeue();
            _added++;
        }
    }

    /// <summary>What is left of the items after the first <paramref name="skip"/> that were ever added.</summary>
    public (ImmutableArray<T> Items, long First, long Added) Read(long skip = 0, int most = int.MaxValue)
    {
        lock (_items)
        {
            var gone = _added - _items.Count;
            var first = Math.Clamp(skip, gone, _added);
            return ([.. _items.Skip((int)(first - gone)).Take(most)], first, _added);
        }
    }
}
