using AndroidActors.Actors.Os.Loopers;

namespace AndroidActors.Actors.Os;

/// <summary>A process that runs app code on loopers.</summary>
internal interface IThreadHost
{
    Looper MainLooper { get; }

    /// <summary>Starts a looper as a child of the process. Safe on any thread.</summary>
    Looper StartLooper(string name, bool quitAllowed = true);

    /// <summary>Called on the looper that threw. It ends with the process's death.</summary>
    Task OnUncaughtAsync(Looper looper, Exception exception);
}
