using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.SystemServices.Settings;

/// <summary>Keeps the settings. One changes at a time: first in storage, then here, then for everyone who listens.</summary>
internal sealed class SettingsService(SystemContext system) : SystemService(system), ISettingsStore, IDumpable
{
    private const string KeyPrefix = "settings/";

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<int, ImmutableDictionary<SettingKey, string>> _further = [];
    private ImmutableDictionary<SettingKey, string> _values = SettingRules.Defaults;

    public override async Task OnStartAsync()
    {
        _values = await ReadAsync(UserIds.System);
        foreach (var user in Users.Ids.Where(user => user != UserIds.System))
            _further[user] = await ReadAsync(user);
        Services.Publish(new SettingsChanged(_values, null));
        Services.ActivityManager.Tell(new CoreSettingsChanged(SettingRules.Core(_values)));
        await PublishAsync<ISettingsStore>();
    }

    public override async Task OnSystemReadyAsync()
    {
        SettingKey[] keys = [SettingKey.FontScale, SettingKey.UserRotation, SettingKey.NightMode];
        foreach (var key in keys.Where(_values.ContainsKey))
            await ConfigureAsync(key);
    }

    public Task<Blob<ImmutableDictionary<SettingKey, string>>> GetAllAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<SettingKey, string>>(SeenBy(CallingUser)));

    public async Task<bool> PutAsync(SettingKey key, string? value, int writerUid)
    {
        Check(key, value, Uids.IsRootOrSystem(Binder.CallingUid) ? writerUid : Binder.CallingUid);
        var user = key.Table == SettingKey.Global ? UserIds.System : CallingUser;
        await _turn.WaitAsync();
        try
        {
            var (values, after) = (OwnedBy(user), value ?? SettingRules.Defaults.GetValueOrDefault(key));
            if (after == values.GetValueOrDefault(key))
                return false;
            if (!values.ContainsKey(key) && values.Count >= Kernel.Settings.GetInt("settings.max-count"))
                throw new InvalidOperationException($"You are adding too many settings: there are {values.Count}");
            await Storage.WriteAsync($"{PrefixOf(user)}{key.Table}/{key.Name}", new Blob<object?>(value));
            values = after is null ? values.Remove(key) : values.SetItem(key, after);
            if (user == UserIds.System)
                _values = values;
            else
                _further[user] = values;
            await AnnounceAsync(key, user);
            return true;
        }
        finally
        {
            _turn.Release();
        }
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(new Blob<string>(string.Join('\n',
            from user in Users.Ids
            from table in new[] { SettingKey.Global, SettingKey.Secure, SettingKey.System }
            where user == UserIds.System || table != SettingKey.Global
            let lines = OwnedBy(user).Where(entry => entry.Key.Table == table)
                .Select(entry => $"name:{entry.Key.Name} value:{entry.Value}\n")
            select $"{table.ToUpperInvariant()} SETTINGS (user {user})\n" + string.Concat(lines.Order(StringComparer.Ordinal)))))
        : throw new ArgumentException("the dump of settings takes no arguments");

    protected override void OnMessage(object message)
    {
        if (message is UserRemoved(var user))
            _further.Remove(user);
        if (message is UserSwitched)
            Detach(ConfigureForCurrentUserAsync());
    }

    private static string PrefixOf(int user) => (user == UserIds.System ? "" : UserIds.StoragePrefix(user)) + KeyPrefix;

    private async Task<ImmutableDictionary<SettingKey, string>> ReadAsync(int user)
    {
        var values = OwnedBy(user);
        foreach (var (stored, value) in (await Storage.ReadAsync(PrefixOf(user))).Value)
        {
            if (stored[PrefixOf(user).Length..].Split('/', 2) is [var table, var name])
                values = values.SetItem(new(table, name), (string)value);
        }
        return values;
    }

    /// <summary>The global table is the system user's.</summary>
    private ImmutableDictionary<SettingKey, string> OwnedBy(int user) => user == UserIds.System
        ? _values
        : _further.GetValueOrDefault(user)
            ?? SettingRules.Defaults.RemoveRange(SettingRules.Defaults.Keys.Where(key => key.Table == SettingKey.Global));

    private ImmutableDictionary<SettingKey, string> SeenBy(int user) =>
        user == UserIds.System ? _values : OwnedBy(user).SetItems(_values.Where(entry => entry.Key.Table == SettingKey.Global));

    private async Task ConfigureForCurrentUserAsync()
    {
        await ConfigureAsync(SettingKey.FontScale);
        await ConfigureAsync(SettingKey.UserRotation);
    }

    private void Check(SettingKey key, string? value, int writerUid)
    {
        if (SettingRules.WriteDenial(PackagesOf(writerUid), writerUid, key) is { } denial)
            throw new SecurityException(denial);
        var limit = Kernel.Settings.GetInt("settings.max-length");
        if (key.Name.Length == 0 || key.Name.Length + (value?.Length ?? 0) > limit)
            throw new ArgumentException($"A setting needs a name, and may have {limit} characters with its value");
        if (value is not null && !SettingRules.IsValid(key, value))
            throw new ArgumentException($"Invalid value: {value} for setting: {key.Name}");
    }

    private async Task AnnounceAsync(SettingKey key, int user)
    {
        if (user == UserIds.System)
            Services.Publish(new SettingsChanged(_values, key));
        if (user == UserIds.System && SettingRules.IsCore(key))
            Services.ActivityManager.Tell(new CoreSettingsChanged(SettingRules.Core(_values)));
        if (key == SettingKey.FontScale || key == SettingKey.UserRotation)
            await ConfigureAsync(key, evenIfSame: key == SettingKey.UserRotation && user == Users.Current);
        var content = ProxyOf<IContentService>(Services[ServiceTable.Content]);
        await BinderProxy.ForUser(content, () => key.Table == SettingKey.Global ? UserIds.All : user)
            .NotifyChangeAsync(key.Uri, null);
    }

    /// <summary>A half turn leaves the configuration the same, which <c>why</c> is to say.</summary>
    private async Task ConfigureAsync(SettingKey key, bool evenIfSame = false)
    {
        var tasks = ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);
        var before = (await tasks.GetConfigurationsAsync())[0];
        var after = SettingRules.Apply(before, key, OwnedBy(Users.Current).GetValueOrDefault(key));
        if (evenIfSame || after != before)
            await tasks.UpdateConfigurationAsync(after);
    }
}
