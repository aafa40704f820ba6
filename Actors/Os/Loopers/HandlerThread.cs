using AndroidActors.Actors.Os.Ipc;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>A further looper in the calling process. It is an actor, and costs no thread while it is idle.</summary>
public sealed class HandlerThread
{
    private HandlerThread(Looper looper) => Looper = looper;

    /// <summary>The looper to give to a <see cref="Handler"/>.</summary>
    public Looper Looper { get; }

    /// <summary>Starts one. It ends with its process, or when told to quit.</summary>
    public static HandlerThread Start(string name) => new(
        (BinderThread.Required.Process.Host
            ?? throw new InvalidOperationException("This process runs no loopers.")).StartLooper(name));

    /// <inheritdoc cref="Looper.Quit()"/>
    public void Quit() => Looper.Quit();

    /// <inheritdoc cref="Looper.QuitSafely"/>
    public void QuitSafely() => Looper.QuitSafely();
}
