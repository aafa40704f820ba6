using AndroidActors.Actors.Boot;

namespace AndroidActors.Actors.SystemServices;

/// <summary>A service for hardware that is not here.</summary>
/// <param name="Name">Its name in the service manager.</param>
/// <param name="Descriptor">Its Binder interface on Android.</param>
/// <param name="Subject">What it would manage.</param>
internal sealed record Hardware(string Name, string Descriptor, string Subject)
{
    public BootStage Stage { get; init; } = BootStage.Other;

    public ReadyStep? Ready { get; init; }

    public RunningStep? Running { get; init; }

    public bool InFactoryTest { get; init; }
}

/// <summary>
/// The services that <see cref="HardwareService"/> stands for. <see cref="ServiceTable"/> gives each its place.
/// </summary>
internal static class HardwareTable
{
    private const string Telephony = "com.android.internal.telephony.";

    public static ImmutableArray<Hardware> All { get; } =
    [
        new("lights", "", "lights") { Stage = BootStage.Bootstrap, InFactoryTest = true },
        new("sensorservice", "android.gui.SensorServer", "sensors") { Stage = BootStage.SystemProcess, InFactoryTest = true },
        new("telephony.registry", Telephony + "ITelephonyRegistry", "the phone's state")
        {
            Running = RunningStep.TelephonyRegistry,
            InFactoryTest = true,
        },
        new("vrmanager", "android.service.vr.IVrManager", "VR") { InFactoryTest = true },
        new("bluetooth_manager", "android.bluetooth.IBluetoothManager", "Bluetooth"),
        new("network_management", "android.os.INetworkManagementService", "network interfaces")
        {
            Ready = ReadyStep.NetworkManagementService,
        },
        new("ipsec", "android.net.IIpSecService", "IpSec") { Ready = ReadyStep.IpSecService },
        new("netstats", "android.net.INetworkStatsService", "network statistics") { Ready = ReadyStep.NetworkStatsService },
        new("netpolicy", "android.net.INetworkPolicyManager", "network policy") { Ready = ReadyStep.NetworkPolicyService },
        new("country_detector", "android.location.ICountryDetector", "country detection")
        {
            Running = RunningStep.CountryDetectionService,
        },
        new("usb", "android.hardware.usb.IUsbManager", "USB"),
        new("network_time_update_service", "", "network time") { Running = RunningStep.NetworkTimeUpdate },
        new("media_router", "android.media.IMediaRouterService", "media routes") { Running = RunningStep.MediaRouterService },
        new("media.camera.proxy", "android.hardware.ICameraServiceProxy", "cameras") { InFactoryTest = true },
        new("imms", Telephony + "IMms", "MMS") { Running = RunningStep.MmsService, InFactoryTest = true },
    ];

    public static ServiceRow Row(string name)
    {
        var hardware = All.First(row => row.Name == name);
        return ServiceTable.Row(name, hardware.Stage, system => new HardwareService(system, hardware)) with
        {
            Ready = hardware.Ready,
            Running = hardware.Running,
            InFactoryTest = hardware.InFactoryTest,
        };
    }
}
