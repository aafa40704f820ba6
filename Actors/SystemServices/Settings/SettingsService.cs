using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Settings;

namespace AndroidActors.Actors.SystemServices.Settings;

/// <summary>Keeps the settings. One changes at a time: first in storage, then here, then for everyone who listens.</summary>
internal sealed class SettingsService(SystemContext system) : SystemService(system), ISettingsStore, IDumpable
{
    private const string KeyPrefix = "settings/";

    private readonly SemaphoreSlim _turn = new(1);
    private ImmutableDictionary<SettingKey, string> _values = SettingRules.Defaults;

    public override async Task OnStartAsync()
    {
        foreach (var (stored, value) in (await Storage.ReadAsync(KeyPrefix)).Value)
        {
            if (stored.Split('/', 3) is [_, var table, var name])
                _values = _values.SetItem(new(table, name), (string)value);
        }
        Services.Publish(new SettingsChanged(_values, null));
        Services.ActivityManager.Tell(new CoreSettingsChanged(SettingRules.Core(_values)));
        await PublishAsync<ISettingsStore>();
    }

    public override async Task OnSystemReadyAsync()
    {
        foreach (var key in new[] { SettingKey.FontScale, SettingKey.UserRotation }.Where(_values.ContainsKey))
            await ConfigureAsync(key);
    }

    public Task<Blob<ImmutableDictionary<SettingKey, string>>> GetAllAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<SettingKey, string>>(_values));

    public async Task<bool> PutAsync(SettingKey key, string? value, int writerUid)
    {
        Check(key, value, Uids.IsRootOrSystem(Binder.CallingUid) ? writerUid : Binder.CallingUid);
        await _turn.WaitAsync();
        try
        {
            var after = value ?? SettingRules.Defaults.GetValueOrDefault(key);
            if (after == _values.GetValueOrDefault(key))
                return false;
            if (!_values.ContainsKey(key) && _values.Count >= Kernel.Settings.GetInt("settings.max-count"))
                throw new InvalidOperationException($"You are adding too many settings: there are {_values.Count}");
            await Storage.WriteAsync($"{KeyPrefix}{key.Table}/{key.Name}", new Blob<object?>(value));
            _values = after is null ? _values.Remove(key) : _values.SetItem(key, after);
            await AnnounceAsync(key);
            return true;
        }
        finally
        {
            _turn.Release();
        }
    }

    public Task<Blob<string>> DumpAsync(string[] arguments) => arguments is []
        ? Task.FromResult(
            new Blob<string>(string.Join('\n', new[] { SettingKey.Global, SettingKey.Secure, SettingKey.System }.Select(table =>
            $"{table.ToUpperInvariant()} SETTINGS (user 0)\n" + string.Concat(_values.Where(entry => entry.Key.Table == table)
                .Select(entry => $"name:{entry.Key.Name} value:{entry.Value}\n").Order(StringComparer.Ordinal))))))
        : throw new ArgumentException("the dump of settings takes no arguments");

    private void Check(SettingKey key, string? value, int writerUid)
    {
        if (SettingRules.WriteDenial(Packages, writerUid, key) is { } denial)
            throw new SecurityException(denial);
        var limit = Kernel.Settings.GetInt("settings.max-length");
        if (key.Name.Length == 0 || key.Name.Length + (value?.Length ?? 0) > limit)
            throw new ArgumentException($"A setting needs a name, and may have {limit} characters with its value");
        if (value is not null && !SettingRules.IsValid(key, value))
            throw new ArgumentException($"Invalid value: {value} for setting: {key.Name}");
    }

    private async Task AnnounceAsync(SettingKey key)
    {
        Services.Publish(new SettingsChanged(_values, key));
        if (SettingRules.IsCore(key))
            Services.ActivityManager.Tell(new CoreSettingsChanged(SettingRules.Core(_values)));
        if (key == SettingKey.FontScale || key == SettingKey.UserRotation)
            await ConfigureAsync(key);
        await ProxyOf<IContentService>(Services[ServiceTable.Content]).NotifyChangeAsync(key.Uri, null);
    }

    private async Task ConfigureAsync(SettingKey key)
    {
        var tasks = ProxyOf<IActivityTaskShell>(Services.ActivityTaskManager);
        var before = (await tasks.GetConfigurationsAsync())[0];
        if (SettingRules.Apply(before, key, _values.GetValueOrDefault(key)) is var after && after != before)
            await tasks.UpdateConfigurationAsync(after);
    }
}
