using System.Collections.Concurrent;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App.SystemServices;

/// <summary>The listeners that this process has given to system services. They are called on the main looper.</summary>
internal sealed class ListenerClient(ActivityThread main)
{
    private readonly ConcurrentDictionary<int, Func<object?, Task>> _listeners = [];
    private int _lastId;

    /// <summary>What the shell's <c>app</c> command has registered, by package and subject. For the main looper only.</summary>
    public Dictionary<(string Package, string Subject), IAsyncDisposable> HeldForShell { get; } = [];

    /// <summary>Once the result is disposed, the listener is not called again.</summary>
    public async Task<IAsyncDisposable> AddAsync<T>(
        Func<T, Task> listener, Func<ListenerToken, Task> register, Func<ListenerToken, Task> unregister)
    {
        ArgumentNullException.ThrowIfNull(listener);
        var token = new ListenerToken(main.Process.Endpoint, Interlocked.Increment(ref _lastId));
        _listeners[token.Id] = news => listener((T)news!);
        try
        {
            await register(token);
        }
        catch
        {
            _listeners.TryRemove(token.Id, out _);
            throw;
        }
        return new Registration(() => _listeners.TryRemove(token.Id, out _) ? unregister(token) : Task.CompletedTask);
    }

    public void Schedule(int id, object? news) => main.Post(MainMessage.Listener, news,
        () => _listeners.TryGetValue(id, out var listener) ? listener(news) : Task.CompletedTask);

    private sealed class Registration(Func<Task> end) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => new(end());
    }
}
