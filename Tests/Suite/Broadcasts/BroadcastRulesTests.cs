using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Broadcasts.Radio;

namespace AndroidActors.Tests.Broadcasts;

public sealed class BroadcastRulesTests
{
    private const string Action = "android.intent.action.";
    private const string DefinesKey = """<permission android:name="a.b.KEY"/>""";

    [Fact]
    public async Task An_implicit_broadcast_misses_a_manifest_receiver_from_sdk_26_on_and_one_that_names_the_package_arrives()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("New"), targetSdk: 26), App(Receiver("Old"), "c.d"));
        await device.ShAsync("tap c.d; tap a.b");

        Assert.Equal("Old", await device.HeardAsync("am broadcast -a PING"));
        Assert.Equal(
            "Background execution not allowed: receiving Intent { act=PING flg=0x400010 } to a.b/.New",
                await device.LogAsync("BroadcastQueue"));
        Assert.Contains("a.b/.New was skipped: its app targets SDK 26", await device.ShAsync("why"));
        Assert.Equal("New", await device.HeardAsync("am broadcast -a PING -p a.b"));
        Assert.Equal("New Old", await device.HeardAsync("am broadcast -a PING --receiver-include-background"));
    }

    [Theory]
    [InlineData("signature", "New")]
    [InlineData("normal", "")]
    public async Task A_signature_permission_lifts_the_limit_on_implicit_broadcasts(string level, string heard)
    {
        var before = $"""<permission android:name="a.b.KEY" android:protectionLevel="{level}"/>{Uses("a.b.KEY")}""";
        await using var device = await TestDevice.StartAsync(App(Receiver("New"), targetSdk: 29, before: before));

        Assert.Equal(heard, await device.HeardAsync($"{Ping} --receiver-permission a.b.KEY"));
    }

    [Fact]
    public async Task The_allow_list_is_a_setting()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.broadcasts.allow-implicit = [PING]"), App(Receiver("New"), targetSdk: 29));

        Assert.Equal("New", await device.HeardAsync(Ping));
        Assert.Throws<Hosting.Device.DeviceException>(
            () => new Hosting.Device.DeviceBuilder().Configure("android.broadcasts.allow-implicit = PING"));
    }

    [Fact]
    public async Task A_stopped_package_is_reached_only_by_name_or_flag_and_receiving_ends_the_state()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("R")));

        Assert.Equal("", await device.HeardAsync("am broadcast -a PING -p a.b"));
        Assert.Contains("a.b/.R was skipped: its package is stopped", await device.ShAsync("why"));
        Assert.Equal("R R", await device.HeardAsync("am broadcast -n a.b/.R; am broadcast -a PING"));
        Assert.Equal("", await device.HeardAsync("am force-stop a.b; am broadcast -a PING"));
        Assert.Equal("R", await device.HeardAsync(Ping));
    }

    [Fact]
    public async Task An_ordered_broadcast_goes_by_priority_with_registered_receivers_first_among_equals()
    {
        await using var device = await TestDevice.StartAsync(
            App(Receiver("Low", priority: -1) + Receiver("Equal") + Receiver("High", priority: 9)));
        await device.ShAsync("tap a.b; app register-receiver -a PING");

        Assert.Equal("High Main Equal Low", await device.HeardAsync("app broadcast --ordered -a PING"));
        Assert.Equal("Main High Equal Low", await device.HeardAsync("app broadcast -a PING"));
        Assert.Equal("Main", await device.HeardAsync("app broadcast -a PING --receiver-registered-only"));
        Assert.Equal("Low", await device.HeardAsync("app broadcast -a PING -n a.b/.Low"));
        Assert.Equal("High Equal Low", await device.HeardAsync("app unregister-receiver -a PING; app broadcast -a PING"));
    }

    [Fact]
    public async Task A_result_is_passed_on_and_an_abort_skips_the_rest_unless_it_is_forbidden_or_unordered()
    {
        await using var device = await TestDevice.StartAsync(
            App(Receiver("A", priority: 2) + Receiver("B", priority: 1) + Receiver("C")));
        await device.ShAsync("tap a.b; app set a.b/.A result 7; app set a.b/.B result-data pong; app set a.b/.B abort true");

        Assert.Equal("Broadcasting: Intent { act=PING flg=0x400000 }\nBroadcast completed: result=7, data=\"pong\"",
            await device.ShAsync("am broadcast -a PING"));
        Assert.Contains("a.b/.C was skipped: the broadcast was aborted", await device.ShAsync("why"));
        Assert.Equal(
            ["A.onReceive", "B.onReceive", "Main.onResult"], await device.CallbacksAsync("app broadcast --ordered -a PING"));
        Assert.EndsWith("result=7, data=\"pong\"", await device.LogAsync("StandIn"));
        Assert.Equal("A B C", await device.HeardAsync("am broadcast -a PING --receiver-no-abort"));
        Assert.Equal("A B C", await device.HeardAsync("app broadcast -a PING"));
    }

    [Fact]
    public async Task A_receiver_may_ask_senders_for_a_permission()
    {
        await using var device = await TestDevice.StartAsync(
            App(Receiver("Guarded", attributes: "android:permission='a.b.KEY'")
                + Receiver("Private", attributes: "android:exported='false'"), before: DefinesKey),
            App(package: "has.key", before: Uses("a.b.KEY")), App(package: "no.key"));
        await device.ShAsync("tap a.b; app register-receiver --permission a.b.KEY -a PING");

        Assert.Equal("Main Guarded", await device.HeardAsync("tap has.key; app broadcast -a PING"));
        Assert.Equal("", await device.HeardAsync("tap no.key; app broadcast -a PING"));
        var log = await device.LogAsync("BroadcastQueue");
        Assert.Matches(
            @"Permission Denial: broadcasting Intent \{ act=PING flg=0x10 \} from no.key \(pid=\d+, uid=\d+\) "
                + "requires a.b.KEY due to receiver a.b/.Guarded",
            log);
        Assert.Matches(@"is not exported from uid \d+ due to receiver a.b/.Private", log);
        Assert.Contains("requires a.b.KEY due to registered receiver BroadcastFilter{", log);
    }

    [Fact]
    public async Task A_sender_may_ask_receivers_for_a_permission()
    {
        await using var device = await TestDevice.StartAsync(
            App(Receiver("Without"), before: DefinesKey), App(Receiver("With"), "has.key", before: Uses("a.b.KEY")));
        await device.ShAsync("tap a.b; app register-receiver -a PING");

        Assert.Equal("With", await device.HeardAsync($"{Ping} --receiver-permission a.b.KEY"));
        Assert.Contains(
            "to a.b/.Without requires a.b.KEY due to sender null (uid 2000)", await device.LogAsync("BroadcastQueue"));
    }

    [Fact]
    public async Task Only_the_system_sends_a_protected_broadcast()
    {
        await using var device = await TestDevice.StartAsync(App());

        var shell = await device.TryAsync($"am broadcast -a {Action}BOOT_COMPLETED");
        var app = await device.TryAsync($"tap a.b; app broadcast -a {Action}SCREEN_OFF");

        Assert.Equal(255, shell.ExitCode);
        Assert.Matches(
            $@"Permission Denial: not allowed to send broadcast {Action}BOOT_COMPLETED from pid=\d+, uid=2000",
            shell.Error);
        Assert.Contains("SecurityException: Permission Denial: not allowed to send broadcast", app.Error);
        Assert.Contains("is a protected broadcast", await device.ShAsync("why"));
    }

    [Fact]
    public async Task A_sticky_broadcast_needs_its_permission_and_the_last_one_reaches_a_later_receiver()
    {
        await using var device = await TestDevice.StartAsync(
            App(before: Uses("android.permission.BROADCAST_STICKY")), App(package: "c.d"));
        await device.ShAsync(
            "tap a.b; app broadcast --sticky -a PING --ei n 1; app broadcast --sticky -a PING --ei n 2; tap c.d");

        Assert.Contains(
            "requires android.permission.BROADCAST_STICKY", (await device.TryAsync("app broadcast --sticky -a PING")).Error);
        Assert.Equal("Main", await device.HeardAsync("app register-receiver -a PING"));
        Assert.EndsWith("Bundle[{n=2}] (initial sticky)", await device.LogAsync("StandIn"));
        Assert.Contains("* Sticky action PING:", await device.ShAsync("dumpsys activity broadcasts"));
    }

    [Fact]
    public async Task A_waiting_broadcast_can_be_replaced()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("R")));
        const string Send = "app broadcast -a PING --receiver-replace-pending --ei n";

        Assert.Equal(
            "R R", await device.HeardAsync($"tap a.b; app set a.b/.R go-async 1s; {Send} 1; {Send} 2; {Send} 3; sleep 5"));
        Assert.EndsWith("Bundle[{n=3}]", await device.LogAsync("StandIn"));
    }

    [Fact]
    public async Task Packages_that_come_and_go_are_announced_without_disturbing_why()
    {
        await using var device = await TestDevice.StartAsync(App());
        string[] actions = ["ADDED", "REMOVED", "REPLACED", "FULLY_REMOVED", "RESTARTED", "DATA_CLEARED", "CHANGED"];
        await device.ShAsync("tap a.b;"
            + string.Concat(actions.Select(action => $"app register-receiver -a {Action}PACKAGE_{action} -d package:;")));
        var why = await device.ShAsync("logcat -c; why");
        var other = App(Receiver("Mine", Action + "MY_PACKAGE_REPLACED"), "c.d", targetSdk: 29);

        await device.Device.InstallAsync(other);
        Assert.Equal(why, await device.ShAsync("why"));
        await device.ShAsync("am broadcast -n c.d/.Mine");
        var pid = await device.ShAsync("pidof c.d");
        await device.Device.InstallAsync(other);
        Assert.NotEqual(pid, await device.ShAsync("pidof c.d"));
        await device.ShAsync("am force-stop c.d; pm clear c.d; pm disable c.d/.Mine; pm uninstall c.d");

        Assert.Equal(
            "PACKAGE_ADDED PACKAGE_REMOVED PACKAGE_ADDED PACKAGE_REPLACED MY_PACKAGE_REPLACED PACKAGE_RESTARTED "
                + "PACKAGE_DATA_CLEARED PACKAGE_CHANGED PACKAGE_REMOVED PACKAGE_FULLY_REMOVED",
            string.Join(' ', await device.LinesAsync("logcat -d -s StandIn | grep -oE '[A-Z_]*PACKAGE_[A-Z_]+'")));
    }

    [Fact]
    public async Task The_boot_reaches_apps_that_have_run_and_hold_the_permission()
    {
        var receivers = Receiver("Boot", Action + "BOOT_COMPLETED") + Receiver("Unaware", Action + "LOCKED_BOOT_COMPLETED")
            + Receiver("Aware", Action + "LOCKED_BOOT_COMPLETED", attributes: "android:directBootAware='true'");
        var uses = Uses("android.permission.RECEIVE_BOOT_COMPLETED");
        await using var device = await TestDevice.StartAsync(
            App(receivers, targetSdk: 29, before: uses), App(receivers, "never.run", before: uses),
                App(receivers, "not.allowed"));

        Assert.Equal("Aware Boot", await device.HeardAsync("tap a.b; tap not.allowed; kill $(pidof system_server); sleep 5"));
        Assert.Contains(
            $"a.b/.Boot onReceive Intent {{ act={Action}BOOT_COMPLETED flg=0x89000010", await device.LogAsync("StandIn"));
    }

    [Fact]
    public async Task A_change_of_configuration_reaches_registered_receivers_only()
    {
        await using var device = await TestDevice.StartAsync(
            App(Receiver("R", Action + "CONFIGURATION_CHANGED")), App(package: "c.d"));
        await device.ShAsync($"tap a.b; app register-receiver -a {Action}CONFIGURATION_CHANGED; tap c.d");

        Assert.Equal("Main", await device.HeardAsync("cmd uimode night yes"));
    }

    [Fact]
    public async Task A_flood_meets_a_limit_that_spares_other_senders()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.broadcasts { max-waiting = 2, max-receivers = 1, max-sticky = 1 }"),
            App(Receiver("R"), before: Uses("android.permission.BROADCAST_STICKY")));
        await device.ShAsync("tap a.b; app register-receiver -a X; app broadcast --sticky -a Y");

        Assert.Contains("Too many receivers, total of 1", (await device.TryAsync("app register-receiver -a Y")).Error);
        Assert.Contains("Too many sticky broadcasts", (await device.TryAsync("app broadcast --sticky -a Z")).Error);
        await device.ShAsync("app set a.b/.R go-async 1s; app broadcast -a PING; app broadcast -a PING");
        Assert.Contains("android.broadcasts.max-waiting", (await device.TryAsync("app broadcast -a PING")).Error);
        Assert.Equal("R R R", await device.HeardAsync($"{Ping}; sleep 3; app broadcast -a PING"));
    }

    [Theory]
    [InlineData("app set a.b/.R result x", "result takes a whole number")]
    [InlineData("app register-receiver --set nap 1 -a X", "has no key 'nap'")]
    [InlineData("app register-receiver -n a.b/.R", "a filter needs an action")]
    [InlineData("app unregister-receiver", "Receiver not registered")]
    [InlineData("am broadcast --bogus -a X", "Unknown option: --bogus")]
    public async Task Bad_input_is_named(string command, string error)
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("R")));

        Assert.Contains(error, (await device.TryAsync($"tap a.b; {command}")).Error);
    }
}
