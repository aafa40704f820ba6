using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.Services;

namespace AndroidActors.Hosting.Samples.Player;

/// <summary>
/// Plays in the foreground. Its Binder methods run beside the main looper, so they send it a start for each change. A start with
/// no track stops it.
/// </summary>
[Service(Process = ":remote")]
[UsesPermission("android.permission.FOREGROUND_SERVICE")]
internal sealed class PlayerService : Service, IPlayer
{
    private const string TrackKey = "track";
    private const int NotificationId = 1;

    private volatile string? _track;
    private volatile IPlayerListener? _listener;

    public Task WatchAsync(IPlayerListener listener)
    {
        _listener = listener;
        TellListener();
        return Task.CompletedTask;
    }

    public Task PlayAsync(string track) => StartForegroundServiceAsync(IntentFor<PlayerService>().WithExtra(TrackKey, track));

    public Task StopPlayingAsync() => StartServiceAsync(IntentFor<PlayerService>());

    public async Task<bool> SleepAfterAsync(TimeSpan delay)
    {
        if (_track is null)
            return false;
        await AlarmManager.SetExactAndAllowWhileIdleAsync(delay, await SleepIntentAsync());
        return true;
    }

    protected override Task<BinderHandle?> OnBindAsync(Intent intent) =>
        Task.FromResult<BinderHandle?>(Binder.Export<IPlayer>(this));

    protected override async Task<StartMode> OnStartCommandAsync(Intent? intent, StartFlags flags, int startId)
    {
        _track = intent?.Extras.Get<string>(TrackKey);
        if (_track is { } track)
        {
            await StartForegroundAsync(NotificationId, new Notification("Playing", track));
        }
        else
        {
            await AlarmManager.CancelAsync(await SleepIntentAsync());
            await StopForegroundAsync();
            await StopSelfAsync(startId);
        }
        TellListener();
        // If the process dies, the system sends the start again, and the track goes on.
        return StartMode.RedeliverIntent;
    }

    private async Task<PendingIntent> SleepIntentAsync() =>
        (await this.GetBroadcastPendingIntentAsync(0, IntentFor<SleepReceiver>()))!;

    private void TellListener()
    {
        try
        {
            _listener?.OnTrackChanged(_track);
        }
        catch (DeadObjectException)
        {
            // The screen's process has died. The next one asks again.
        }
    }
}
