using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Packages;

// What each user has of the packages: one index a user, with that user's uids and states.
internal sealed partial class PackageManagerService : IPackageManagerUsers
{
    /// <summary>Marks a package that only further users have.</summary>
    private const string AbsentPrefix = "user/0/absent/";

    private readonly Dictionary<int, (PackageIndex Index, UserState State)> _further = [];
    private readonly Dictionary<int, ImmutableList<PreferredActivity>> _preferred = [];
    private readonly HashSet<string> _absent = [];

    private PackageIndex CallersIndex => IndexOf(CallingUser);

    private ImmutableList<PreferredActivity> CallersPreferred => PreferredOf(CallingUser);

    public Task<bool> InstallExistingAsync(string package) => InTurnAsync("INSTALL_PACKAGES", async () =>
    {
        if (_index.Find(package) is null)
            return false;
        await InstallForAsync([CallingUser], package, grantAll: false);
        return true;
    });

    public Task SetUserStateAsync(int user, UserState state) => InTurnAsync("MANAGE_USERS", async () =>
    {
        var index = _further.TryGetValue(user, out var known) ? known.Index : await ReadUserAsync(user);
        foreach (var package in index.Packages.Where(package => !IsSingle(package)))
            index = index.With(package.While(state));
        _further[user] = (index, state);
        Announce(user, null, null);
        return true;
    });

    public Task RemoveUserAsync(int user) => InTurnAsync("MANAGE_USERS", async () =>
    {
        foreach (var package in IndexOf(user).Packages.Where(package => !IsSingle(package)))
            await CommitForAsync(user, package.Name, null);
        await Installer.DestroyUserDataAsync(user);
        _preferred.Remove(user);
        return _further.Remove(user);
    });

    /// <summary>One SettingsProvider serves all users.</summary>
    private static bool IsSingle(InstalledPackage package) => package.Name == SystemPackages.Settings.Name.Package;

    private static string PreferredKeyOf(int user) => (user == UserIds.System ? "" : UserIds.StoragePrefix(user)) + PreferredKey;

    private PackageIndex IndexOf(int user) => user == UserIds.System
        ? _absent.Aggregate(_index, (index, name) => index.Without(name))
        : _further.GetValueOrDefault(user).Index ?? PackageIndex.Empty;

    private ImmutableList<PreferredActivity> PreferredOf(int user) => _preferred.GetValueOrDefault(user, []);

    private void Announce(int user, InstalledPackage? before, InstalledPackage? after) =>
        Services.Publish(new PackagesChanged(IndexOf(user), PreferredOf(user), before, after) { User = user });

    private async Task ReadPreferredAsync(int user) => _preferred[user] =
        (ImmutableList<PreferredActivity>?)(await Storage.ReadAsync(PreferredKeyOf(user))).Value.Values.FirstOrDefault() ?? [];

    private async Task ReadSystemUserAsync()
    {
        await ReadPreferredAsync(UserIds.System);
        _absent.UnionWith((await Storage.ReadAsync(AbsentPrefix)).Value.Keys.Select(key => key[AbsentPrefix.Length..]));
    }

    /// <summary>A user has every system app, and those others that were installed for it.</summary>
    private async Task<PackageIndex> ReadUserAsync(int user)
    {
        await ReadPreferredAsync(user);
        var prefix = UserIds.StoragePrefix(user) + PackagePrefix;
        var (stored, index) = ((await Storage.ReadAsync(prefix)).Value, PackageIndex.Empty);
        foreach (var package in _index.Packages)
        {
            var state = (PackageUserState?)stored.GetValueOrDefault(prefix + package.Name);
            if (state is not null || package.IsSystem)
                index = index.With(IsSingle(package) ? package : (state ?? PackageUserState.Fresh(package)).Apply(package, user));
        }
        return index;
    }

    private async Task InstallForAsync(int[] users, string name, bool grantAll)
    {
        var package = _index.Find(name)!;
        if (users.Contains(UserIds.System) && _absent.Contains(name))
        {
            await Installer.DestroyAppDataAsync(name, [UserIds.System]);
            await SetAbsentAsync(name, false);
            Announce(UserIds.System, null, package);
        }
        foreach (var user in users.Where(_further.ContainsKey))
        {
            var own = IndexOf(user).Find(name);
            if (own is not null && !grantAll)
                continue;
            if (own is null)
                await Installer.DestroyAppDataAsync(name, [user]);
            own ??= PackageUserState.Fresh(package).Apply(package, user);
            await CommitForAsync(user, name, GrantRules.AtInstall(IndexOf(user), own, grantAll));
        }
    }

    /// <summary>Passes on to the further users what they share with the system user: the manifest and the stand-ins.</summary>
    private async Task ShareAsync(InstalledPackage package)
    {
        foreach (var (user, (index, state)) in IsSingle(package) ? [] : _further.ToArray())
        {
            var old = index.Find(package.Name);
            if (old is null && !package.IsSystem)
                continue;
            var own = (old is null ? PackageUserState.Fresh(package) : PackageUserState.Of(old))
                .Apply(package, user).While(state);
            if (!ReferenceEquals(old?.Info, own.Info))
                await CommitForAsync(user, package.Name, GrantRules.AtInstall(index, own, grantAll: false));
            else if (own != old)
                await CommitForAsync(user, package.Name, own);
        }
    }

    private async Task RemoveForSystemUserAsync(InstalledPackage package)
    {
        await SetAbsentAsync(package.Name, true);
        Announce(UserIds.System, package, null);
        await CommitAsync(package.Name, PackageUserState.Fresh(package).Apply(package, UserIds.System));
    }

    private async Task SetAbsentAsync(string name, bool absent)
    {
        if (absent == _absent.Contains(name))
            return;
        await Storage.WriteAsync(AbsentPrefix + name, new Blob<object?>(absent ? name : null));
        _absent.SymmetricExceptWith([name]);
    }

    /// <summary>Changes a package's state for the user whose uid it has.</summary>
    private Task<bool> CommitStateAsync(InstalledPackage package) => Uids.User(package.Uid) is > 0 and var user
        ? CommitForAsync(user, package.Name, package)
        : CommitAsync(package.Name, package);

    private async Task<bool> CommitForAsync(int user, string name, InstalledPackage? after)
    {
        var stored = after is null ? null : PackageUserState.Of(after);
        await Storage.WriteAsync(UserIds.StoragePrefix(user) + PackagePrefix + name, new Blob<object?>(stored));
        var (index, state) = _further[user];
        after = after?.While(state);
        _further[user] = (after is null ? index.Without(name) : index.With(after), state);
        Announce(user, index.Find(name), after);
        return true;
    }

    private async Task<bool> PreferAsync(int user, ImmutableList<PreferredActivity> preferred)
    {
        if (preferred == PreferredOf(user))
            return false;
        await Storage.WriteAsync(PreferredKeyOf(user), new Blob<object?>(preferred));
        _preferred[user] = preferred;
        Announce(user, null, null);
        return true;
    }
}
