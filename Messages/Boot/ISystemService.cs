using AndroidActors.Messages.Binder;

namespace AndroidActors.Messages.Boot;

/// <summary>How the system service manager takes a service through the boot.</summary>
[BinderInterface("com.android.server.SystemService")]
internal interface ISystemService
{
    Task OnStartAsync();

    Task OnBootPhaseAsync(BootPhase phase);
}

internal enum BootPhase
{
    WaitForDefaultDisplay = 100,
    LockSettingsReady = 480,
    SystemServicesReady = 500,
    DeviceSpecificServicesReady = 520,
    ActivityManagerReady = 550,
    ThirdPartyAppsCanStart = 600,
    BootCompleted = 1000,
}
