using System.Globalization;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Airplane mode, the fix, the audio focus and the storage level, and an app's listeners for them.</summary>
internal static class DeviceServiceVerbs
{
    private const string Subjects = "location|network|displays";
    private const string Gains = "gain|transient|may-duck|exclusive|abandon";
    private const double GpsAccuracy = 5;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("cmd connectivity airplane-mode", "[enable|disable]", "Sets or prints airplane mode", AirplaneModeAsync),
        new("location set", "LATITUDE LONGITUDE [ACCURACY]", "Gives the device a fix, in degrees and metres",
            call => FixAsync(call, ReadFix(call))),
        new("location clear", "", "Takes the fix away", call => FixAsync(call, null)),
        Storage("force-low", "Makes storage count as low. -f checks at once, and prints the sequence number", StorageLevel.Low),
        Storage("force-not-low", "Makes it count as not low", StorageLevel.Normal),
        Storage("reset", "Goes back to the real level", null),
        AppVerbs.Of("location", "", "It prints the last known location", _ => new ListenerCommand.Locate()),
        AppVerbs.Of("watch", Subjects, "It registers a listener, which logs under StandIn", call => Watch(call, true)),
        AppVerbs.Of("unwatch", Subjects, "It removes that listener", call => Watch(call, false)),
        AppVerbs.Of("audio-focus", $"[--pause-when-ducked] {Gains}", "It requests or abandons the audio focus", Focus),
    ];

    private static Verb Storage(string word, string summary, StorageLevel? level) =>
        new($"cmd devicestoragemonitor {word}", "[-f]", summary, async call =>
        {
            var now = call.Args.Take("-f");
            call.Args.End();
            var sequence = await (await call.ServiceAsync<IDeviceStorageMonitor>()).ForceLevelAsync(level, now);
            if (now)
                call.Print($"{sequence}");
        });

    private static async Task AirplaneModeAsync(Call call)
    {
        bool? on = call.Args.Take("enable") ? true : call.Args.Take("disable") ? false : null;
        call.Args.End();
        var connectivity = await call.ServiceAsync<IConnectivityManager>();
        if (on is null)
            call.Print(await connectivity.IsAirplaneModeOnAsync() ? "enabled" : "disabled");
        else
            await connectivity.SetAirplaneModeAsync(on.Value);
    }

    private static async Task FixAsync(Call call, Location? fix)
    {
        call.Args.End();
        await (await call.ServiceAsync<ILocationManager>()).SetFixAsync(fix);
    }

    private static Location ReadFix(Call call) =>
        new(Number(call, "LATITUDE"), Number(call, "LONGITUDE"), call.Args.IsEmpty ? GpsAccuracy : Number(call, "ACCURACY"));

    private static double Number(Call call, string what) => call.Args.NextRequired(what) is var text
        && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw call.Error($"Bad number for {what}: {text}");

    private static ListenerCommand.Watch Watch(Call call, bool on) => new(call.Args.NextRequired(Subjects) switch
    {
        "location" => Watched.Location,
        "network" => Watched.Network,
        "displays" => Watched.Displays,
        var other => throw call.Error($"'{other}' is none of {Subjects}"),
    }, on);

    private static ListenerCommand.Focus Focus(Call call)
    {
        var pauses = call.Args.Take("--pause-when-ducked");
        return new(call.Args.NextRequired(Gains) switch
        {
            "gain" => AudioFocus.Gain,
            "transient" => AudioFocus.GainTransient,
            "may-duck" => AudioFocus.GainTransientMayDuck,
            "exclusive" => AudioFocus.GainTransientExclusive,
            "abandon" => null,
            var other => throw call.Error($"'{other}' is none of {Gains}"),
        }, pauses);
    }
}
