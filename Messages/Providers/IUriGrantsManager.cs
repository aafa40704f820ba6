using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Providers;

/// <summary>
/// Lets one app use single URIs of a provider that it could not use otherwise. Modes are an intent's Grant flags.
/// </summary>
[BinderInterface("android.app.IUriGrantsManager", "uri_grants")]
internal interface IUriGrantsManager
{
    Task GrantAsync(string targetPackage, AndroidUri uri, IntentFlags modes);

    Task RevokeAsync(AndroidUri uri, IntentFlags modes);

    /// <summary>Only grants count, not the provider's permissions.</summary>
    Task<bool> CheckAsync(AndroidUri uri, int uid, IntentFlags modes);

    /// <summary>Completes once it is in storage.</summary>
    Task TakePersistableAsync(AndroidUri uri, IntentFlags modes);

    Task ReleasePersistableAsync(AndroidUri uri, IntentFlags modes);

    Task<Blob<ImmutableArray<AndroidUri>>> GetPersistedAsync();
}

/// <summary>How other system services read the grants.</summary>
[BinderInterface("com.android.server.uri.UriGrantsManagerInternal")]
internal interface IUriGrantsInternal
{
    /// <summary>By the uid that holds them, oldest first.</summary>
    Task<Blob<ImmutableDictionary<int, ImmutableList<UriGrant>>>> GetGrantsAsync();
}

/// <summary>One mode of access to one URI, given to one package.</summary>
/// <param name="Uri">The URI.</param>
/// <param name="Write">Writing, or else reading.</param>
/// <param name="Source">The provider's package.</param>
/// <param name="Target">The package that it was given to.</param>
/// <param name="Uid">That package's uid.</param>
internal sealed record UriGrant(AndroidUri Uri, bool Write, string Source, string Target, int Uid)
{
    /// <summary>It covers every URI below it too.</summary>
    public bool Prefix { get; init; }

    /// <summary>The token of the activity that it ends with.</summary>
    public int? Owner { get; init; }

    public Persistence Persistence { get; init; }
}

internal enum Persistence { None, Offered, Taken }

/// <summary>From the activity task manager: grants that it has checked.</summary>
internal sealed record AddUriGrants(ImmutableArray<UriGrant> Grants);

/// <summary>From the activity task manager: an activity that had grants has gone.</summary>
internal sealed record UriOwnerGone(int Uid, int Token);
