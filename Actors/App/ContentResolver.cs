using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

/// <summary>
/// An app's way to every provider, which it starts on demand. With no such provider a query gives null, and the other operations
/// throw an <see cref="ArgumentException"/>. A query is tried again if the provider dies; during the others, this process dies
/// too.
/// </summary>
public sealed class ContentResolver : ContentInterface
{
    private readonly ActivityThread _main;

    internal ContentResolver(ActivityThread main) => _main = main;

    /// <summary>Returns the MIME type of a <c>content:</c> URI, or null. It needs no permission.</summary>
    public override async Task<string?> GetTypeAsync(AndroidUri uri) =>
        uri.Scheme != "content" ? null
        : _main.Providers.Local(uri.Authority) is { } local ? await local.GetTypeAsync(uri)
        : await (await _main.Process.GetServiceAsync<IProviderManager>()).GetProviderMimeTypeAsync(uri);

    /// <summary>
    /// Takes a stable reference: this process is killed if the provider dies while it is held. Null if there is none.
    /// </summary>
    public Task<ContentProviderClient?> AcquireContentProviderClientAsync(string authority) =>
        AcquireAsync(authority, stable: true);

    /// <summary>Takes a reference that survives the provider's death. Null if there is no such provider.</summary>
    public Task<ContentProviderClient?> AcquireUnstableContentProviderClientAsync(string authority) =>
        AcquireAsync(authority, stable: false);

    /// <summary>Has the observer told of changes at the URI and above it, until it is unregistered or the process ends.</summary>
    /// <param name="uri">What to observe.</param>
    /// <param name="notifyForDescendants">Whether changes below the URI count too.</param>
    /// <param name="observer">Who is told.</param>
    /// <exception cref="System.Security.SecurityException">There is no such provider, or this app may not open it.</exception>
    public async Task RegisterContentObserverAsync(AndroidUri uri, bool notifyForDescendants, ContentObserver observer) =>
        await (await ContentService).RegisterContentObserverAsync(_main.Providers.Add(observer), uri, notifyForDescendants);

    /// <summary>Ends all of the observer's registrations.</summary>
    public async Task UnregisterContentObserverAsync(ContentObserver observer)
    {
        if (_main.Providers.Remove(observer) is { } id)
            await (await ContentService).UnregisterContentObserverAsync(id);
    }

    /// <summary>Tells the observers of the URI, except <paramref name="origin"/>, that its content has changed.</summary>
    /// <exception cref="System.Security.SecurityException">There is no such provider, or this app may not open it.</exception>
    public async Task NotifyChangeAsync(AndroidUri uri, ContentObserver? origin = null) =>
        await (await ContentService).NotifyChangeAsync(uri, _main.Providers.IdOf(origin));

    /// <summary>Keeps a grant that was offered as persistable, across reboots.</summary>
    /// <exception cref="System.Security.SecurityException">No such offer stands.</exception>
    public async Task TakePersistableUriPermissionAsync(AndroidUri uri, IntentFlags modes) =>
        await (await Grants).TakePersistableAsync(uri, modes);

    /// <summary>Undoes <see cref="TakePersistableUriPermissionAsync"/>.</summary>
    public async Task ReleasePersistableUriPermissionAsync(AndroidUri uri, IntentFlags modes) =>
        await (await Grants).ReleasePersistableAsync(uri, modes);

    /// <summary>The URIs whose grants this app has taken.</summary>
    public async Task<IReadOnlyList<AndroidUri>> GetPersistedUriPermissionsAsync() =>
        (await (await Grants).GetPersistedAsync()).Value;

    /// <summary>The intent as it is resolved: an implicit one without a type gets that of its content.</summary>
    internal async Task<Intent> WithResolvedTypeAsync(Intent intent) =>
        intent.UntypedContent is { } uri ? intent with { Type = await GetTypeAsync(uri) } : intent;

    private protected override async Task<T> UseAsync<T>(
        ContentAction action, AndroidUri uri, Func<IContentProvider, Task<T>> call, T lost)
    {
        var stable = action != ContentAction.Query;
        while (true)
        {
            await using var client = uri.Scheme == "content" ? await AcquireAsync(uri.Authority, stable) : null;
            if (client is null)
            {
                return action == ContentAction.Query ? lost : throw new ArgumentException(action switch
                {
                    ContentAction.Call => $"Unknown authority {uri.Authority}",
                    ContentAction.Update => $"Unknown URI {uri}",
                    _ => $"Unknown URL {uri}",
                });
            }
            try
            {
                return await client.RunAsync(call);
            }
            catch (DeadObjectException)
            {
                if (stable)
                    return lost;
                stable = true;
            }
        }
    }

    private ValueTask<IContentService> ContentService => _main.Process.GetServiceAsync<IContentService>();

    private ValueTask<IUriGrantsManager> Grants => _main.Process.GetServiceAsync<IUriGrantsManager>();

    internal async Task<ContentProviderClient?> AcquireAsync(string? authority, bool stable)
    {
        if (_main.Providers.Local(authority) is { } local)
            return new ContentProviderClient(local);
        var manager = await _main.Process.GetServiceAsync<IProviderManager>();
        var own = _main.Providers.CanInstall(authority) ? _main.Providers : null;
        var client = authority is null
            ? null
            : await ContentProviderClient.AcquireAsync(_main.Process, manager, authority, stable, own);
        if (client is null)
        {
            new ProcessLog(_main.Process)
                .Write(LogBuffer.Main, LogPriority.Error, "ActivityThread", $"Failed to find provider info for {authority}");
        }
        return client;
    }
}

/// <summary>Hears of changes to content.</summary>
/// <param name="handler">Where it runs; by default the main looper.</param>
public abstract class ContentObserver(Handler? handler = null)
{
    internal Handler? Handler => handler;

    /// <summary>The content at this URI has changed.</summary>
    protected internal abstract Task OnChangeAsync(AndroidUri uri);
}
