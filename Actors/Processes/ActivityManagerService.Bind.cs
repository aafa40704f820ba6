using AndroidActors.Actors.Providers;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

// What a process is told of as it is bound: its providers, and the core settings.
internal sealed partial class ActivityManagerService
{
    private Bundle _coreSettings = Bundle.Empty;

    private void BindApplication(AppProcess process, InstalledPackage package)
    {
        var providers = Array.ConvertAll(ProviderRules.Of(PackagesOf(process.Key.Uid), process.Key), provider => provider.Launch);
        ProxyOf<IApplicationThread>(process.Thread).BindApplication(ApplicationInfo.Of(package), providers, _coreSettings);
    }

    private void SetCoreSettings(Bundle settings)
    {
        _coreSettings = settings;
        foreach (var process in _processes.All.Select(entry => entry.Process).OfType<AppProcess>())
            ProxyOf<IApplicationThread>(process.Thread).SetCoreSettings(settings);
    }
}
