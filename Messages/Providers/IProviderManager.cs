using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Messages.Providers;

/// <summary>The activity manager's content providers, as apps and the shell call them.</summary>
[BinderInterface("android.app.IActivityManager.Providers", "activity/providers")]
internal interface IProviderManager
{
    /// <summary>Takes a reference, and starts the provider if need be. Null if there is none, or it did not publish.</summary>
    /// <param name="authority">One of its authorities.</param>
    /// <param name="stable">Whether the caller is to die with the provider while it has the reference.</param>
    /// <param name="canInstall">The caller holds its main looper, so a provider of its own process cannot be installed for
    /// it.</param>
    /// <exception cref="System.Security.SecurityException">The caller may use no part of it.</exception>
    Task<ProviderHolder?> GetContentProviderAsync(string authority, bool stable, bool canInstall);

    Task ReleaseAsync(long connection, bool stable);

    /// <summary>
    /// A call has failed. Completes when the system too knows of the death, so that a new reference starts a new process.
    /// </summary>
    Task UnstableProviderDiedAsync(long connection);

    Task PublishContentProvidersAsync(PublishedProvider[] providers);

    /// <summary>Needs no permission. Null if the provider is missing, fails or does not answer.</summary>
    Task<string?> GetProviderMimeTypeAsync(AndroidUri uri);

    /// <summary>For a provider: Android's words for what the uid lacks to read or write the URI; null if it may.</summary>
    Task<string?> CheckAccessAsync(ComponentName provider, AndroidUri uri, int uid, bool write);
}

/// <summary>The providers' part in the boot.</summary>
[BinderInterface("com.android.server.am.ActivityManagerService.Providers")]
internal interface IProviderBoot
{
    /// <summary>Completes when the providers that run in system_server have been published.</summary>
    Task InstallSystemProvidersAsync();
}

/// <summary>How the system calls a process about content.</summary>
[BinderInterface("android.app.IApplicationThread.Providers")]
internal interface IProviderThread
{
    /// <summary>Does nothing if the process already has it.</summary>
    void ScheduleInstallProvider(ProviderLaunch provider);

    void ScheduleContentChange(int observer, AndroidUri uri, int originUid);
}

/// <summary>Keeps the content observers. A process numbers its own.</summary>
[BinderInterface("android.content.IContentService", "content")]
internal interface IContentService
{
    Task RegisterContentObserverAsync(int observer, AndroidUri uri, bool notifyForDescendants);

    Task UnregisterContentObserverAsync(int observer);

    /// <summary>The caller's observer <paramref name="origin"/> is not told.</summary>
    Task NotifyChangeAsync(AndroidUri uri, int? origin);
}

internal sealed record ProviderLaunch(ApplicationInfo Application, ProviderInfo Info) : IParcelable;

internal sealed record PublishedProvider(ComponentName Name, BinderHandle Binder) : IParcelable;

/// <summary>How a client comes by a provider.</summary>
internal abstract record ProviderHolder : IParcelable
{
    internal sealed record Connected(long Connection, BinderHandle Binder) : ProviderHolder;

    /// <summary>It belongs in the caller's process, which is to install it now.</summary>
    internal sealed record RunsHere(ProviderLaunch Launch) : ProviderHolder;
}
