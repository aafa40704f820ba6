using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.SystemServices.Batteries;

/// <summary>What a battery's driver would report, with Android's numbers. A new one is full and on mains power.</summary>
internal sealed record BatteryState
{
    public const int HealthGood = 2;
    public const int Scale = 100;
    private const int StatusUnknown = 1;
    private const int StatusFull = 5;

    public bool Ac { get; init; } = true;

    public bool Usb { get; init; }

    public bool Wireless { get; init; }

    public bool Present { get; init; } = true;

    public int Status { get; init; } = StatusFull;

    public int Level { get; init; } = Scale;

    /// <summary>In tenths of a degree Celsius.</summary>
    public int Temperature { get; init; } = 250;

    public int InvalidCharger { get; init; }

    public int PlugType => Ac ? 1 : Usb ? 2 : Wireless ? 4 : 0;

    public bool IsPlugged => PlugType != 0;

    public bool IsDrainedTo(int level) => !IsPlugged && Status != StatusUnknown && Level <= level;

    /// <summary>The keys are those of <c>dumpsys battery set</c>.</summary>
    public BatteryState With(string key, int value) => key switch
    {
        "ac" => this with { Ac = value != 0 },
        "usb" => this with { Usb = value != 0 },
        "wireless" => this with { Wireless = value != 0 },
        "present" => this with { Present = value != 0 },
        "status" when value is < StatusUnknown or > StatusFull => throw new ArgumentException($"a status is 1 to 5, not {value}"),
        "status" => this with { Status = value },
        "level" when value is < 0 or > Scale => throw new ArgumentException($"a level is 0 to {Scale}, not {value}"),
        "level" => this with { Level = value },
        "temp" => this with { Temperature = value },
        "invalid" => this with { InvalidCharger = value },
        "counter" => throw new ArgumentException("the charge counter is not modelled"),
        _ => throw new ArgumentException($"Unknown set option: {key}"),
    };

    public Intent ToIntent(int sequence, bool low) =>
        new Intent("android.intent.action.BATTERY_CHANGED")
        {
            Flags = IntentFlags.ReceiverRegisteredOnly | IntentFlags.ReceiverReplacePending,
        }
        .WithExtra("seq", sequence).WithExtra("status", Status).WithExtra("health", HealthGood).WithExtra("present", Present)
        .WithExtra("level", Level).WithExtra("battery_low", low).WithExtra("scale", Scale).WithExtra("plugged", PlugType)
        .WithExtra("temperature", Temperature).WithExtra("invalid_charger", InvalidCharger);
}
