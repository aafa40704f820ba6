using Akka.Actor;
using AndroidActors.Actors.Activities.Tasks;
using AndroidActors.Hosting.Cli.Soak;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Broadcasts;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Faults;

/// <summary>The checks of a soak find what they are meant to, and the faults that they have found stay mended.</summary>
public sealed class AuditTests
{
    private static readonly ProcessKey Ghost = new("ghost", 10999);

    [Theory]
    [InlineData("broadcasts", "still has ProcessRecord", "which is dead")]
    [InlineData("activity", "ghost/u0a999 does not run, but has the claim",
        "is known to the priorities, but not to the services")]
    public async Task Records_of_a_process_that_does_not_run_are_found(string service, string first, string second)
    {
        await using var device = await TestDevice.StartAsync(Radio.App());
        await device.ShAsync("tap a.b; expect invariants --idle");
        var actor = device.Device.Host.System.ActorSelection($"/user/init/zygote*/system_server/{service}");
        actor.Tell(new ProcessAttached(new AppProcess(Ghost, 9999, 9999, "ghost", ActorRefs.Nobody)));
        actor.Tell(new SetClaims(Ghost, "test", [new(0, ProcState.Receiver, "broadcast", "")]));
        actor.Tell(new SetLink("test", new(Ghost, ProcessKey.System, LinkKind.Binding, default, new ComponentName("a", "b"))));
        await device.Device.SettleAsync();

        var audit = await device.TryAsync("expect invariants");
        Assert.Equal(1, audit.ExitCode);
        Assert.Contains(first, audit.Error);
        Assert.Contains(second, audit.Error);
    }

    [Fact]
    public async Task What_is_under_way_fails_only_the_idle_check_and_only_until_it_ends()
    {
        await using var device = await TestDevice.StartAsync(Radio.App(Radio.Receiver("R")));
        await device.ShAsync($"app set a.b/.R delay 5s; {Radio.Ping}; expect invariants");

        var audit = await device.TryAsync("expect invariants --idle");
        Assert.Contains("the background queue still has", audit.Error);
        Assert.Contains("'am broadcast' has not been answered", audit.Error);
        await device.ShAsync("sleep 5; expect invariants --idle");
    }

    [Fact]
    public async Task The_census_names_what_has_grown()
    {
        await using var device = await TestDevice.StartAsync(Radio.App());
        var grown = await device.TryAsync("base=$(census); tap a.b; expect census \"$base\"");

        Assert.Contains("actors of the type AppProcessActor has grown", grown.Error);
        Assert.Contains("ActivitySupervisor.records has grown from 1 to 2", grown.Error);
    }

    [Theory]
    [InlineData("tap a.b; app start -n a.b/.Main; app finish")]
    [InlineData(
        "pm create-user x; pm install-existing --user 10 a.b; am switch-user 10; tap a.b; am switch-user 0; pm remove-user 10")]
    [InlineData("tap a.b; app alarm exact 6s broadcast -a X; sleep 10")]
    [InlineData("tap a.b; app wake-lock x; pm uninstall a.b")]
    [InlineData("display add; am start --display 1 -n a.b/.Main; display remove 1")]
    public async Task Nothing_is_left_after(string commands)
    {
        const string Clear = "am force-stop a.b; recents remove 3 || true; input keyevent HOME; sleep 1h; am kill-all";
        await using var device = await TestDevice.StartAsync(Radio.App(before: Radio.Uses("android.permission.WAKE_LOCK")));
        await device.ShAsync($"tap a.b; {Clear}; base=$(census)");
        await device.ShAsync($"{commands}; {Clear}; expect invariants --idle; expect census \"$base\"");
    }

    [Fact]
    public async Task An_uninstall_leaves_no_task_in_recents_even_one_that_it_brings_to_the_front()
    {
        const string Guest = """<activity android:name=".Guest" android:exported="true"/>""";
        await using var device = await TestDevice.StartAsync(Radio.App(), Radio.App(Guest, "c.d"));
        await device.ShAsync("tap a.b; app start -n c.d/.Guest; am start -f 0x18000000 -n a.b/.Main; pm uninstall a.b");
        await device.ShAsync("input keyevent BACK");

        Assert.Equal("", await device.ShAsync("recents"));
    }

    [Theory]
    [InlineData("tap a.b; app block 9h; am force-stop a.b")]
    [InlineData("tap a.b; app alarm exact 9h broadcast -a X; stop; start")]
    public async Task The_timers_of_a_process_end_with_it(string commands)
    {
        await using var device = await TestDevice.StartAsync(Radio.App());

        Assert.EndsWith("0 timers", await device.ShAsync($"{commands}; sleep 1h; census | grep -x '[0-9] timers'"));
    }

    [Fact]
    public async Task An_activity_that_ends_while_the_screen_is_off_is_forgotten()
    {
        await using var device = await TestDevice.StartAsync(Radio.App());
        await device.ShAsync("pm create-user x; tap a.b; am switch-user 10; input keyevent SLEEP; am force-stop a.b; sleep 1m");

        Assert.Equal("", (await device.TryAsync("expect invariants --idle")).Error);
    }

    [Theory]
    [InlineData(0, 500, new[] { 1 }, 500)]
    [InlineData(0, 99_950, new[] { 1, 50, 300 }, 51)]
    [InlineData(10, 1_099_950, new int[0], 1_000_001)]
    public void Task_ids_stay_in_their_users_range_and_pass_over_those_in_use(int user, int wanted, int[] used, int expected) =>
        Assert.Equal(expected, TaskIds.Free(user, wanted, used));

    [Fact]
    public void A_callback_that_no_instance_can_get_is_found()
    {
        var order = new CallbackOrder();

        Assert.All(["onCreate savedState=null", "onStart", "onResume"], callback => Assert.Null(order.Add($"a.b/.A {callback}")));
        Assert.Equal("a.b/.A got onStop while its instances were: R", order.Add("a.b/.A onStop"));
    }
}
