namespace AndroidActors.Hosting.Cli.Soak;

/// <summary>One line of a soak's script.</summary>
/// <param name="Commands">What the shell runs.</param>
/// <param name="Claim">What it shows by succeeding. Null for one that the device may refuse.</param>
internal sealed record Step(string Commands, string? Claim = null)
{
    /// <summary>How many events there have been, this one included.</summary>
    public int Events { get; init; }

    /// <summary>Nothing that the soak has brought is left after it, so memory can be compared.</summary>
    public bool IsRest { get; init; }

    public string Line => Claim is null ? $"{{ {Commands}; }} || true" : Commands;
}

/// <summary>
/// The script of a soak on one node: events, and the checks between them. The same arguments give the same script.
/// </summary>
internal sealed class SoakScript(int seed, int events, int checkEvery)
{
    public const string Tasks = "tasks --user all";

    /// <summary>What two runs of one script must have in common at its end.</summary>
    public const string State = $"clock; {Tasks}; ps -o PID,USER,NAME";

    private const int LullEvery = 250;
    private const int FirstRest = 1000;
    private const int RestEvery = 20_000;
    private const int Keys = 8;
    private const string NoteServer = "server=$(pidof system_server)";

    /// <summary>One by one, since the order of the list may change with a restart.</summary>
    private static readonly string Installed = $"$(for app in {string.Join(' ', SoakApps.Packages)}; do "
        + "pm list packages -U --user 0 $app; pm list packages -d --user 0 $app; done)";

    private static readonly Step Invariants = new("expect invariants", "the invariants hold");

    private static readonly Step Idle = new("expect invariants --idle", "every queue drains, and every request is answered");

    private static readonly Step SameServer =
        new("[ \"$(pidof system_server)\" = \"$server\" ]", "system_server does not restart unasked");

    /// <summary>Commands that take away what the events have left, short of ending system_server.</summary>
    public static ImmutableArray<string> Removal { get; } =
    [
        "memory pressure 0; input keyevent WAKEUP; am switch-user 0",
        // Each is set both ways, so that it is stored from the first time on.
        "config orientation landscape; config orientation portrait; config night on; config night off",
        "cmd connectivity airplane-mode enable; cmd connectivity airplane-mode disable; location clear",
        "cmd deviceidle unforce; cmd battery unplug; cmd battery reset; dumpsys batterystats --reset",
        "cmd deviceidle whitelist +soak.a; cmd deviceidle whitelist -soak.a",
        "am start -a soak.OPEN; input keyevent HOME",
        "for line in $(pm list users | grep -o '[0-9][0-9]*:soak'); do pm remove-user ${line%:*}; done",
        "for line in $(display list | grep -o '^[1-9][0-9]*'); do display remove $line; done",
        .. SoakApps.Packages.Select(package => $"pm uninstall {package}"),
        "am force-stop android; am force-stop com.android.launcher; kill $(pidof com.android.systemui); input keyevent HOME",
    ];

    public static IEnumerable<Step> Installs =>
        SoakApps.Packages.Select(package => new Step($"pm install {SoakApps.PathOf(package)}", "an app can be installed"));

    public IEnumerable<Step> Steps()
    {
        var random = new Random(seed);
        var (mix, written) = (new EventMix(random, realClock: false), new SortedDictionary<int, int>());
        foreach (var step in SoakApps.Push().Append(NoteServer).Select(text => new Step(text, "the device is up"))
            .Concat(Installs)
            .Concat(Clear()).Append(new("base=$(census)", "the device is up")).Concat(Installs))
            yield return step;
        for (var count = 1; count <= events; count++)
        {
            foreach (var step in Event(count))
                yield return step with { Events = count };
        }

        IEnumerable<Step> Event(int count)
        {
            // A restart would hide the leaks of system_server, so the later part of a long soak has none.
            IEnumerable<Step> steps = random.Next(1000) switch
            {
                < 2 when count < RestEvery => Restart(),
                < 20 => [Write(random.Next(Keys), count)],
                _ => [new Step(mix.Next())],
            };
            if (count % checkEvery == 0 || count == events)
                steps = steps.Concat([SameServer, Invariants]);
            if (count % LullEvery == 0 || count == events)
                steps = steps.Concat(mix.Repairs().Select(repair => new Step(repair)))
                    .Concat([new("sleep 2h"), Idle]).Concat(Reads());
            if (count == FirstRest || count % RestEvery == 0 || count == events)
            {
                var census = new Step("expect census \"$base\"", "actors, timers and records return to their base level");
                steps = steps.Concat(Clear()).Concat([SameServer, census with { IsRest = true }])
                    .Concat(count < events ? Installs : []);
            }

            return steps;
        }

        Step Write(int key, int value) =>
            new($"settings put global soak_{key} {written[key] = value}", "a setting can be written");

        IEnumerable<Step> Reads() => written.Select(
            pair => new Step($"[ $(settings get global soak_{pair.Key}) = {pair.Value} ]", "no acknowledged write is lost"));

        IEnumerable<Step> Restart() =>
        [
            new($"stored={Installed}", "the packages can be listed"),
            new(random.GetItems(["kill $server; sleep 6", "stop; start", "reboot", "am hang; sleep 70"], 1)[0]),
            new($"sleep 2m; {NoteServer}", "the runtime comes back"),
            new($"[ \"{Installed}\" = \"$stored\" ]", "no acknowledged change of a package is lost"),
            .. Reads(),
        ];

        IEnumerable<Step> Clear()
        {
            foreach (var text in Removal.Concat(written.Keys.Select(key => $"settings delete global soak_{key}")))
                yield return new(text);
            written.Clear();
            // DropBox forgets after three days.
            yield return new("sleep 73h; dumpsys dropbox; am kill-all; logcat -c -b all");
            yield return Idle;
        }
    }

    /// <summary>
    /// Writes the first steps as a script for <c>run</c>, which prints the state and exits as the last one did.
    /// </summary>
    public void Write(TextWriter script, long count)
    {
        script.WriteLine($"# android-actors soak --seed {seed} --events {events} --check-every {checkEvery}");
        foreach (var step in Steps().TakeWhile(_ => count-- > 0))
            script.WriteLine(
                count > 0 || step.Claim is null ? step.Line : $"# This shows whether {step.Claim}.\n{step.Line} || failed=1");
        script.WriteLine($"{{ {State}; }} || true\nexit ${{failed:-0}}");
    }
}
