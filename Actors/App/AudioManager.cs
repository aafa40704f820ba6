using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App;

/// <summary>An app's way to the audio focus.</summary>
public sealed class AudioManager
{
    private readonly Context _context;

    internal AudioManager(Context context) => _context = context;

    private ValueTask<IAudioService> Service => _context.SystemServiceAsync<IAudioService>();

    /// <summary>Takes the focus from whoever has it.</summary>
    /// <param name="gain">One of the four kinds of gain.</param>
    /// <param name="listener">Told on the main looper of each loss, and when the focus is back.</param>
    /// <param name="pausesWhenDucked">Has it told of a loss that may duck, which the system otherwise handles by itself.</param>
    /// <returns>Dispose it to abandon the focus.</returns>
    /// <exception cref="InvalidOperationException">The device has 100 requests already.</exception>
    public async Task<IAsyncDisposable> RequestAudioFocusAsync(
        AudioFocus gain, Func<AudioFocus, Task> listener, bool pausesWhenDucked = false)
    {
        var service = await Service;
        return await _context.Package.Thread.Listeners.AddAsync(
            listener, token => service.RequestFocusAsync(token, _context.PackageName, gain, pausesWhenDucked),
            service.AbandonFocusAsync);
    }
}
