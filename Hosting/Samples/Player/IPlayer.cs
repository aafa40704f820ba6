namespace AndroidActors.Hosting.Samples.Player;

/// <summary>The service, as the screen calls it from another process. A plain interface is all that Binder needs.</summary>
public interface IPlayer
{
    /// <summary>Tells the listener what is playing, now and at each change.</summary>
    Task WatchAsync(IPlayerListener listener);

    /// <summary>Plays a track until it is stopped.</summary>
    Task PlayAsync(string track);

    /// <summary>Stops playing.</summary>
    Task StopPlayingAsync();

    /// <summary>Stops playing after this time. False if nothing is playing.</summary>
    Task<bool> SleepAfterAsync(TimeSpan delay);
}

/// <summary>The screen, as the service calls it back.</summary>
public interface IPlayerListener
{
    /// <summary>Oneway, since it returns void. The track is null when nothing is playing.</summary>
    void OnTrackChanged(string? track);
}
