namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>
/// Draws the events of a soak, as shell commands. It never looks at the device, so the seed alone decides them, and many are
/// refused.
/// </summary>
internal sealed class EventMix
{
    private const string Launcher = "com.android.launcher";

    private static readonly string[] StartFlags =
    [
        "-f 0x10000000", "-f 0x18000000", "-f 0x80000", "--activity-single-top", "--activity-clear-top", "--activity-clear-task",
        "--activity-reorder-to-front", "--activity-reset-task-if-needed", "--activity-task-on-home", "--activity-no-history",
        "--activity-previous-is-top", "--activity-exclude-from-recents", "-d soak:1",
    ];

    private readonly Random _random;
    private readonly bool _realClock;
    private readonly Func<string>[] _deck;

    /// <summary>The commands that undo what makes the apps slow or broken, oldest first.</summary>
    private readonly Queue<string> _repairs = [];
    private readonly Queue<string> _resets = [];

    /// <param name="random">The soak's one source of chance.</param>
    /// <param name="realClock">Keeps every wait short, and leaves out what only ends after minutes.</param>
    public EventMix(Random random, bool realClock)
    {
        (_random, _realClock) = (random, realClock);
        (int Weight, Func<string> Draw)[] kinds =
        [
            (24, Activity), (12, Gesture), (12, Service), (9, Broadcast), (9, Provider), (4, Later), (3, Listener), (1, Policy),
            (3, Package), (2, User),
            (5, Quirk), (6, Fault), (2, Memory), (realClock ? 0 : 8, Time),
        ];
        _deck = [.. kinds.SelectMany(kind => Enumerable.Repeat(kind.Draw, kind.Weight))];
    }

    private string App => Any(SoakApps.Packages.AsSpan());

    private string Delay => _realClock ? Any("100ms", "600ms") : Any("300ms", "2s", "7s", "12s", "25s", "70s");

    private string Uri => $"content://{App}.{Any(SoakApps.Providers.AsSpan()).Name}/rows";

    private string Ping => "-a soak.PING"
        + Any("", "", $" -p {App}", $" -n {Of(SoakApps.Receivers)}", " --receiver-include-background")
        + Any("", " --receiver-foreground", " --receiver-replace-pending");

    private string Operation => Any(
        $"activity -n {Of(SoakApps.Activities)}", $"broadcast -n {Of(SoakApps.Receivers)}",
        $"service -n {Of(SoakApps.Services)}");

    public string Next() => Any<Func<string>>(_deck)();

    /// <summary>Commands after which every app is quick and sound again.</summary>
    public IEnumerable<string> Repairs()
    {
        while (_repairs.TryDequeue(out var repair))
            yield return repair;
        // One may have come while its component was not installed.
        while (_resets.TryDequeue(out var reset))
            yield return reset;
    }

    private T Any<T>(params ReadOnlySpan<T> choices) => choices[_random.Next(choices.Length)];

    private string Of(ImmutableArray<SoakApps.Component> components) => $"{App}/.{Any(components.AsSpan()).Name}";

    /// <summary>Sets <c>$line</c> to one of the first lines of a command's output.</summary>
    private string Line(string command, int most) => $"line=$({command} | head -n {_random.Next(most) + 1} | tail -n 1)";

    private string Breaking(string command, string repair)
    {
        _repairs.Enqueue(repair);
        return command;
    }

    private string Activity()
    {
        var flags = Enumerable.Range(0, _random.Next(3)).Select(_ => Any(StartFlags)).Distinct();
        var intent = string.Join(' ', flags.Append($"-n {Of(SoakApps.Activities)}"));
        return _random.Next(12) switch
        {
            < 3 => $"tap {App}",
            < 5 => $"am start {Any("", "", "", "-W ", "-S ")}{intent}",
            5 => Any(
                $"app start -a soak.OPEN; chooser pick {App}",
                $"app start -d {Uri} --grant-read-uri-permission -n {Of(SoakApps.Activities)}",
                $"{Line("display list", 3)}; am start --display ${{line%% *}} {intent}"),
            _ => $"app start {Any("", "", "--for-result 1 ", "--finish ")}{intent}",
        };
    }

