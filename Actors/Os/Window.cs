namespace AndroidActors.Actors.Os;

/// <summary>
/// Bounds what waits in queues that the sender cannot see. Now and then a mark goes into each queue, and its return shows that
/// all before it has been read. So a sender that is within its limit pays next to nothing. Safe on any thread.
/// </summary>
/// <param name="step">How much is sent between two rounds of marks.</param>
/// <param name="mark">Puts a mark with this number into the key's queue.</param>
internal sealed class Window<TKey>(int step, Action<TKey, long> mark) where TKey : notnull
{
    private readonly Lock _gate = new();
    [History]
    private readonly Dictionary<TKey, int> _unmarked = [];
    private readonly Dictionary<TKey, long> _unread = [];
    [History]
    private readonly Dictionary<TKey, int> _refused = [];
    private readonly Dictionary<long, (TKey Key, int Amount)> _marks = [];
    private long _lastMark;
    private int _sinceMarks;

    /// <param name="key">The queue.</param>
    /// <param name="amount">What is about to be sent.</param>
    /// <param name="limit">How much may be unread.</param>
    /// <param name="refused">How many were refused in a row, this one included if it is.</param>
    public bool TryTake(TKey key, int amount, long limit, out int refused)
    {
        lock (_gate)
        {
            if (_unread.GetValueOrDefault(key) >= limit)
            {
                refused = _refused[key] = Math.Min(_refused.GetValueOrDefault(key), int.MaxValue - 1) + 1;
                return false;
            }

            _refused.Remove(key, out refused);
            _unmarked[key] = _unmarked.GetValueOrDefault(key) + amount;
            if ((_sinceMarks += amount) >= step)
                Mark();
            return true;
        }
    }

    public void OnMarkRead(long number)
    {
        lock (_gate)
        {
            if (_marks.Remove(number, out var read) && (_unread[read.Key] -= read.Amount) == 0)
                _unread.Remove(read.Key);
        }
    }

    private void Mark()
    {
        foreach (var (key, amount) in _unmarked)
        {
            _unread[key] = _unread.GetValueOrDefault(key) + amount;
            _marks[++_lastMark] = (key, amount);
            mark(key, _lastMark);
        }

        _unmarked.Clear();
        _sinceMarks = 0;
    }
}
