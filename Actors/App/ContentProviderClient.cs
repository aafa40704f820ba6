using AndroidActors.Actors.App.Providers;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

/// <summary>
/// A reference to one provider, which lends it this process's priority until it is disposed. If the provider dies, the holder of
/// a stable reference is killed, and the calls of an unstable one throw a <see cref="DeadObjectException"/>.
/// </summary>
public sealed class ContentProviderClient : ContentInterface, IAsyncDisposable
{
    private readonly IContentProvider _provider;
    private readonly Func<bool, Task>? _release;
    private bool _died;
    private int _disposed;

    internal ContentProviderClient(IContentProvider provider, Func<bool, Task>? release = null) =>
        (_provider, _release) = (provider, release);

    /// <summary>Gives the reference back.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0 && _release is not null)
            await _release(_died);
    }

    /// <summary>
    /// Null if there is no such provider, or it did not start. <paramref name="own"/> is given if it may install one now.
    /// </summary>
    internal static async Task<ContentProviderClient?> AcquireAsync(
        ProcessState process, IProviderManager manager, string authority, bool stable, ProviderClient? own = null)
    {
        switch (await manager.GetContentProviderAsync(authority, stable, own is not null))
        {
            case ProviderHolder.RunsHere(var launch):
                await own!.InstallAsync([launch]);
                return new(own.Local(authority)!);
            case ProviderHolder.Connected(var connection, var binder):
                // A dead provider is not released, or a stable holder could slip away before the system hears of it.
                return new(
                    BinderProxy.ForUser(
                        (IContentProvider)process.Import(binder, typeof(IContentProvider)), (manager as BinderProxy)?.User),
                    died => died ? manager.UnstableProviderDiedAsync(connection) : manager.ReleaseAsync(connection, stable));
            default:
                return null;
        }
    }

    internal async Task<T> RunAsync<T>(Func<IContentProvider, Task<T>> call)
    {
        ObjectDisposedException.ThrowIf(_disposed == 1, this);
        try
        {
            return await call(_provider);
        }
        catch (DeadObjectException)
        {
            _died = true;
            throw;
        }
    }

    private protected override Task<T> UseAsync<T>(
        ContentAction action, AndroidUri uri, Func<IContentProvider, Task<T>> call, T lost) =>
        RunAsync(call);
}
