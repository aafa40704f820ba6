using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Providers;

/// <summary>Keeps the URI grants. Those that an app has taken are in storage too.</summary>
internal sealed class UriGrantsService(SystemContext system)
    : SystemService(system), IUriGrantsManager, IUriGrantsInternal, IDumpable
{
    private const string Tag = "UriGrantsManagerService";
    private const string KeyPrefix = "uri-grants/";

    private ImmutableDictionary<int, ImmutableList<UriGrant>> _grants = [];

    public override Task OnStartAsync() => PublishAsync<IUriGrantsManager>();

    public override async Task OnSystemReadyAsync()
    {
        foreach (var (key, text) in (await Storage.ReadAsync(KeyPrefix)).Value)
        {
            var stored = UriGrantText.Parse(key[KeyPrefix.Length..], (string)text);
            // A package may have gone while its grants were still being written.
            var packages = PackagesOf(stored[0].Uid);
            var valid =
                stored.FindAll(grant => packages.Find(grant.Target)?.Uid == grant.Uid && packages.Find(grant.Source) is not null);
            _grants = _grants.SetItem(stored[0].Uid, stored);
            await SetAsync(stored[0].Uid, valid);
        }
    }

    public Task GrantAsync(string targetPackage, AndroidUri uri, IntentFlags modes)
    {
        Check(modes, UriGrantRules.AllModes);
        Add(UriGrantRules.Decide(Packages, Binder.CallingUid, Of(Binder.CallingUid), targetPackage, uri, modes).Grants);
        return Task.CompletedTask;
    }

    /// <summary>
    /// Whoever has the access without a grant revokes everyone's. Others give up their own, except an activity's.
    /// </summary>
    public Task RevokeAsync(AndroidUri uri, IntentFlags modes)
    {
        Check(modes, UriGrantRules.AllModes);
        var caller = Binder.CallingUid;
        if (ProviderRules.Find(Packages, uri.Authority) is not { } provider)
            return Task.CompletedTask;
        var everyone = UriGrantRules.HasOwnAccess(Packages, provider, uri, caller, modes);
        return RemoveAsync(grant => modes.HasFlag(UriGrantRules.Flag(grant.Write)) && ProviderRules.IsAtOrBelow(grant.Uri, uri)
            && Uids.User(grant.Uid) == CallingUser && (everyone || (grant.Uid == caller && grant.Owner is null)));
    }

    public Task<bool> CheckAsync(AndroidUri uri, int uid, IntentFlags modes) =>
        Task.FromResult(uid == Uids.Root || ((modes & UriGrantRules.Access) != 0 && UriGrantRules.Cover(Of(uid), uri, modes)));

    public Task TakePersistableAsync(AndroidUri uri, IntentFlags modes)
    {
        Check(modes, UriGrantRules.Access);
        var (uid, held) = (Binder.CallingUid, Of(Binder.CallingUid));
        var taken = held.Where(grant =>
            grant.Uri == uri && grant.Persistence != Persistence.None && modes.HasFlag(UriGrantRules.Flag(grant.Write)))
            .Select(grant => grant with { Owner = null, Persistence = Persistence.Taken }).Distinct().ToArray();
        if (!UriGrantRules.Cover(taken, uri, modes))
            throw new SecurityException(
                $"No persistable permission grants found for UID {uid} and Uri {UriGrantRules.Text(uri, uid)}");
        held = held.RemoveRange(taken).AddRange(taken);
        var uris = held.Where(IsTaken).Reverse().Select(grant => grant.Uri).Distinct();
        var oldest = uris.Skip(Kernel.Settings.GetInt("providers.max-persisted-grants")).ToHashSet();
        return SetAsync(uid, held.RemoveAll(grant => IsTaken(grant) && oldest.Contains(grant.Uri)));
    }

    public Task ReleasePersistableAsync(AndroidUri uri, IntentFlags modes)
    {
        Check(modes, UriGrantRules.Access);
        var uid = Binder.CallingUid;
        return Of(uid).Exists(grant => grant.Uri == uri)
            ? SetAsync(uid,
                Of(uid).RemoveAll(grant => IsTaken(grant) && grant.Uri == uri && modes.HasFlag(UriGrantRules.Flag(grant.Write))))
            : throw new SecurityException($"No permission grants found for UID {uid} and Uri {UriGrantRules.Text(uri, uid)}");
    }

    public Task<Blob<ImmutableArray<AndroidUri>>> GetPersistedAsync() =>
        Task.FromResult(new Blob<ImmutableArray<AndroidUri>>(
            [.. Of(Binder.CallingUid).Where(IsTaken).Select(grant => grant.Uri).Distinct()]));

    public Task<Blob<ImmutableDictionary<int, ImmutableList<UriGrant>>>> GetGrantsAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<int, ImmutableList<UriGrant>>>(_grants));

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(new Blob<string>(UriGrantText.Dump(_grants)))
        : throw new ArgumentException("the dump of URI grants takes no arguments");

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case AddUriGrants(var grants):
                Add(grants);
                break;
            case UriOwnerGone(var uid, var token):
                Detach(SetAsync(uid, Of(uid).RemoveAll(grant => grant.Owner == token)));
                break;
            case PackageForceStopped(var package, var stoppedUid, _):
                Detach(ForgetAsync(package, stoppedUid, takenToo: false));
                break;
            case PackageDataCleared(var package, var clearedUid):
                Detach(ForgetAsync(package, clearedUid, takenToo: true));
                break;
            case PackagesChanged { Before: { } removed, After: null }:
                Detach(ForgetAsync(removed.Name, removed.Uid, takenToo: true));
                break;
        }
    }

    private static bool IsTaken(UriGrant grant) => grant.Persistence == Persistence.Taken;

    private static void Check(IntentFlags modes, IntentFlags allowed)
    {
        if (Uids.IsIsolated(Binder.CallingUid))
            throw new SecurityException("Isolated process not allowed to change URI permissions");
        if ((modes & ~allowed) != 0)
            throw new ArgumentException($"Requested flags 0x{(int)modes:x}, but only 0x{(int)allowed:x} are allowed");
    }

    private ImmutableList<UriGrant> Of(int uid) => _grants.GetValueOrDefault(uid, []);

    private void Add(ImmutableArray<UriGrant> grants)
    {
        foreach (var grant in grants)
        {
            var held = Of(grant.Uid).Remove(grant).Add(grant);
            if (held.Count > Kernel.Settings.GetInt("providers.max-grants") && held.Find(old => !IsTaken(old)) is { } oldest)
            {
                Log.Warn(Tag, $"{grant.Target} has too many URI grants; dropping {oldest.Uri}");
                held = held.Remove(oldest);
            }
            _grants = _grants.SetItem(grant.Uid, held);
        }
    }

    private async Task ForgetAsync(string package, int uid, bool takenToo)
    {
        try
        {
            await RemoveAsync(grant => Uids.User(grant.Uid) == Uids.User(uid)
                && (grant.Source == package || grant.Target == package) && (takenToo || !IsTaken(grant)));
        }
        catch (Exception failure) when (failure is RemoteException or InvalidOperationException)
        {
            Log.Error(Tag, $"Failed writing Uri grants: {failure.Message}");
        }
    }

    private Task RemoveAsync(Predicate<UriGrant> match) =>
        Task.WhenAll([.. _grants.Where(entry => entry.Value.Exists(match))
            .Select(entry => SetAsync(entry.Key, entry.Value.RemoveAll(match)))]);

    /// <summary>In force at once. The task ends when storage has the taken ones.</summary>
    private Task SetAsync(int uid, ImmutableList<UriGrant> held)
    {
        var (before, after) = (Of(uid).FindAll(IsTaken), held.FindAll(IsTaken));
        _grants = held.IsEmpty ? _grants.Remove(uid) : _grants.SetItem(uid, held);
        return before.SequenceEqual(after)
            ? Task.CompletedTask
            : Storage.WriteAsync($"{KeyPrefix}{uid}", new Blob<object?>(after.IsEmpty ? null : UriGrantText.Store(after)));
    }
}
