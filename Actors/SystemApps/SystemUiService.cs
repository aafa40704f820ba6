using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Logging;

namespace AndroidActors.Actors.SystemApps;

/// <summary>
/// The service by which system_server starts SystemUI. Its app is persistent, so it comes back whenever it dies.
/// </summary>
internal sealed class SystemUiService : Service
{
    protected internal override Task OnCreateAsync()
    {
        Log.Info("SystemUIService", "Starting SystemUI services for user 0.");
        return Task.CompletedTask;
    }
}
