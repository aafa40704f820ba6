namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Has the system send pending intents later.</summary>
    public AlarmManager AlarmManager => new(this);

    /// <summary>Posts notifications.</summary>
    public NotificationManager NotificationManager => new(this);
}
