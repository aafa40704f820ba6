using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Permissions;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Packages;

/// <summary>
/// The package manager. It alone changes the package index, one change at a time: first in storage, then here, then for its
/// subscribers, and only then does the caller hear of it.
/// </summary>
internal sealed partial class PackageManagerService(SystemContext system) : SystemService(system), IPackageManager
{
    private const string PackagePrefix = "package/";
    private const string PreferredKey = "preferred-activities";

    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Every package on the device, in the state that it has for the system user.</summary>
    private PackageIndex _index = PackageIndex.Empty;
    private int _nextUid = Uids.FirstApp;

    private IInstaller Installer => ProxyOf<IInstaller>(Services[ServiceTable.Installer]);

    public override async Task OnStartAsync()
    {
        Log.BootProgress("pms_start");
        Log.BootProgress("pms_system_scan_start");
        _index = SystemPackages.Index;
        Log.BootProgress("pms_data_scan_start");
        var packages = (await Storage.ReadAsync(PackagePrefix)).Value.Values.Cast<InstalledPackage>();
        foreach (var stored in packages.OrderBy(package => package.Uid).ThenBy(package => package.Name, StringComparer.Ordinal))
            _index = _index.With(InBootMode(PlatformUpdate.OverImage(_index.Find(stored.Name), stored)));
        await ReadSystemUserAsync();
        await ScanSystemAppsAsync();
        Log.BootProgress("pms_scan_end");
        Announce(UserIds.System, null, null);
        await PublishAsync<IPackageManager>();
        await PublishAsync<IPermissionManager>();
        Log.BootProgress("pms_ready");
    }

    public async Task<string?> InstallAsync(PackageInfo package, InstallOptions options)
    {
        try
        {
            return await TryInstallAsync(package, options);
        }
        catch (StorageException unwritten)
        {
            return $"INSTALL_FAILED_INSUFFICIENT_STORAGE: {unwritten.Message}";
        }
    }

    private Task<string?> TryInstallAsync(PackageInfo package, InstallOptions options) =>
        InTurnAsync("INSTALL_PACKAGES", async () =>
        {
            if (package.Name == SystemPackages.Android)
                return await SupplyPlatformAsync(package);
            if (InstallRules.Refusal(_index, package, options) is { } refusal)
                return refusal;
            var users = CallingUsers;
            var grantAll = options.GrantAll && users.Contains(UserIds.System);
            if (_index.Find(package.Name) is { } old)
            {
                // A fresh Info, even from the same file, is how subscribers tell a replacement from a change of state.
                var updated = old with { Info = package with { }, IsUpdatedSystem = old.IsSystem };
                await CommitAsync(package.Name, GrantRules.AtInstall(_index, InImage(updated, options.AsSystem), grantAll));
                await WithdrawUndefinedAsync(old);
                await InstallForAsync(users, package.Name, options.GrantAll);
                return null;
            }
            if ((InstallRules.SharedUser(_index, package)?.Uid ?? InstallRules.FreeUid(_index, _nextUid)) is not { } uid)
                return $"INSTALL_FAILED_INSUFFICIENT_STORAGE: Package {package.Name} could not be assigned a valid UID";
            // An uninstall may have been cut off before it got to the data.
            await Installer.DestroyAppDataAsync(package.Name, [.. Users.Ids]);
            await SetAbsentAsync(package.Name, !users.Contains(UserIds.System));
            await CommitAsync(
                package.Name,
                GrantRules.AtInstall(_index, InImage(new(package, uid) { Stopped = true }, options.AsSystem), grantAll));
            _nextUid = Math.Max(_nextUid, uid + 1);
            await InstallForAsync(users, package.Name, options.GrantAll);
            return null;
        });

    public Task<string?> UninstallAsync(string package) => InTurnAsync("DELETE_PACKAGES", async () =>
    {
        if (_index.Find(package) is not { IsSystem: false } old)
            return $"DELETE_FAILED_INTERNAL_ERROR: {package} is "
                + (_index.Find(package) is null ? "not installed" : "part of the system");
        var having = Users.Ids.Where(user => IndexOf(user).Find(package) is not null).ToArray();
        var losing = having.Intersect(CallingUsers).ToArray();
        if (losing is [] && having is not [])
            return $"not installed for {CallingUser}";
        foreach (var user in losing)
            await PreferAsync(user, PreferredOf(user).RemoveAll(preferred => preferred.Component.Package == package));
        foreach (var user in losing.Where(user => user != UserIds.System))
            await CommitForAsync(user, package, null);
        if (losing.Length < having.Length)
        {
            if (losing.Contains(UserIds.System))
                await RemoveForSystemUserAsync(old);
            await Installer.DestroyAppDataAsync(package, losing);
            return null;
        }
        await CommitAsync(package, null);
        await SetAbsentAsync(package, false);
        await WithdrawUndefinedAsync(old);
        await Installer.DestroyAppDataAsync(package, losing);
        return (string?)null;
    });

    public Task<InstalledPackage?> GetPackageAsync(string package) => Task.FromResult(CallersIndex.Find(package));

    public Task<Blob<ImmutableArray<PackageSummary>>> ListPackagesAsync() =>
        Task.FromResult(new Blob<ImmutableArray<PackageSummary>>(
            [.. CallersIndex.Packages
                .Select(p => new PackageSummary(p.Name, p.Uid, p.Info.VersionCode, p.CodePath, p.IsSystem, p.IsEnabled))]));

    public Task<Blob<ImmutableArray<ResolveInfo>>> QueryAsync(ComponentKind kind, Intent intent, bool defaultOnly) =>
        Task.FromResult(new Blob<ImmutableArray<ResolveInfo>>(
            [.. IntentResolver.Query(CallersIndex, kind, intent, defaultOnly).Select(Labelled)]));

