using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices;

/// <summary>The device has one Wi-Fi network, which is up unless the setting airplane_mode_on says otherwise.</summary>
internal sealed class ConnectivityService(SystemContext system) : AppFacingService(system), IConnectivityManager
{
    public const string ConnectivityChange = "android.net.conn.CONNECTIVITY_CHANGE";
    private const string Permission = "android.permission.ACCESS_NETWORK_STATE";
    private const int TypeWifi = 1;

    private static readonly SettingKey AirplaneMode = new(SettingKey.Global, "airplane_mode_on");

    private bool _airplaneMode;
    private bool _ready;
    private int? _network;
    private int _nextNetwork = 100;

    /// <summary>Each with its uid.</summary>
    private Listeners<int> Callbacks => field ??= new(Thread);

    public override Task OnStartAsync() => PublishAsync<IConnectivityManager>();

    public override Task OnSystemReadyAsync()
    {
        _ready = true;
        Update(IntentFlags.ReceiverRegisteredOnly);
        return Task.CompletedTask;
    }

    public Task<int?> GetActiveNetworkAsync()
    {
        EnforceAccess();
        return Task.FromResult(_network);
    }

    public Task AddListenerAsync(ListenerToken listener)
    {
        EnforceAccess();
        Callbacks.Add(listener, Binder.CallingUid);
        if (_network is not null)
            Callbacks.Tell(listener, _network);
        return Task.CompletedTask;
    }

    public Task RemoveListenerAsync(ListenerToken listener) => Callbacks.RemoveAsync(listener);

    public Task<bool> IsAirplaneModeOnAsync() => Task.FromResult(_airplaneMode);

    public async Task SetAirplaneModeAsync(bool on)
    {
        EnforceShellOrSystem("setAirplaneMode()", "NETWORK_SETTINGS");
        await ProxyOf<ISettingsStore>(Services[ServiceTable.Settings]).PutAsync(AirplaneMode, on ? "1" : "0", Uids.System);
        await BroadcastAsync(new Intent("android.intent.action.AIRPLANE_MODE").WithExtra("state", on));
    }

    protected override IEnumerable<string> Dump() =>
    [
        $"Active default network: {(_network is { } id ? $"{id}" : "none")}",
        $"Airplane mode: {Flag(_airplaneMode)}",
        "Network Requests:",
        .. Callbacks.All.Select(uid => $"  uid:{uid} TRACK_DEFAULT"),
    ];

    protected override void OnNews(object message)
    {
        if (message is not SettingsChanged changed)
            return;
        _airplaneMode = int.TryParse(changed.Values.GetValueOrDefault(AirplaneMode), out var value) && value == 1;
        Update(0);
    }

    private void Update(IntentFlags flags)
    {
        if (!_ready || _airplaneMode == _network is null)
            return;
        _network = _airplaneMode ? null : _nextNetwork++;
        Callbacks.TellAll(_network);
        var intent = new Intent(ConnectivityChange) { Flags = flags }.WithExtra("networkType", TypeWifi);
        Detach(BroadcastAsync(_airplaneMode ? intent.WithExtra("noConnectivity", true) : intent, sticky: true));
    }

    private void EnforceAccess()
    {
        if (!PermissionRules.IsGranted(Packages, Binder.CallingUid, Permission))
        {
            throw new SecurityException(
                $"ConnectivityService: Neither user {Binder.CallingUid} nor current process has {Permission}.");
        }
    }
}
