using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Notifications;

namespace AndroidActors.Actors.SystemApps;

/// <summary>SystemUI's list of notifications. There is no screen, so it shows them in the log.</summary>
internal sealed class StatusBar : IStatusBar
{
    private const string Tag = "StatusBar";

    private readonly Dictionary<int, string> _keys = [];

    public void OnPosted(Blob<NotificationView> posted)
    {
        var view = posted.Value;
        var verb = _keys.TryAdd(view.Number, view.Key) ? "Showing" : "Updating";
        Log.Info(Tag, $"{verb} {view.Key}: {view.Notification.Title}");
    }

    public void OnRemoved(int number)
    {
        if (_keys.Remove(number, out var key))
            Log.Info(Tag, $"Removing {key}");
    }
}
