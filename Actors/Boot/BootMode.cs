using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.Boot;

/// <summary>What the system properties make of a boot, as they are when system_server starts.</summary>
internal sealed record BootMode(ImmutableDictionary<string, string> Properties)
{
    /// <summary>Asks for safe mode once. The boot that follows clears it.</summary>
    public const string SafeModeRequest = "persist.sys.safemode";

    /// <summary>Keeps safe mode on when the runtime restarts, until a reboot.</summary>
    public const string SafeModeInForce = "ro.sys.safemode";

    /// <summary>Keeps the user's language.</summary>
    public const string Locale = "persist.sys.locale";

    /// <summary>What the device starts with, before the settings are read.</summary>
    public Configuration Configuration => (Text(Locale) ?? Text("ro.product.locale")) is { } tag ? new() { Locale = tag } : new();

    public bool IsSafeMode => Number(SafeModeRequest) != 0 || Number(SafeModeInForce) != 0;

    public bool IsLowLevelFactoryTest => Number("ro.factorytest") == 1;

    public string Fingerprint => Properties.GetValueOrDefault("ro.build.fingerprint", "");

    /// <summary>Why the partitions do not belong together, or null.</summary>
    public string? Inconsistency => Properties.GetValueOrDefault("ro.vendor.build.fingerprint", "") switch
    {
        _ when Fingerprint == "" => "Required ro.build.fingerprint is empty!",
        var vendor when vendor != "" && vendor != Fingerprint =>
            $"Mismatched fingerprints; system reported {Fingerprint} but vendor reported {vendor}",
        _ => null,
    };

    private string? Text(string name) => Properties.GetValueOrDefault(name) is [_, ..] value ? value : null;

    private int Number(string name) => int.TryParse(Properties.GetValueOrDefault(name), out var value) ? value : 0;
}
