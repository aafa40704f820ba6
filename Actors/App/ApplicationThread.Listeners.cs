using AndroidActors.Actors.App.SystemServices;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

internal sealed partial class ApplicationThread : IListenerThread
{
    public void ScheduleListener(int listener, object? news) => Main.Listeners.Schedule(listener, news);
}

internal sealed partial class ActivityThread
{
    /// <summary>Safe on any thread.</summary>
    public ListenerClient Listeners => LazyInitializer.EnsureInitialized(ref field, () => new ListenerClient(this));
}
