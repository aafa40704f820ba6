namespace AndroidActors.Actors.App;

/// <summary>The first object of an app in each of its processes.</summary>
public partial class Application : Context
{
    /// <summary>Runs before any activity, service or receiver of the process.</summary>
    protected internal virtual Task OnCreateAsync() => Task.CompletedTask;
}
