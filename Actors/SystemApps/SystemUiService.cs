using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.SystemApps;

/// <summary>
/// The service by which system_server starts SystemUI. Its app is persistent, so it comes back whenever it dies.
/// </summary>
internal sealed class SystemUiService : Service
{
    public const string ActionShowNotifications = "com.android.systemui.action.SHOW_NOTIFICATIONS";

    private StatusBar? _statusBar;

    protected internal override Task OnCreateAsync()
    {
        Log.Info("SystemUIService", "Starting SystemUI services for user 0.");
        return Task.CompletedTask;
    }

    protected internal override async Task<StartMode> OnStartCommandAsync(Intent? intent, StartFlags flags, int startId)
    {
        if (intent?.Action == ActionShowNotifications && _statusBar is null)
        {
            var manager = await Package.Thread.Process.GetServiceAsync<INotificationManager>();
            await manager.RegisterStatusBarAsync(Binder.Export<IStatusBar>(_statusBar = new StatusBar()));
        }
        return StartMode.Sticky;
    }
}