    public Task<ResolveInfo?> ResolveActivityAsync(Intent intent, bool defaultOnly)
    {
        var choice = IntentResolver.ChooseActivity(CallersIndex, intent, CallersPreferred, defaultOnly);
        if (defaultOnly && choice.Preferred != CallersPreferred)
            OnMessage(new ReviewPreferences(intent, CallingUser));
        return Task.FromResult(choice.Chosen
            ?? (choice.Candidates.IsEmpty ? null : new ResolveInfo(SystemPackages.Resolver, 0, 0, false, true)));
    }

    public Task<string[]> ExplainAsync(ComponentKind kind, Intent intent) =>
        Task.FromResult<string[]>([.. ResolutionExplainer.Explain(CallersIndex, kind, intent, CallersPreferred)]);

    public Task SetEnabledAsync(string package, string? className, EnabledState state) =>
        ChangeAsync("CHANGE_COMPONENT_ENABLED_STATE", package, old =>
        {
            if (old is { IsSystem: true } && old.Info.ProcessName == ProcessKey.System.Name)
                throw new System.Security.SecurityException($"Cannot change the state of the protected package {old.Name}");
            // The state that it already has is no change, and must not kill the app.
            if (className is not null
                && old.ComponentStates.GetValueOrDefault(ComponentOf(old, className).Name.ClassName) == state)
                return old;
            return className is null
                ? old with { EnabledState = state }
                : old with { ComponentStates = old.ComponentStates.SetItem(ComponentOf(old, className).Name.ClassName, state) };
        });

    public Task SetPreferredActivityAsync(Intent intent, ComponentName activity) =>
        InTurnAsync("SET_PREFERRED_APPLICATIONS", () =>
        {
            var preference = IntentResolver.PreferenceFor(CallersIndex, intent, activity);
            var standing = IntentResolver.ChooseActivity(CallersIndex, intent, CallersPreferred).Preferred;
            var others = standing.RemoveAll(
                old => FilterMatcher.Match(old.Filter, intent).IsMatch && old.Match == preference.Match);
            return PreferAsync(CallingUser, others.Add(preference));
        });

    public Task ClearPreferredActivitiesAsync(string package) =>
        InTurnAsync("SET_PREFERRED_APPLICATIONS", () => PreferAsync(
            CallingUser, CallersPreferred.RemoveAll(preferred => preferred.Component.Package == package)));

    public Task SetStandInAsync(ComponentName component, string key, string value) => InTurnAsync("SET_DEBUG_APP", () =>
    {
        // It stands for the app's code, which all users share.
        var old = Known(_index, component.Package);
        var info = ComponentOf(old, component.ClassName);
        var className = (info as ActivityInfo)?.RealName.ClassName ?? component.ClassName;
        StandInKeys.Check(info.Kind, key, value);
        if (old.Info.Code.ContainsKey(className) && key != StandInKeys.Translucent)
            throw new ArgumentException($"{component} runs its own C# code, and is no stand-in");
        var behaviour = old.StandIns.GetValueOrDefault(className, []).SetItem(key, value);
        return CommitAsync(old.Name, old with { StandIns = old.StandIns.SetItem(className, behaviour) });
    });

    protected override void OnMessage(object message)
    {
        if (message is ReviewPreferences(var intent, var user))
        {
            Detach(InTurnAsync(
                null,
                () => PreferAsync(user, IntentResolver.ChooseActivity(IndexOf(user), intent, PreferredOf(user)).Preferred)));
        }
        if (message is SetPackageStopped(var name, var uid, var stopped))
        {
            Detach(InTurnAsync(null, () => IndexOf(Uids.User(uid)).Find(name) is { IsSystem: false } package
                && package.Stopped != stopped
                ? CommitStateAsync(package with { Stopped = stopped })
                : Task.FromResult(false)));
        }
    }

    private static ComponentInfo ComponentOf(InstalledPackage package, string className) =>
        package.Info.Components.FirstOrDefault(component => component.Name.ClassName == className)
        ?? throw new ArgumentException($"Component class {className} does not exist in {package.Name}");

    private InstalledPackage InBootMode(InstalledPackage package) =>
        package with { HiddenBySafeMode = Services.Mode.IsSafeMode && !package.IsSystem };

    private ResolveInfo Labelled(ResolveInfo match) => match.Component.Label is not null
        ? match
        : match with { Component = match.Component with { Label = _index.Find(match.Component.Name.Package)!.Info.Label } };

    private Task<bool> ChangeAsync(string permission, string package, Func<InstalledPackage, InstalledPackage> change) =>
        InTurnAsync(permission, () => CommitStateAsync(change(Known(CallersIndex, package))));

    private static InstalledPackage Known(PackageIndex index, string package) =>
        index.Find(package) ?? throw new ArgumentException($"Unknown package: {package}");

    private async Task<T> InTurnAsync<T>(string? permission, Func<Task<T>> change)
    {
        if (permission is not null)
            EnforceShellOrSystem("changing packages", permission);
        await _turn.WaitAsync();
        try
        {
            return await change();
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<bool> CommitAsync(string name, InstalledPackage? after)
    {
        after = after is null ? null : InBootMode(after);
        await Storage.WriteAsync(PackagePrefix + name, new Blob<object?>(after));
        var (before, isHere) = (_index.Find(name), !_absent.Contains(name));
        _index = after is null ? _index.Without(name) : _index.With(after);
        Announce(UserIds.System, isHere ? before : null, isHere ? after : null);
        if (after is not null)
            await ShareAsync(after);
        return true;
    }
}
