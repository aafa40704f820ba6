using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>The way to content providers.</summary>
    public ContentResolver ContentResolver => new(Package.Thread);

    /// <summary>
    /// The few settings that the system keeps every process informed of, such as <c>time_12_24</c>, as strings.
    /// </summary>
    public Bundle CoreSettings => Package.Thread.CoreSettings;

    /// <summary>Lets another app use a URI until it is revoked, either app is force-stopped, or the runtime restarts.</summary>
    /// <param name="toPackage">The other app.</param>
    /// <param name="uri">A URI that this app may use itself, of a provider that allows grants.</param>
    /// <param name="modes">The Grant flags of <see cref="IntentFlags"/>.</param>
    /// <exception cref="System.Security.SecurityException">This app cannot grant it.</exception>
    public async Task GrantUriPermissionAsync(string toPackage, AndroidUri uri, IntentFlags modes) =>
        await (await UriGrants).GrantAsync(toPackage, uri, modes);

    /// <summary>Ends all grants of the URI and of those below it. An app that has only a grant itself ends its own.</summary>
    public async Task RevokeUriPermissionAsync(AndroidUri uri, IntentFlags modes) =>
        await (await UriGrants).RevokeAsync(uri, modes);

    /// <summary>Whether the uid has been granted the URI. The provider's own permissions do not count.</summary>
    public async Task<bool> CheckUriPermissionAsync(AndroidUri uri, int uid, IntentFlags modes) =>
        await (await UriGrants).CheckAsync(uri, uid, modes);

    private ValueTask<IUriGrantsManager> UriGrants => Package.Thread.Process.GetServiceAsync<IUriGrantsManager>();
}
