using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Tests.Os;

/// <summary>Base of the tests in which A serves an object and B calls it.</summary>
public abstract class BinderTest : TwoAppsTest
{
    protected BinderHandle Handle { get; private set; } = null!;

    /// <summary>Exports the object from A, and returns B's proxy for it.</summary>
    private protected async Task<IRemote> ServeAsync(Remote remote)
    {
        Handle = await OnAsync(A, () => Binder.Export<IRemote>(remote));
        return await OnAsync(B, () => Binder.AsInterface<IRemote>(Handle));
    }

    /// <summary>An object whose calls take so many milliseconds, and note their start and end.</summary>
    private protected Remote Slow(int milliseconds) => new(async (value, _) =>
    {
        Notes.Add($"+{value as string}");
        await Actors.Os.SystemClock.SleepAsync(Ms(milliseconds));
        Notes.Add($"-{value as string}");
        return null;
    });
}
