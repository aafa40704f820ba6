namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Says whether the screen is on, and gives out wake locks.</summary>
    public PowerManager PowerManager => new(Package.Thread.Process);
}
