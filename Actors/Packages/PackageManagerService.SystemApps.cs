using AndroidActors.Actors.Packages.Permissions;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Actors.Packages;

// The apps that the host adds to the system image, or installs during the boot.
internal sealed partial class PackageManagerService
{
    private static InstalledPackage InImage(InstalledPackage package, bool isInImage = true) =>
        isInImage ? package with { IsSystem = true, IsUpdatedSystem = false, Stopped = false } : package;

    /// <summary>They are stored like any other package, so that they keep their uids and their state.</summary>
    private async Task ScanSystemAppsAsync()
    {
        foreach (var app in Services.SystemApps.Where(app => _index.Find(app.Name) is not { IsUpdatedSystem: true }))
            await ScanAsync(app, isSystem: true);
        foreach (var app in Services.Apps)
            await ScanAsync(app, isSystem: false);
    }

    private async Task ScanAsync(PackageInfo app, bool isSystem)
    {
        if (InstallRules.Refusal(_index, app, new InstallOptions(AllowDowngrade: true, AllowTest: true)) is { } refusal)
            throw new InvalidOperationException($"The {(isSystem ? "system " : "")}app {app.Name} was refused: {refusal}");
        var known = _index.Find(app.Name) ?? new InstalledPackage(
            app, InstallRules.SharedUser(_index, app)?.Uid ?? InstallRules.FreeUid(_index, _nextUid)!.Value)
        {
            Stopped = true,
        };
        var package = GrantRules.AtInstall(_index, InBootMode(InImage(known with { Info = app }, isSystem)), false);
        await Storage.WriteAsync(PackagePrefix + app.Name, new Blob<object?>(package));
        _index = _index.With(package);
    }
}
