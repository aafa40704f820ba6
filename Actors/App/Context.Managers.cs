namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Has the system send pending intents later.</summary>
    public AlarmManager AlarmManager => new(this);

    /// <summary>Says which operations this app is allowed.</summary>
    public AppOpsManager AppOpsManager => new(this);

    /// <summary>Reads the battery, and this app's use of it.</summary>
    public BatteryManager BatteryManager => new(Package.Thread.Process);

    /// <summary>Posts notifications.</summary>
    public NotificationManager NotificationManager => new(this);
}
