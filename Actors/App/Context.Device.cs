namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Says whether the screen is on, and gives out wake locks.</summary>
    public PowerManager PowerManager => new(Package.Thread.Process);

    /// <summary>Says which user the app runs for, and in what state that user is.</summary>
    public UserManager UserManager => new(this);

    /// <summary>Lists the displays.</summary>
    public DisplayManager DisplayManager => new(this);

    /// <summary>Says how the screen is turned.</summary>
    public WindowManager WindowManager => new(this);

    /// <summary>Says whether there is a network.</summary>
    public ConnectivityManager ConnectivityManager => new(this);

    /// <summary>Says where the device is.</summary>
    public LocationManager LocationManager => new(this);

    /// <summary>Gives out the audio focus.</summary>
    public AudioManager AudioManager => new(this);

    /// <summary>Says how apps have been used.</summary>
    public UsageStatsManager UsageStatsManager => new(this);

    /// <summary>Says how much room there is for files.</summary>
    public StorageStatsManager StorageStatsManager => new(this);

    internal ValueTask<T> SystemServiceAsync<T>() where T : class => Package.Thread.Process.GetServiceAsync<T>();
}
