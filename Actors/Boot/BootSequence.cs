using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Services;
using AndroidActors.Messages.SystemServices;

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
        if (system.Mode.IsSafeMode)
            await StepAsync("EnterSafeMode", EnterSafeModeAsync);
        await services.StartBootPhaseAsync(BootPhase.LockSettingsReady);
        await services.StartBootPhaseAsync(BootPhase.SystemServicesReady);
        await services.SystemReadyAsync(ReadyStep.WindowManagerService, ReadyStep.DisplayManagerService);
        await services.StartBootPhaseAsync(BootPhase.DeviceSpecificServicesReady);

        await _timer.StepAsync("ActivityManagerSystemReady", _activityManager.SystemReadyAsync);
        await services.SystemReadyAsync(ReadyStep.RetrieveSettings, ReadyStep.ReadGrantedUriPermissions);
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
        await StepAsync("InstallSystemProviders",
            process.ProxyOf<IProviderBoot>(system[ServiceTable.Providers]).InstallSystemProvidersAsync);
        await StepAsync("StartOtherServices", () => services.StartServicesAsync(BootStage.Other));
    }

    /// <summary>On Android, the callback that the activity manager's systemReady runs.</summary>
    private async Task MakeServicesReadyAsync()
    {
        _log.Info(BootTimer.Tag, "Making services ready");
        await services.StartBootPhaseAsync(BootPhase.ActivityManagerReady);
        await TryStepAsync("StartObservingNativeCrashes", "observing native crashes",
            _activityManager.StartObservingNativeCrashesAsync);
        var webView = services.SystemReadyAsync(ReadyStep.WebViewFactoryPreparation, ReadyStep.WebViewFactoryPreparation);
        await TryStepAsync("StartSystemUI", "starting System UI", StartSystemUiAsync);
        if (system.Mode.IsSafeMode)
            await TryStepAsync("EnableAirplaneModeInSafeMode", "enabling Airplane Mode during Safe Mode bootup",
                EnableAirplaneModeAsync);
        await services.SystemReadyAsync(ReadyStep.NetworkManagementService, ReadyStep.NetworkPolicyService);
        await webView;
        await services.StartBootPhaseAsync(BootPhase.ThirdPartyAppsCanStart);
        await services.SystemRunningAsync();
    }

    /// <summary>
    /// The package manager has left the apps out since its start. This makes safe mode last until the next reboot.
    /// </summary>
    private async Task EnterSafeModeAsync()
    {
        _log.Info("WindowManager", "SAFE MODE ENABLED");
        var properties = process.ProxyOf<IPropertyService>(process.Environment.Init);
        if (!system.Mode.Properties.ContainsKey(BootMode.SafeModeInForce))
            await properties.SetAsync(BootMode.SafeModeInForce, "1");
        if (system.Mode.Properties.GetValueOrDefault(BootMode.SafeModeRequest, "") != "")
            await properties.SetAsync(BootMode.SafeModeRequest, "");
    }

    private Task EnableAirplaneModeAsync() =>
        process.ProxyOf<IConnectivityManager>(system[ServiceTable.Connectivity]).SetAirplaneModeAsync(true);

    private async Task StartSystemUiAsync()
    {
        var intent = new Intent { Component = SystemPackages.SystemUi.Name };
        var answer = await process.ProxyOf<IActiveServicesInternal>(system.ActiveServices)
            .StartServiceAsAsync(intent, new Requester(process.AsCaller, null), foreground: false);
        if (answer.Outcome != ServiceOutcome.Done)
            _log.Warn(BootTimer.Tag, $"System UI was not started: {answer.Detail ?? $"{intent.Component} is disabled"}");
    }

    private Task TryStepAsync(string name, string doing, Func<Task> work)
    {
        _log.Info(BootTimer.Tag, name);
        return _timer.TryStepAsync(name, doing, work);
    }

    private Task StepAsync(string name, Func<Task> work)
    {
        _log.Info(BootTimer.Tag, name);
        return _timer.StepAsync(name, work);
    }
}
