using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>
/// A client's end of a binding. Its callbacks run on the main looper, and none runs after the client has unbound.
/// </summary>
public abstract class ServiceConnection
{
    /// <summary>
    /// The service is there, for the first time or after a restart. <c>Binder.AsInterface</c> gives its interface.
    /// </summary>
    protected internal abstract Task OnServiceConnectedAsync(ComponentName name, BinderHandle service);

    /// <summary>The service's process has died, or the service has ended.</summary>
    protected internal virtual Task OnServiceDisconnectedAsync(ComponentName name) => Task.CompletedTask;

    /// <summary>This binding will never connect again, as after a force stop or an update. Unbind, and bind anew.</summary>
    protected internal virtual Task OnBindingDiedAsync(ComponentName name) => Task.CompletedTask;

    /// <summary>
    /// The service returned null from OnBindAsync. As on Android 10, it also follows <see cref="OnBindingDiedAsync"/>.
    /// </summary>
    protected internal virtual Task OnNullBindingAsync(ComponentName name) => Task.CompletedTask;
}
