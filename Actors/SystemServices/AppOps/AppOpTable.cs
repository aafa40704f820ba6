using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.SystemServices.AppOps;

/// <summary>Android 10's operations: their names, their default modes, and which of them share a mode.</summary>
internal static class AppOpTable
{
    private const string Prefix = "android:";

    private static readonly ImmutableDictionary<string, AppOpMode> Defaults =
    [
        .. All(AppOpMode.Allow, """
            ACCEPT_HANDOVER ACCESS_ACCESSIBILITY ACCESS_NOTIFICATIONS ACTIVITY_RECOGNITION ADD_VOICEMAIL ANSWER_PHONE_CALLS
            ASSIST_SCREENSHOT ASSIST_STRUCTURE AUDIO_ACCESSIBILITY_VOLUME AUDIO_ALARM_VOLUME AUDIO_BLUETOOTH_VOLUME
            AUDIO_MASTER_VOLUME AUDIO_MEDIA_VOLUME AUDIO_NOTIFICATION_VOLUME AUDIO_RING_VOLUME AUDIO_VOICE_VOLUME
            BIND_ACCESSIBILITY_SERVICE BODY_SENSORS CALL_PHONE CAMERA CHANGE_WIFI_STATE COARSE_LOCATION GET_ACCOUNTS
            MUTE_MICROPHONE PICTURE_IN_PICTURE PLAY_AUDIO POST_NOTIFICATION PROCESS_OUTGOING_CALLS READ_CALENDAR READ_CALL_LOG
            READ_CELL_BROADCASTS READ_CLIPBOARD READ_CONTACTS READ_EXTERNAL_STORAGE READ_MEDIA_AUDIO READ_MEDIA_IMAGES
            READ_MEDIA_VIDEO READ_PHONE_NUMBERS READ_PHONE_STATE READ_SMS RECEIVE_MMS RECEIVE_SMS RECEIVE_WAP_PUSH RECORD_AUDIO
            REQUEST_DELETE_PACKAGES RUN_ANY_IN_BACKGROUND RUN_IN_BACKGROUND SEND_SMS START_FOREGROUND TAKE_AUDIO_FOCUS
            TAKE_MEDIA_BUTTONS TOAST_WINDOW TURN_ON_SCREEN USE_BIOMETRIC USE_FINGERPRINT USE_SIP VIBRATE WAKE_LOCK WRITE_CALENDAR
            WRITE_CALL_LOG WRITE_CLIPBOARD WRITE_CONTACTS WRITE_EXTERNAL_STORAGE WRITE_WALLPAPER
            """),
        .. All(AppOpMode.Ignore, "ACTIVATE_VPN PROJECT_MEDIA WRITE_SMS"),
        .. All(AppOpMode.Deny, """
            MANAGE_IPSEC_TUNNELS MOCK_LOCATION READ_DEVICE_IDENTIFIERS WRITE_MEDIA_AUDIO WRITE_MEDIA_IMAGES WRITE_MEDIA_VIDEO
            """),
        .. All(AppOpMode.Default, """
            GET_USAGE_STATS INSTANT_APP_START_FOREGROUND LEGACY_STORAGE REQUEST_INSTALL_PACKAGES SMS_FINANCIAL_TRANSACTIONS
            SYSTEM_ALERT_WINDOW WRITE_SETTINGS
            """),
    ];

    /// <summary>The operation that holds the mode for this one, which may be given by its <c>android:</c> name.</summary>
    /// <exception cref="ArgumentException">There is none of this name.</exception>
    public static string Find(string name) =>
        (name.StartsWith(Prefix, StringComparison.Ordinal) ? name[Prefix.Length..].ToUpperInvariant() : name) switch
        {
            "BLUETOOTH_SCAN" or "FINE_LOCATION" or "GPS" or "MONITOR_HIGH_POWER_LOCATION" or "MONITOR_LOCATION"
                or "MONITOR_LOCATION_HIGH_POWER" or "NEIGHBORING_CELLS" or "WIFI_SCAN" => "COARSE_LOCATION",
            "READ_ICC_SMS" => "READ_SMS",
            "WRITE_ICC_SMS" => "WRITE_SMS",
            "RECEIVE_EMERGECY_SMS" or "RECEIVE_EMERGENCY_BROADCAST" => "RECEIVE_SMS",
            "TURN_SCREEN_ON" => "TURN_ON_SCREEN",
            var op when Defaults.ContainsKey(op) => op,
            _ => throw new ArgumentException($"Unknown operation string: {name}"),
        };

    public static AppOpMode DefaultOf(string op) => Defaults[op];

    /// <summary>Whether any service here looks at its mode.</summary>
    public static bool HasEffect(string op) =>
        op is BackgroundPolicy.RunInBackground or BackgroundPolicy.PostNotification or "COARSE_LOCATION" or "GET_USAGE_STATS";

    /// <summary>These go with being the SMS app.</summary>
    public static bool SurvivesReset(string op) =>
        op is "READ_CELL_BROADCASTS" or "READ_SMS" or "RECEIVE_SMS" or "RECEIVE_WAP_PUSH" or "SEND_SMS" or "WRITE_SMS";

    /// <summary>As the shell and storage spell it.</summary>
    public static string Text(AppOpMode mode) => mode.ToString().ToLowerInvariant();

    private static IEnumerable<KeyValuePair<string, AppOpMode>> All(AppOpMode mode, string names) =>
        names.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(name => KeyValuePair.Create(name, mode));
}
