using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App.SystemServices;

/// <summary>Registers listeners for the shell's <c>app</c> command. They log each call under the tag StandIn.</summary>
internal static class ListenerCommands
{
    private const string Audio = "audio focus";

    public static Task PerformAsync(Activity activity, ListenerCommand command)
    {
        var name = activity.ComponentName;
        return command switch
        {
            ListenerCommand.Watch(var subject, false) => ReplaceAsync(activity, Label(subject), null),
            ListenerCommand.Watch(var subject, true) => ReplaceAsync(activity, Label(subject), () => subject switch
            {
                Watched.Location => activity.LocationManager.RequestLocationUpdatesAsync(fix => Note($"onLocationChanged {fix}")),
                Watched.Network => activity.ConnectivityManager.RegisterDefaultNetworkCallbackAsync(
                    network => Note(network is null ? "onLost" : $"onAvailable {network}")),
                _ => activity.DisplayManager.RegisterDisplayListenerAsync(
                    displays => Note($"onDisplaysChanged {string.Join(',', displays.Select(display => display.Id))}")),
            }),
            ListenerCommand.Focus({ } gain, var pauses) => ReplaceAsync(activity, Audio, () => activity.AudioManager
                .RequestAudioFocusAsync(gain, change => Note($"onAudioFocusChange {ConstantName.Of(change)}"), pauses)),
            _ => ReplaceAsync(activity, Audio, null),
        };

        Task Note(string callback)
        {
            Log.Debug("StandIn", $"{name} {callback}");
            return Task.CompletedTask;
        }
    }

    private static string Label(Watched subject) => subject.ToString().ToLowerInvariant();

    /// <summary>The new one comes before the old one goes, so that no other app gets the audio focus in between.</summary>
    private static async Task ReplaceAsync(Context context, string subject, Func<Task<IAsyncDisposable>>? register)
    {
        var (held, key) = (context.Package.Thread.Listeners.HeldForShell, (context.PackageName, subject));
        var old = held.GetValueOrDefault(key);
        if (register is not null)
            held[key] = await register();
        else if (!held.Remove(key))
            throw new InvalidOperationException($"{context.PackageName} has no listener for {subject}");
        await (old?.DisposeAsync() ?? default);
    }
}
