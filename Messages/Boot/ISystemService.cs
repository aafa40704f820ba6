using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>How the system service manager takes a service through the boot.</summary>
[BinderInterface("com.android.server.SystemService")]
internal interface ISystemService
{
    Task OnStartAsync();

    Task OnBootPhaseAsync(BootPhase phase);

    Task OnSystemReadyAsync();

    Task OnSystemRunningAsync();
}

/// <summary>How far the boot has come. A system service gets each phase that begins after its start.</summary>
public enum BootPhase
{
    /// <summary>Only the first services run. The package manager does not yet.</summary>
    WaitForDefaultDisplay = 100,

    /// <summary>Every service has started.</summary>
    LockSettingsReady = 480,

    /// <summary>The core services may be called.</summary>
    SystemServicesReady = 500,

    /// <summary>The device's own services may be called.</summary>
    DeviceSpecificServicesReady = 520,

    /// <summary>Broadcasts may be sent.</summary>
    ActivityManagerReady = 550,

    /// <summary>Apps may be started and bound to.</summary>
    ThirdPartyAppsCanStart = 600,

    /// <summary>Home is on the screen.</summary>
    BootCompleted = 1000,
}