    private string Gesture() => _random.Next(24) switch
    {
        < 8 => "input keyevent BACK",
        < 10 => "input keyevent HOME",
        < 12 => Any("config rotate", "config rotate", "config night on", "config night off"),
        < 15 => Any("app finish --result -1", "app finish-affinity", "app recreate", "input text x"),
        < 18 => $"{Line("recents", 5)}; recents {Any("open", "remove")} ${{line%% *}}",
        18 => Any(
            "display add", "display add", $"{Line("display list", 3)}; display remove ${{line%% *}}"),
        19 when _random.Next(3) == 0 => "input keyevent SLEEP",
        _ => "input keyevent WAKEUP",
    };

    private string Service()
    {
        var intent = $"{Any("", "", "-a soak.OTHER ")}-n {Of(SoakApps.Services)}";
        return _random.Next(12) switch
        {
            < 5 => $"app bind {Any("", "", "--no-auto-create ", "--important ", "--above-client ", "--waive-priority ")}{intent}",
            5 => "app unbind",
            < 9 => $"{Any("app", "app", "am")} start-service {intent}",
            9 => $"{Any("app", "am")} start-foreground-service {intent}",
            _ => $"{Any("app", "am")} stop-service {intent}",
        };
    }

    private string Broadcast() => _random.Next(9) switch
    {
        < 2 => $"am broadcast {Ping}",
        < 6 => $"app broadcast {Any("", "--ordered ", "--ordered ", "--sticky ")}{Ping}",
        < 8 => "app register-receiver "
            + $"{Any("", "--set abort true ", $"--set go-async {Delay} ", $"--set delay {Delay} ")}-a soak.PING",
        _ => "app unregister-receiver",
    };

    private string Provider() => Any(
        $"{Any("", "app ")}content insert --uri {Uri} --bind n:i:1",
        $"{Any("", "app ")}content {Any("query", "delete", "gettype")} --uri {Uri}",
        $"app content hold --uri {Uri}{Any("", " --unstable")}",
        $"app content {Any("release", "observe", "observe", "take", "revoke")} --uri {Uri}{Any("", "/1")}",
        $"app content grant --uri {Uri} --to {App}{Any("", " --persistable")}");

    /// <summary>What an app leaves with the system for later.</summary>
    private string Later() => Any(
        $"app alarm {Any("set", "exact", "allow-while-idle", "clock")} {Delay} {Operation}",
        $"app notify --id {_random.Next(3)} {Any("", "--auto-cancel ")}title text {Operation}",
        $"{Line("notifications", 3)}; notifications {Any("tap", "dismiss")} ${{line%% *}}",
        $"line=$(app pending-intent {Operation}) && pending-intent send $line",
        Any("app wake-lock soak", $"app wake-lock soak {Delay}", "app wake-unlock soak"));

    private string Listener() => Any(
        $"app {Any("watch", "watch", "unwatch")} {Any("location", "network", "displays")}",
        $"app audio-focus {Any("gain", "transient", "may-duck", "abandon")}",
        Any($"location set {_random.Next(80)} 10", $"cmd connectivity airplane-mode {Any("enable", "disable")}"));

    private string Policy() => Any(
        Any("cmd battery unplug", "cmd battery reset", "cmd deviceidle force-idle", "cmd deviceidle unforce"),
        Any($"cmd deviceidle whitelist {Any("+", "-")}{App}", $"cmd deviceidle tempwhitelist {App}"),
        $"appops set {App} RUN_IN_BACKGROUND {Any("ignore", "allow")}");

