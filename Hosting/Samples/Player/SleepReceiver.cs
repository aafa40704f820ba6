using AndroidActors.Actors.App;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Samples.Player;

/// <summary>Gets the sleep timer's alarm, and stops the music.</summary>
[BroadcastReceiver(Process = ":remote")]
internal sealed class SleepReceiver : BroadcastReceiver
{
    protected override Task OnReceiveAsync(Context context, Intent intent) =>
        context.StartServiceAsync(context.IntentFor<PlayerService>());
}
