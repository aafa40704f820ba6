using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Messages.Settings;

/// <summary>
/// The values behind SettingsProvider. It and the system services call this; apps and the shell call the provider.
/// </summary>
[BinderInterface("com.android.providers.settings.SettingsService", "settings")]
internal interface ISettingsStore
{
    Task<Blob<ImmutableDictionary<SettingKey, string>>> GetAllAsync();

    /// <summary>Completes once the value is in storage, and says whether it has changed. Null deletes it.</summary>
    /// <param name="key">The setting.</param>
    /// <param name="value">Its value.</param>
    /// <param name="writerUid">Whose permissions count.</param>
    Task<bool> PutAsync(SettingKey key, string? value, int writerUid);
}

/// <summary>A setting's name within <c>system</c>, <c>secure</c> or <c>global</c>.</summary>
internal sealed record SettingKey(string Table, string Name) : IParcelable
{
    public const string Authority = "settings";
    public const string System = "system";
    public const string Secure = "secure";
    public const string Global = "global";

    public static SettingKey FontScale { get; } = new(System, "font_scale");

    public static SettingKey UserRotation { get; } = new(System, "user_rotation");

    /// <summary>1 is day and 2 night. It is read at boot.</summary>
    public static SettingKey NightMode { get; } = new(Secure, "ui_night_mode");

    public AndroidUri Uri => AndroidUri.Parse($"content://{Authority}/{Table}/{AndroidUri.Encode(Name)}");

    public static bool IsTable(string? name) => name is System or Secure or Global;
}

/// <summary>
/// Published once the settings have been read, with no key, and then for each change before its writer hears of it.
/// </summary>
internal sealed record SettingsChanged(ImmutableDictionary<SettingKey, string> Values, SettingKey? Key);

/// <summary>Tells the activity manager the few settings that it keeps every app process informed of.</summary>
internal sealed record CoreSettingsChanged(Bundle Values);
