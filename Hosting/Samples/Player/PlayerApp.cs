using AndroidActors.Hosting.Device;

namespace AndroidActors.Hosting.Samples.Player;

/// <summary>A music player: a screen, a bound foreground service in a process of its own, and a sleep timer.</summary>
public static class PlayerApp
{
    /// <summary>The name of its package, and of the process of its screen.</summary>
    public const string Name = "sample.player";

    /// <summary>The process of its service.</summary>
    public const string Remote = $"{Name}:remote";

    /// <summary>The app, ready to install.</summary>
    public static AppPackage Package =>
        AppPackage.FromTypes(Name, typeof(PlayerScreen), typeof(PlayerService), typeof(SleepReceiver));
}
