using AndroidActors.Messages.Notifications;

namespace AndroidActors.Actors.App;

/// <summary>Posts and removes an app's notifications. Each is known by its id and tag. A force stop removes them all.</summary>
public sealed class NotificationManager
{
    private readonly Context _context;

    internal NotificationManager(Context context) => _context = context;

    private ValueTask<INotificationManager> Service => _context.Package.Thread.Process.GetServiceAsync<INotificationManager>();

    /// <summary>Posts it, or updates the one with this id and tag. As on Android, an app's 26th is dropped and logged.</summary>
    public async Task NotifyAsync(int id, Notification notification, string? tag = null)
    {
        ArgumentNullException.ThrowIfNull(notification);
        await (await Service).EnqueueAsync(_context.PackageName, tag, id, notification);
    }

    /// <summary>Removes the one with this id and tag, if there is one.</summary>
    public async Task CancelAsync(int id, string? tag = null) => await (await Service).CancelAsync(_context.PackageName, tag, id);

    /// <summary>Removes all of this app's.</summary>
    public async Task CancelAllAsync() => await (await Service).CancelAllAsync(_context.PackageName);
}
