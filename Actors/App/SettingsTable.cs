using AndroidActors.Actors.SystemApps;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Settings;

namespace AndroidActors.Actors.App;

/// <summary>One of the device's three tables of settings. Every app may read them.</summary>
public sealed class SettingsTable
{
    private readonly string _table;

    internal SettingsTable(string table) => _table = table;

    /// <summary>The user's preferences. Writing needs WRITE_SETTINGS.</summary>
    public static SettingsTable System { get; } = new(SettingKey.System);

    /// <summary>What the user sets only through the system. Writing needs WRITE_SECURE_SETTINGS.</summary>
    public static SettingsTable Secure { get; } = new(SettingKey.Secure);

    /// <summary>What holds for the whole device. Writing needs WRITE_SECURE_SETTINGS.</summary>
    public static SettingsTable Global { get; } = new(SettingKey.Global);

    /// <summary>The URI to observe for changes of a setting.</summary>
    public AndroidUri GetUriFor(string name) => new SettingKey(_table, name).Uri;

    /// <summary>The value, or null if it is not set.</summary>
    public async Task<string?> GetStringAsync(ContentInterface resolver, string name) =>
        (await CallAsync(resolver, "GET", name))?.Get<string>(SettingsProvider.Value);

    /// <summary>Completes once the value is in storage. Null deletes the setting.</summary>
    /// <exception cref="global::System.Security.SecurityException">The app lacks the permission.</exception>
    public Task PutStringAsync(ContentInterface resolver, string name, string? value) =>
        CallAsync(resolver, "PUT", name, Bundle.Empty.With(SettingsProvider.Value, value));

    internal Task<Bundle?> CallAsync(ContentInterface resolver, string verb, string? name, Bundle? extras = null) =>
        resolver.CallAsync(GetUriFor(""), $"{verb}_{_table}", name, extras);
}
