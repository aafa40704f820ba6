using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Messages.Notifications;

[BinderInterface("android.app.INotificationManager", "notification")]
internal interface INotificationManager
{
    Task EnqueueAsync(string package, string? tag, int id, Notification notification);

    Task CancelAsync(string package, string? tag, int id);

    Task CancelAllAsync(string package);

    /// <summary>For SystemUI, whose <see cref="IStatusBar"/> is then given all notifications.</summary>
    Task RegisterStatusBarAsync(BinderHandle statusBar);
}

/// <summary>The user's side of the notifications, for the shell and the inspector.</summary>
[BinderInterface("android.app.INotificationManager.Shell", "notification")]
internal interface INotificationShell
{
    /// <summary>The current user's, the newest first.</summary>
    Task<Blob<ImmutableArray<NotificationView>>> ListAsync();

    /// <exception cref="ArgumentException">None has this <see cref="NotificationView.Number"/>.</exception>
    /// <exception cref="InvalidOperationException">The tap does nothing.</exception>
    Task TapAsync(int number);

    /// <exception cref="ArgumentException">None has this <see cref="NotificationView.Number"/>.</exception>
    /// <exception cref="InvalidOperationException">It is ongoing.</exception>
    Task DismissAsync(int number);
}

/// <summary>How the system tells SystemUI what to show.</summary>
[BinderInterface("com.android.internal.statusbar.IStatusBar")]
internal interface IStatusBar
{
    void OnPosted(Blob<NotificationView> posted);

    void OnRemoved(int number);
}

/// <summary>A notification that has been posted. Its number is unique on the device, and stays through updates.</summary>
internal sealed record NotificationView(int Number, string Package, int Uid, string? Tag, int Id, Notification Notification)
{
    /// <summary>Android's name for it.</summary>
    public string Key => $"{Uids.User(Uid)}|{Package}|{Id}|{Tag ?? "null"}|{Uid}";

    /// <summary>A service is in the foreground with it.</summary>
    public bool ForService { get; init; }

    /// <summary>The user cannot swipe it away.</summary>
    public bool IsOngoing => ForService || Notification.Ongoing;
}

/// <summary>Published when a service has come to the foreground, or is back there after a restart.</summary>
internal sealed record ServiceNotificationPosted(int Uid, string Package, int Id, Notification Notification);

/// <summary>Published when it has left the foreground. A notification that is not removed becomes an ordinary one.</summary>
internal sealed record ServiceNotificationEnded(int Uid, string Package, int Id, bool Remove);
