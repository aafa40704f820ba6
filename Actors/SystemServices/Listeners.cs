using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>The listeners that apps have given a service, each with the service's notes. One ends with its process.</summary>
/// <param name="thread">The service's.</param>
/// <param name="ended">Called for each that was removed, or whose process died.</param>
internal sealed class Listeners<T>(BinderThread thread, Action<T>? ended = null)
{
    private const string Limit = "device-services.max-listeners";

    private readonly Dictionary<ListenerToken, (T Notes, IDisposable Link)> _all = [];
    private readonly Dictionary<IActorRef, int> _counts = [];

    public IEnumerable<T> All => _all.Values.Select(entry => entry.Notes);

    public bool Contains(ListenerToken listener) => _all.ContainsKey(listener);

    /// <exception cref="InvalidOperationException">Its process has too many.</exception>
    public void Add(ListenerToken listener, T notes)
    {
        var (count, most) = (_counts.GetValueOrDefault(listener.Process), thread.Process.Kernel.Settings.GetInt(Limit));
        if (count >= most)
            throw new InvalidOperationException($"the process already has {most} listeners here (android.{Limit})");
        _all.Add(listener, (notes, thread.LinkToDeath(listener.Process, () => Remove(listener))));
        _counts[listener.Process] = count + 1;
    }

    public Task RemoveAsync(ListenerToken listener)
    {
        Remove(listener);
        return Task.CompletedTask;
    }

    public void Remove(ListenerToken listener)
    {
        if (!_all.Remove(listener, out var entry))
            return;
        entry.Link.Dispose();
        if (--_counts[listener.Process] == 0)
            _counts.Remove(listener.Process);
        ended?.Invoke(entry.Notes);
    }

    public void Tell(ListenerToken listener, object? news) =>
        thread.Process.ProxyOf<IListenerThread>(listener.Process).ScheduleListener(listener.Id, news);

    public void TellAll(object? news)
    {
        foreach (var listener in _all.Keys)
            Tell(listener, news);
    }
}
