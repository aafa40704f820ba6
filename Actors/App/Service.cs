using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.App;

/// <summary>
/// A component with no screen. It lives while it is started, or a client is bound with <see cref="BindFlags.AutoCreate"/>.
/// Callbacks run on the main looper, which is held until their task ends.
/// </summary>
public class Service : Context
{
    /// <summary>Its name in the manifest.</summary>
    public ComponentName ComponentName { get; internal set; } = null!;

    internal long Token { get; set; }

    /// <summary>Ends its started state. It is destroyed unless a client keeps it.</summary>
    public async Task StopSelfAsync() => await (await ServicesAsync()).StopServiceTokenAsync(Token, null);

    /// <summary>Marks the starts up to this one as done, and stops only if no later one has been made.</summary>
    /// <returns>Whether it was stopped.</returns>
    public async Task<bool> StopSelfAsync(int startId) => await (await ServicesAsync()).StopServiceTokenAsync(Token, startId);

    /// <summary>Makes it a foreground service, which the limits on background work spare.</summary>
    /// <param name="id">The notification's id, as for <see cref="NotificationManager"/>. Not 0.</param>
    /// <param name="notification">Shown meanwhile. Neither the user nor a cancel removes it.</param>
    /// <exception cref="System.Security.SecurityException">
    /// The app targets SDK 28 or later, and lacks the permission FOREGROUND_SERVICE.
    /// </exception>
    public async Task StartForegroundAsync(int id, Notification notification)
    {
        ArgumentOutOfRangeException.ThrowIfZero(id);
        ArgumentNullException.ThrowIfNull(notification);
        await (await ServicesAsync()).StartForegroundAsync(Token, id, notification);
    }

    /// <summary>Makes it an ordinary service again. It is not stopped.</summary>
    /// <param name="removeNotification">False leaves it as an ordinary notification, until the service ends.</param>
    public async Task StopForegroundAsync(bool removeNotification = true) =>
        await (await ServicesAsync()).StopForegroundAsync(Token, removeNotification);

    /// <summary>Runs first, once for each instance.</summary>
    protected internal virtual Task OnCreateAsync() => Task.CompletedTask;

    /// <summary>Runs for each start.</summary>
    /// <param name="intent">Null when a sticky service is restarted.</param>
    /// <param name="flags">Why it gets this start again, if it does.</param>
    /// <param name="startId">The start's number, for <see cref="StopSelfAsync(int)"/>.</param>
    /// <returns>What is to happen if its process dies; by default <see cref="StartMode.Sticky"/>.</returns>
    protected internal virtual Task<StartMode> OnStartCommandAsync(Intent? intent, StartFlags flags, int startId) =>
        Task.FromResult(StartMode.Sticky);

    /// <summary>Runs once for all the clients that bind with equal intents, whatever their extras.</summary>
    /// <returns>What they get: the result of <c>Binder.Export</c>, a Messenger's Binder, or null.</returns>
    protected internal virtual Task<BinderHandle?> OnBindAsync(Intent intent) => Task.FromResult<BinderHandle?>(null);

    /// <summary>The last client of this intent has gone.</summary>
    /// <returns>Whether <see cref="OnRebindAsync"/> is to run for the next.</returns>
    protected internal virtual Task<bool> OnUnbindAsync(Intent intent) => Task.FromResult(false);

    /// <summary>A client has come after <see cref="OnUnbindAsync"/> returned true.</summary>
    protected internal virtual Task OnRebindAsync(Intent intent) => Task.CompletedTask;

    /// <summary>The user removed a task of the app while it was started, and its manifest has no stopWithTask.</summary>
    protected internal virtual Task OnTaskRemovedAsync(Intent rootIntent) => Task.CompletedTask;

    /// <summary>The system asks the process to give memory back.</summary>
    protected internal virtual Task OnTrimMemoryAsync(TrimMemoryLevel level) => Task.CompletedTask;

    /// <summary>Runs last, unless the process is killed.</summary>
    protected internal virtual Task OnDestroyAsync() => Task.CompletedTask;
}
