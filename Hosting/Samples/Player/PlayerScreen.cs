using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Player;

/// <summary>Is bound to the service while it is visible. It has no state of its own to save: the service tells it all.</summary>
[Activity(MainLauncher = true, Label = "Player")]
internal sealed class PlayerScreen : Activity, IPlayerListener
{
    private readonly Connection _connection;
    private IPlayer? _player;
    private volatile string _status = "Connecting";

    public PlayerScreen() => _connection = new Connection(this);

    public void OnTrackChanged(string? track) => _status = track is null ? "Stopped" : $"Playing {track}";

    protected override Task OnStartAsync() => BindServiceAsync(IntentFor<PlayerService>(), _connection, BindFlags.AutoCreate);

    protected override Task OnStopAsync()
    {
        _player = null;
        return UnbindServiceAsync(_connection);
    }

    protected override Task<string> OnDrawAsync() => Task.FromResult($"{_status}\n[play] [stop] [sleep]");

    protected override async Task<bool> OnClickAsync(string target)
    {
        switch (target)
        {
            case "play":
                await CallAsync(player => player.PlayAsync("Aria"));
                return true;
            case "stop":
                await CallAsync(player => player.StopPlayingAsync());
                return true;
            case "sleep":
                await CallAsync(player => player.SleepAfterAsync(TimeSpan.FromMinutes(30)));
                return true;
            default:
                return false;
        }
    }

    /// <summary>The other process can die at any moment, also in the middle of a call.</summary>
    private async Task CallAsync(Func<IPlayer, Task> call)
    {
        try
        {
            if (_player is not null)
                await call(_player);
        }
        catch (RemoteException)
        {
            _status = "The player does not answer";
        }
    }

    private sealed class Connection(PlayerScreen screen) : ServiceConnection
    {
        protected override Task OnServiceConnectedAsync(ComponentName name, BinderHandle service)
        {
            screen._player = Binder.AsInterface<IPlayer>(service);
            return screen.CallAsync(player => player.WatchAsync(screen));
        }

        protected override Task OnServiceDisconnectedAsync(ComponentName name)
        {
            (screen._player, screen._status) = (null, "Connecting");
            return Task.CompletedTask;
        }
    }
}
