using System.Globalization;
using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.Locations;

/// <summary>Has the fix that the shell gave it, and passes it on to those who may know it at that moment.</summary>
internal sealed class LocationManagerService(SystemContext system) : AppFacingService(system), ILocationManager
{
    private static readonly SettingKey Mode = new(SettingKey.Secure, "location_mode");

    private Location? _fix;
    private bool _switchedOn = true;
    private bool _running;

    private bool IsEnabled => _switchedOn && _running;

    private Listeners<Request> Requests => field ??= new(Thread, request => request.Pause?.Dispose());

    public override Task OnStartAsync() => PublishAsync<ILocationManager>();

    public override Task OnSystemRunningAsync() => Task.FromResult(_running = true);

    public Task<bool> IsLocationEnabledAsync() => Task.FromResult(IsEnabled);

    public Task<Location?> GetLastLocationAsync(string package) => SeenByAsync(PermittedCaller(package), package);

    public Task AddListenerAsync(ListenerToken listener, string package, TimeSpan minTime, double minDistance)
    {
        var request = new Request(listener, PermittedCaller(package), package, minTime, minDistance);
        Requests.Add(listener, request);
        return OfferAsync(request);
    }

    public Task RemoveListenerAsync(ListenerToken listener) => Requests.RemoveAsync(listener);

    public Task SetFixAsync(Location? fix)
    {
        EnforceShellOrSystem("setting the fix", "ACCESS_MOCK_LOCATION");
        if (fix is not (null or { Latitude: >= -90 and <= 90, Longitude: >= -180 and <= 180, Accuracy: >= 0 and <= 1e7 }))
            throw new ArgumentException("a latitude is -90 to 90, a longitude -180 to 180, and an accuracy 0 to 10000000 metres");
        _fix = fix;
        return OfferToAllAsync();
    }

    protected override IEnumerable<string> Dump() =>
    [
        "Current Location Manager state:",
        $"  Current user: {Users.Current}",
        $"  Location mode: {Flag(IsEnabled)}",
        "  Location Listeners:",
        .. Requests.All.Select(request => string.Create(CultureInfo.InvariantCulture,
            $"    {request.Package} uid={request.Uid} minTime={request.MinTime.TotalMilliseconds:0}ms "
            + $"minDistance={request.MinDistance}m delivered={request.Delivered}")),
        $"  Last Known Location: {_fix?.ToString() ?? "null"}",
    ];

    protected override void OnNews(object message)
    {
        if (message is not SettingsChanged changed || _switchedOn == (changed.Values.GetValueOrDefault(Mode) != "0"))
            return;
        _switchedOn = !_switchedOn;
        if (!_running)
            return;
        Detach(BroadcastAsync(new Intent("android.location.MODE_CHANGED")));
        Detach(BroadcastAsync(new Intent("android.location.PROVIDERS_CHANGED")));
        Detach(OfferToAllAsync());
    }

    private int PermittedCaller(string package) => PermissionRules.IsGranted(Packages, Binder.CallingUid, LocationRules.Coarse)
        ? UidOfCaller(package)
        : throw new SecurityException("Location requires ACCESS_COARSE_LOCATION or ACCESS_FINE_LOCATION permission.");

    /// <summary>The fix as the app may know it now, or null.</summary>
    private async Task<Location?> SeenByAsync(int uid, string package)
    {
        if (_fix is null)
            return null;
        var state = await ProxyOf<IProcessStats>(Services[ServiceTable.ProcessStats]).GetUidStateAsync(uid);
        var index = PackagesOf(uid);
        var fine = PermissionRules.IsGranted(index, uid, LocationRules.Fine);
        var mode = Policy.ModeOf(uid, package, "COARSE_LOCATION");
        var allowed = state <= ProcState.ForegroundService
            ? mode is AppOpMode.Allow or AppOpMode.Foreground
            : mode == AppOpMode.Allow && LocationRules.MayLocateInBackground(index, uid, package);
        if (_fix is null || !IsEnabled || !allowed || (Uids.IsApp(uid) && Uids.User(uid) != Users.Current))
            return null;
        return fine ? _fix : PermissionRules.IsGranted(index, uid, LocationRules.Coarse) ? LocationRules.Coarsen(_fix) : null;
    }

    private Task OfferToAllAsync() => Task.WhenAll(Array.ConvertAll([.. Requests.All], OfferAsync));

    private async Task OfferAsync(Request request)
    {
        if (await SeenByAsync(request.Uid, request.Package) is not { } fix || !Requests.Contains(request.Listener)
            || (request.Last is { } last && request.MinDistance > 0 && LocationRules.Distance(last, fix) <= request.MinDistance))
            return;
        request.HasMissed = request.Pause is not null;
        if (request.HasMissed)
            return;
        (request.Last, request.Delivered) = (fix, request.Delivered + 1);
        Requests.Tell(request.Listener, fix);
        if (request.MinTime > TimeSpan.Zero)
            request.Pause = After(request.MinTime, () => EndPause(request));
    }

    private void EndPause(Request request)
    {
        request.Pause = null;
        if (request.HasMissed)
            Detach(OfferAsync(request));
    }

    private sealed record Request(ListenerToken Listener, int Uid, string Package, TimeSpan MinTime, double MinDistance)
    {
        public Location? Last { get; set; }

        public int Delivered { get; set; }

        /// <summary>Runs for its minimum time after each fix that it gets.</summary>
        public IDisposable? Pause { get; set; }

        /// <summary>A fix came during the pause.</summary>
        public bool HasMissed { get; set; }
    }
}
