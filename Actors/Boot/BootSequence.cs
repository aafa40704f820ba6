using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Actors.Boot;

/// <summary>system_server's boot, in Android 10's order. It runs on <see cref="SystemServer"/>.</summary>
internal sealed class BootSequence(ProcessState process, SystemContext system, SystemServiceManager services)
{
    private readonly BootTimer _timer = new(process, system);
    private readonly ProcessLog _log = new(process);
    private readonly IActivityManagerBoot _activityManager = process.ProxyOf<IActivityManagerBoot>(system.ActivityManager);

    public async Task RunAsync()
    {
        await StartServicesAsync();
        await services.StartBootPhaseAsync(BootPhase.LockSettingsReady);
        await services.StartBootPhaseAsync(BootPhase.SystemServicesReady);
        await services.SystemReadyAsync(ReadyStep.WindowManagerService, ReadyStep.DisplayManagerService);
        await services.StartBootPhaseAsync(BootPhase.DeviceSpecificServicesReady);

        await _timer.StepAsync("ActivityManagerSystemReady", _activityManager.SystemReadyAsync);
        await MakeServicesReadyAsync();
        await _timer.StepAsync("ActivityManagerStartApps", _activityManager.StartHomeAsync);

        await services.StartBootPhaseAsync(BootPhase.BootCompleted);
        await _timer.StepAsync("FinishBooting", _activityManager.FinishBootingAsync);
        process.Environment.Init.Tell(new RuntimeBooted());
    }

    private async Task StartServicesAsync()
    {
        await StepAsync("StartBootstrapServices", () => services.StartServicesAsync(BootStage.Bootstrap));
        await services.StartBootPhaseAsync(BootPhase.WaitForDefaultDisplay);
        await StepAsync("StartPackageManagerService", () => services.StartServicesAsync(BootStage.BootstrapWithDisplay));
        await StepAsync("SetSystemProcess", async () =>
        {
            await _activityManager.SetSystemProcessAsync(ProcessState.RootHandle<IApplicationThread>(system.SystemServer));
            await services.StartServicesAsync(BootStage.SystemProcess);
        });
        await StepAsync("StartCoreServices", () => services.StartServicesAsync(BootStage.Core));
        await StepAsync("InstallSystemProviders", process.ProxyOf<IProviderBoot>(system[ServiceTable.Providers]).InstallSystemProvidersAsync);
        await StepAsync("StartOtherServices", () => services.StartServicesAsync(BootStage.Other));
    }

    /// <summary>On Android, the callback that the activity manager's systemReady runs.</summary>
    private async Task MakeServicesReadyAsync()
    {
        _log.Info(BootTimer.Tag, "Making services ready");
        await services.StartBootPhaseAsync(BootPhase.ActivityManagerReady);
        var webView = services.SystemReadyAsync(ReadyStep.WebViewFactoryPreparation, ReadyStep.WebViewFactoryPreparation);
        await services.SystemReadyAsync(ReadyStep.NetworkManagementService, ReadyStep.NetworkPolicyService);
        await webView;
        await services.StartBootPhaseAsync(BootPhase.ThirdPartyAppsCanStart);
        await services.SystemRunningAsync();
    }

    private Task StepAsync(string name, Func<Task> work)
    {
        _log.Info(BootTimer.Tag, name);
        return _timer.StepAsync(name, work);
    }
}
