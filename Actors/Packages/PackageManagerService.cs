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
    private PackageIndex _index = PackageIndex.Empty;
    private ImmutableList<PreferredActivity> _preferred = [];
    private int _nextUid = Uids.FirstApp;

    public override async Task OnStartAsync()
    {
        Log.BootProgress("pms_start");
        Log.BootProgress("pms_system_scan_start");
        _index = SystemPackages.Index;
        Log.BootProgress("pms_data_scan_start");
        foreach (var stored in (await Storage.ReadAsync(PackagePrefix)).Value.Values.Cast<InstalledPackage>().OrderBy(package => package.Uid))
            _index = _index.With(InBootMode(PlatformUpdate.OverImage(_index.Find(stored.Name), stored)));
        _preferred = (ImmutableList<PreferredActivity>?)(await Storage.ReadAsync(PreferredKey)).Value.Values.FirstOrDefault() ?? [];
        await ScanSystemAppsAsync();
        Log.BootProgress("pms_scan_end");
        Services.Publish(new PackagesChanged(_index, _preferred, null, null));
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

    private Task<string?> TryInstallAsync(PackageInfo package, InstallOptions options) => InTurnAsync("INSTALL_PACKAGES", async () =>
    {
        if (package.Name == SystemPackages.Android)
            return await SupplyPlatformAsync(package);
        if (InstallRules.Refusal(_index, package, options) is { } refusal)
            return refusal;
        if (_index.Find(package.Name) is { } old)
        {
            // A fresh Info, even from the same file, is how subscribers tell a replacement from a change of state.
            var updated = old with { Info = package with { }, IsUpdatedSystem = old.IsSystem };
            await CommitAsync(package.Name, GrantRules.AtInstall(_index, InImage(updated, options.AsSystem), options.GrantAll));
            await WithdrawUndefinedAsync(old);
            return null;
        }
        if ((InstallRules.SharedUser(_index, package)?.Uid ?? InstallRules.FreeUid(_index, _nextUid)) is not { } uid)
            return $"INSTALL_FAILED_INSUFFICIENT_STORAGE: Package {package.Name} could not be assigned a valid UID";
        await CommitAsync(package.Name, GrantRules.AtInstall(_index, InImage(new(package, uid) { Stopped = true }, options.AsSystem), options.GrantAll));
        _nextUid = Math.Max(_nextUid, uid + 1);
        return null;
    });

    public Task<string?> UninstallAsync(string package) => InTurnAsync("DELETE_PACKAGES", async () =>
    {
        if (_index.Find(package) is not { IsSystem: false } old)
            return $"DELETE_FAILED_INTERNAL_ERROR: {package} is {(_index.Find(package) is null ? "not installed" : "part of the system")}";
        await PreferAsync(_preferred.RemoveAll(preferred => preferred.Component.Package == package));
        await CommitAsync(package, null);
        await WithdrawUndefinedAsync(old);
        return (string?)null;
    });

    public Task<InstalledPackage?> GetPackageAsync(string package) => Task.FromResult(_index.Find(package));

    public Task<Blob<ImmutableArray<PackageSummary>>> ListPackagesAsync() => Task.FromResult(new Blob<ImmutableArray<PackageSummary>>(
        [.. _index.Packages.Select(p => new PackageSummary(p.Name, p.Uid, p.Info.VersionCode, p.CodePath, p.IsSystem, p.IsEnabled))]));

    public Task<Blob<ImmutableArray<ResolveInfo>>> QueryAsync(ComponentKind kind, Intent intent, bool defaultOnly) =>
        Task.FromResult(new Blob<ImmutableArray<ResolveInfo>>([.. IntentResolver.Query(_index, kind, intent, defaultOnly).Select(Labelled)]));

    public Task<ResolveInfo?> ResolveActivityAsync(Intent intent, bool defaultOnly)
    {
        var choice = IntentResolver.ChooseActivity(_index, intent, _preferred, defaultOnly);
        if (defaultOnly && choice.Preferred != _preferred)
            OnMessage(new ReviewPreferences(intent));
        return Task.FromResult(choice.Chosen ?? (choice.Candidates.IsEmpty ? null : new ResolveInfo(SystemPackages.Resolver, 0, 0, false, true)));
    }

    public Task<string[]> ExplainAsync(ComponentKind kind, Intent intent) =>
        Task.FromResult<string[]>([.. ResolutionExplainer.Explain(_index, kind, intent, _preferred)]);

    public Task SetEnabledAsync(string package, string? className, EnabledState state) => ChangeAsync("CHANGE_COMPONENT_ENABLED_STATE", package, old =>
    {
        if (old is { IsSystem: true } && old.Info.ProcessName == ProcessKey.System.Name)
            throw new System.Security.SecurityException($"Cannot change the state of the protected package {old.Name}");
        // The state that it already has is no change, and must not kill the app.
        if (className is not null && old.ComponentStates.GetValueOrDefault(ComponentOf(old, className).Name.ClassName) == state)
            return old;
        return className is null
            ? old with { EnabledState = state }
            : old with { ComponentStates = old.ComponentStates.SetItem(ComponentOf(old, className).Name.ClassName, state) };
    });

    public Task SetPreferredActivityAsync(Intent intent, ComponentName activity) => InTurnAsync("SET_PREFERRED_APPLICATIONS", () =>
    {
        var preference = IntentResolver.PreferenceFor(_index, intent, activity);
        var standing = IntentResolver.ChooseActivity(_index, intent, _preferred).Preferred;
        return PreferAsync(standing.RemoveAll(old => FilterMatcher.Match(old.Filter, intent).IsMatch && old.Match == preference.Match).Add(preference));
    });

    public Task ClearPreferredActivitiesAsync(string package) =>
        InTurnAsync("SET_PREFERRED_APPLICATIONS", () => PreferAsync(_preferred.RemoveAll(preferred => preferred.Component.Package == package)));

    public Task SetStandInAsync(ComponentName component, string key, string value) => ChangeAsync("SET_DEBUG_APP", component.Package, old =>
    {
        var info = ComponentOf(old, component.ClassName);
        var className = (info as ActivityInfo)?.RealName.ClassName ?? component.ClassName;
        StandInKeys.Check(info.Kind, key, value);
        if (old.Info.Code.ContainsKey(className) && key != StandInKeys.Translucent)
            throw new ArgumentException($"{component} runs its own C# code, and is no stand-in");
        return old with { StandIns = old.StandIns.SetItem(className, old.StandIns.GetValueOrDefault(className, []).SetItem(key, value)) };
    });

    protected override void OnMessage(object message)
    {
        if (message is ReviewPreferences(var intent))
            Detach(InTurnAsync(null, () => PreferAsync(IntentResolver.ChooseActivity(_index, intent, _preferred).Preferred)));
        if (message is SetPackageStopped(var name, var stopped))
        {
            Detach(InTurnAsync(null, () => _index.Find(name) is { IsSystem: false } package && package.Stopped != stopped
                ? CommitAsync(name, package with { Stopped = stopped })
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
        InTurnAsync(permission, () => CommitAsync(package, change(_index.Find(package) ?? throw new ArgumentException($"Unknown package: {package}"))));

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
        var before = _index.Find(name);
        _index = after is null ? _index.Without(name) : _index.With(after);
        Services.Publish(new PackagesChanged(_index, _preferred, before, after));
        return true;
    }

    private async Task<bool> PreferAsync(ImmutableList<PreferredActivity> preferred)
    {
        if (preferred == _preferred)
            return false;
        await Storage.WriteAsync(PreferredKey, new Blob<object?>(preferred));
        _preferred = preferred;
        Services.Publish(new PackagesChanged(_index, _preferred, null, null));
        return true;
    }
}
