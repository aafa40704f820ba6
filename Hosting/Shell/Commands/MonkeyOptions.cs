using System.Globalization;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>The kinds of event that need no views, by the names of their <c>--pct-</c> options.</summary>
internal enum MonkeyEvent { SysKeys, AppSwitch, Rotation, Nav, MajorNav, AnyEvent }

/// <summary>monkey's command line.</summary>
internal sealed class MonkeyOptions
{
    private const int Usage = 255;

    /// <summary>In the order of <see cref="MonkeyEvent"/>. Android's own shares go mostly to touches.</summary>
    private static readonly ImmutableArray<double> DefaultShares = [30, 25, 15, 10, 10, 10];

    private readonly Dictionary<MonkeyEvent, double> _given = [];

    public MonkeyOptions(Call call)
    {
        while (call.Args.NextOption() is { } option)
            Read(call, option);
        Count = call.Args.IsEmpty ? throw call.Error("** Error: Count not specified", Usage) : call.Args.NextInt("COUNT");
        call.Args.End();
        if (Categories.Count == 0)
            Categories.AddRange(["android.intent.category.LAUNCHER", "android.intent.category.MONKEY"]);
        var kinds = Enum.GetValues<MonkeyEvent>();
        var (left, weight) = (100 - _given.Values.Sum(), kinds.Except(_given.Keys).Sum(kind => DefaultShares[(int)kind]));
        if (left < 0 || (weight == 0 && left > 0))
            throw call.Error(left < 0 ? "** Event weights > 100%" : "** Event weights != 100%", 251);
        Shares =
            [.. kinds.Select(kind => _given.TryGetValue(kind, out var share) ? share : DefaultShares[(int)kind] * left / weight)];
    }

    public List<string> Packages { get; } = [];

    public List<string> Categories { get; } = [];

    public int Count { get; }

    public long Seed { get; private set; } = Random.Shared.Next();

    public TimeSpan Throttle { get; private set; }

    public bool Verbose { get; private set; }

    public bool IgnoreCrashes { get; private set; }

    public bool IgnoreTimeouts { get; private set; }

    public bool IgnoreSecurityExceptions { get; private set; }

    /// <summary>Each kind's percentage, in the order of <see cref="MonkeyEvent"/>.</summary>
    public ImmutableArray<double> Shares { get; }

    private static long Number(Call call, string option) =>
        call.Args.NextRequired() is var text
            && long.TryParse(text, CultureInfo.InvariantCulture, out var number) && (number >= 0 || option == "-s")
            ? number
            : throw call.Error($"** Error: '{text}' is not a number for {option}", Usage);

    private void Read(Call call, string option)
    {
        switch (option)
        {
            case "-p": Packages.Add(call.Args.NextRequired("PACKAGE")); break;
            case "-c": Categories.Add(call.Args.NextRequired("CATEGORY")); break;
            case "-s": Seed = Number(call, option); break;
            case "-v" or "-vv" or "-vvv": Verbose = true; break;
            case "--throttle": Throttle = TimeSpan.FromMilliseconds(Number(call, option)); break;
            case "--ignore-crashes": IgnoreCrashes = true; break;
            case "--ignore-timeouts": IgnoreTimeouts = true; break;
            case "--ignore-security-exceptions": IgnoreSecurityExceptions = true; break;
            case "--ignore-native-crashes" or "--monitor-native-crashes": break;
            case "--pct-touch" or "--pct-motion" or "--pct-trackball" or "--pct-pinchzoom" or "--pct-flip" or "--pct-permission":
                if (Number(call, option) != 0)
                    throw call.Error($"{option} is not modelled, and can only be 0", Usage);
                break;
            default:
                var kind =
                    Array.IndexOf([.. Enum.GetNames<MonkeyEvent>().Select(name => $"--pct-{name.ToLowerInvariant()}")], option);
                _given[kind >= 0 ? (MonkeyEvent)kind : throw call.Args.UnknownOption(option)] = Number(call, option);
                break;
        }
    }
}
