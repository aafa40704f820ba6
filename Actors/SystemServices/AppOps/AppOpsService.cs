using System.Globalization;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices.AppOps;

/// <summary>Keeps the modes that differ from their defaults. The services that they concern each act on their own copy.</summary>
internal sealed class AppOpsService(SystemContext system) : AppFacingService(system), IAppOpsService
{
    private const string KeyPrefix = "appops/";
    private const string Permission = "MANAGE_APP_OPS_MODES";

    private readonly Dictionary<(int Uid, string Package), HashSet<string>> _changed = [];
    private ImmutableDictionary<AppOpKey, AppOpMode> _modes = [];

    public static ServiceRow Row =>
        ServiceTable.Row("appops", BootStage.Bootstrap, system => new AppOpsService(system), typeof(PackagesChanged));

    public override async Task OnStartAsync()
    {
        foreach (var (key, value) in (await Storage.ReadAsync(KeyPrefix)).Value)
        {
            if (key.Split('/') is [_, var uid, var package, var op])
                Note(new(int.Parse(uid, CultureInfo.InvariantCulture), package, op), Enum.Parse<AppOpMode>((string)value, true));
        }
        if (!_modes.IsEmpty)
            Services.Publish(new AppOpsChanged(_modes));
        await PublishAsync<IAppOpsService>();
    }

    public Task<AppOpMode> CheckAsync(string package, string op)
    {
        op = AppOpTable.Find(op);
        return Task.FromResult(_modes.GetValueOrDefault(new(UidOfCaller(package), package, op), AppOpTable.DefaultOf(op)));
    }

    public Task<Blob<ImmutableDictionary<string, AppOpMode>>> GetModesAsync(string package)
    {
        EnforceShellOrSystem("reading app ops", "GET_APP_OPS_STATS");
        return Task.FromResult(new Blob<ImmutableDictionary<string, AppOpMode>>(
            KeysOf(UidOf(package), package).ToImmutableDictionary(key => key.Op, key => _modes[key])));
    }

    public Task SetModeAsync(string package, string op, AppOpMode mode)
    {
        EnforceShellOrSystem("setting an app op", Permission);
        op = AppOpTable.Find(op);
        return WriteAsync(new(UidOf(package), package, op), mode == AppOpTable.DefaultOf(op) ? null : mode);
    }

    public async Task<int> ResetAsync(string? package)
    {
        EnforceShellOrSystem("resetting app ops", Permission);
        var user = Binder.RequestedUser == UserIds.All ? UserIds.All : CallingUser;
        var keys = package is not null && user != UserIds.All
            ? KeysOf(UidOf(package), package)
            : _modes.Keys.Where(key => (user == UserIds.All || Uids.User(key.Uid) == user)
                && (package is null || key.Package == package));
        await ClearAsync(keys.Where(key => !AppOpTable.SurvivesReset(key.Op)));
        return user;
    }

    protected override void OnNews(object message)
    {
        if (message is PackagesChanged { Before: { } removed, After: null })
            Detach(ClearAsync(KeysOf(removed.Uid, removed.Name)));
    }

    protected override IEnumerable<string> Dump() =>
        _changed.Keys.Order().GroupBy(owner => owner.Uid).SelectMany(uid => uid
            .SelectMany(owner => KeysOf(owner.Uid, owner.Package).OrderBy(key => key.Op, StringComparer.Ordinal)
                .Select(key => $"      {key.Op} ({AppOpTable.Text(_modes[key])}):").Prepend($"    Package {owner.Package}:"))
            .Prepend($"  Uid {Uids.Format(uid.Key)}:")).Prepend("Current AppOps Service state:");

    private int UidOf(string package) =>
        Packages.Find(package)?.Uid ?? throw new ArgumentException($"No UID for {package} in user {CallingUser}");

    private AppOpKey[] KeysOf(int uid, string package) =>
        [.. _changed.GetValueOrDefault((uid, package), []).Select(op => new AppOpKey(uid, package, op))];

    private async Task ClearAsync(IEnumerable<AppOpKey> keys)
    {
        foreach (var key in keys)
            await WriteAsync(key, null);
    }

    /// <summary>Null is the default mode.</summary>
    private async Task WriteAsync(AppOpKey key, AppOpMode? mode)
    {
        var text = mode is null ? null : AppOpTable.Text(mode.Value);
        await Storage.WriteAsync($"{KeyPrefix}{key.Uid}/{key.Package}/{key.Op}", new Blob<object?>(text));
        Note(key, mode);
        Services.Publish(new AppOpsChanged(_modes));
    }

    private void Note(AppOpKey key, AppOpMode? mode)
    {
        var own = _changed.GetValueOrDefault((key.Uid, key.Package), []);
        _modes = mode is null ? _modes.Remove(key) : _modes.SetItem(key, mode.Value);
        _ = mode is null ? own.Remove(key.Op) : own.Add(key.Op);
        if (own.Count == 0)
            _changed.Remove((key.Uid, key.Package));
        else
            _changed[(key.Uid, key.Package)] = own;
    }
}
