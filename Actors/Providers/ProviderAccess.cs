using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

/// <summary>Applies the provider rules, and asks for the caller's URI grants only where those rules refuse.</summary>
internal static class ProviderAccess
{
    public static async Task<ImmutableList<UriGrant>> GrantsAsync(IUriGrantsInternal service, int uid) =>
        (await service.GetGrantsAsync()).Value.GetValueOrDefault(uid, []);

    /// <summary>Android's refusal to open the provider; null if the caller may. A grant of any of its URIs is enough.</summary>
    public static async Task<string?> OpenDenialAsync(
        PackageIndex index, InstalledProvider provider, CallingIdentity caller, AppProcess? process, IUriGrantsInternal grants) =>
        ProviderRules.MayOpen(index, provider, caller.Uid)
        || (await GrantsAsync(grants, caller.Uid)).Exists(grant => provider.Info.Authorities.Contains(grant.Uri.Authority!))
            ? null
            : ProviderRules.OpenDenial(provider, process, caller.Pid, caller.Uid);
}
