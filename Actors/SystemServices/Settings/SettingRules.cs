using System.Globalization;
using AndroidActors.Actors.Packages;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Settings;
using static AndroidActors.Messages.Settings.SettingKey;

namespace AndroidActors.Actors.SystemServices.Settings;

/// <summary>Who may write which setting, and what the system makes of the values.</summary>
internal static class SettingRules
{
    private const string WriteSettings = "android.permission.WRITE_SETTINGS";
    private const string WriteSecureSettings = "android.permission.WRITE_SECURE_SETTINGS";

    private static readonly ImmutableArray<SettingKey> CoreKeys =
    [
        new(Secure, "long_press_timeout"), new(Secure, "multi_press_timeout"), new(SettingKey.System, "time_12_24"),
        new(Global, "debug_view_attributes"), new(Global, "debug_view_attributes_application_package"),
    ];

    /// <summary>Only what is true of this device: it is set up, and not in airplane mode.</summary>
    public static ImmutableDictionary<SettingKey, string> Defaults { get; } = ImmutableDictionary<SettingKey, string>.Empty
        .Add(new(Global, "airplane_mode_on"), "0").Add(new(Global, "device_provisioned"), "1")
        .Add(new(Secure, "user_setup_complete"), "1");

    /// <summary>Android's words, double space included; null if the uid may write.</summary>
    public static string? WriteDenial(PackageIndex index, int uid, SettingKey key) =>
        PermissionRules.IsGranted(index, uid, WriteSecureSettings) ? null
        : key.Table != SettingKey.System ? $"Permission denial: writing to settings requires:{WriteSecureSettings}"
        : PermissionRules.IsGranted(index, uid, WriteSettings) ? null
        : $"{index.ForUid(uid).FirstOrDefault()?.Name ?? $"uid {uid}"} was not granted  this permission: {WriteSettings}.";

    /// <summary>Only the settings that the system acts on are checked.</summary>
    public static bool IsValid(SettingKey key, string value) =>
        key == FontScale ? Scale(value) is not null : key != UserRotation || value is "0" or "1" or "2" or "3";

    /// <summary>The configuration with this setting in force. There is no sensor, so the user's rotation always counts.</summary>
    public static Configuration Apply(Configuration configuration, SettingKey key, string? value) =>
        key == FontScale ? configuration with { FontScale = Scale(value) is > 0 and var scale ? scale : 1 }
        : key == UserRotation ? configuration with { Landscape = value is "1" or "3" }
        : key == NightMode ? configuration with { Night = value == "2" }
        : configuration;

    public static bool IsCore(SettingKey key) => CoreKeys.Contains(key);

    public static Bundle Core(ImmutableDictionary<SettingKey, string> values) =>
        CoreKeys.Where(values.ContainsKey).Aggregate(Bundle.Empty, (core, key) => core.With(key.Name, values[key]));

    private static double? Scale(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var scale) && double.IsFinite(scale)
            && scale >= 0 ? scale : null;
}