    private string Package()
    {
        var (app, component) = (App, Of(Any(SoakApps.Activities, SoakApps.Services, SoakApps.Receivers, SoakApps.Providers)));
        var install = $"pm install {SoakApps.PathOf(app)}";
        return _random.Next(8) switch
        {
            0 => Breaking($"pm uninstall {app}", install),
            1 => Breaking($"pm install {SoakApps.PathOf(app, reduced: true)}", install),
            2 => Breaking($"pm disable {component}", $"pm enable {component}"),
            3 => Breaking($"pm disable-user {app}", $"pm enable {app}"),
            4 => $"pm clear {app}",
            5 => $"pm {Any("grant", "grant", "revoke")} {app} android.permission.ACCESS_FINE_LOCATION",
            _ => install,
        };
    }

    private string User()
    {
        var pick = $"{Line("pm list users | grep UserInfo", 4)}; line=${{line#*UserInfo?}}; line=${{line%%:*}}";
        return _random.Next(12) switch
        {
            < 2 => "pm create-user soak",
            < 5 => $"{pick}; for app in {string.Join(' ', SoakApps.Packages)}; do pm install-existing --user $line $app; done; "
                + "am switch-user $line",
            < 8 => "am switch-user 0",
            _ => $"{pick}; "
                + $"{Any("am start-user", "am start-user --locked", "am stop-user", "am stop-user -w", "pm remove-user")} $line",
        };
    }

    private string Quirk()
    {
        if (_repairs.Count > _random.Next(6))
            return _repairs.Dequeue();
        var (components, key, value, plain) = _random.Next(12) switch
        {
            < 2 => (SoakApps.Activities, Any("delay", "delay-pause", "delay-stop", "delay-destroy"), Delay, "0s"),
            2 => (SoakApps.Activities, "throw-in", Any("create", "start", "resume", "pause", "stop", "destroy"), "none"),
            3 => (SoakApps.Activities, "finish-in", Any("create", "start", "resume"), "none"),
            4 => (SoakApps.Services, Any("delay", "delay-create", "delay-destroy", "stop-after"), Delay, "0s"),
            5 => (SoakApps.Services, "throw-in", Any("create", "start", "bind", "unbind", "destroy"), "none"),
            6 => (SoakApps.Services, "start-mode", Any("not-sticky", "redeliver"), "sticky"),
            7 => (SoakApps.Services, Any("foreground", "foreground", "rebind", "null-binding", "stop-self"), "true", "false"),
            8 => (SoakApps.Receivers, Any("delay", "go-async"), Delay, "0s"),
            9 => (SoakApps.Receivers, "throw-in", "receive", "none"),
            10 => (SoakApps.Providers, Any("delay", "delay-call"), Delay, "0s"),
            _ => (SoakApps.Providers, "throw-in", Any("create", "query", "insert"), "none"),
        };
        var setting = $"app set {Of(components)} {key}";
        _resets.Enqueue($"{setting} {plain}");
        return Breaking($"{setting} {value}", $"{setting} {plain}");
    }

    private string Fault() => _random.Next(12) switch
    {
        < 4 => $"kill {Any("", "", "-SEGV ")}$(pidof {App}{Any("", "", ":far", ":store")})",
        4 => $"kill $(pidof {Any(Launcher, Launcher, "com.android.systemui")})",
        < 7 => $"am {Any("crash", "force-stop", "kill", "make-uid-idle")} {App}",
        7 => "app throw",
        < 10 => $"app block {Delay}",
        _ => $"anr {Any("wait", "close")}",
    };

    private string Memory() => _random.Next(4) switch
    {
        0 => $"memory free {Any("400M", "250M", "150M", "100M", "60M")}",
        1 => Any("am kill-all", $"am send-trim-memory {App} RUNNING_LOW"),
        _ => "memory pressure 0",
    };

    private string Time() => $"sleep {Any("400ms", "1s", "1s", "6s", "6s", "11s", "21s", "61s", "4m")}";
}
