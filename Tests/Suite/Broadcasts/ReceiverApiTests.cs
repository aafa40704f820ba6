using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Broadcasts.Radio;

namespace AndroidActors.Tests.Broadcasts;

public sealed class ReceiverApiTests
{
    private static readonly IntentFilter Pings = new() { Actions = ["PING"] };

    [Fact]
    public async Task A_receiver_finishes_from_another_thread_and_the_sender_gets_its_result()
    {
        await using var device = await TestDevice.StartAsync(App(), App(Receiver("R"), "c.d").WithCode<Doubler>(".R"));
        BroadcastResult? last = null;
        var intent = Intent.For(new("c.d", "c.d.R"));
        await device.ShAsync("tap a.b");

        await device.InAppAsync(
            "a.b", app => app.SendOrderedBroadcastAsync(intent, null, new Listener(self => last = self.Result), new(21)));
        Assert.Null(last);
        await device.ShAsync("sleep 1");

        Assert.Equal(42, last?.Code);
    }

    [Fact]
    public async Task A_receiver_with_two_matching_filters_runs_once_on_its_scheduler()
    {
        await using var device = await TestDevice.StartAsync(App());
        List<string> loopers = [];
        var listener = new Listener(_ => loopers.Add(Looper.MyLooper!.Name));
        await device.ShAsync("tap a.b");

        await device.InAppAsync("a.b", async app =>
        {
            var scheduler = new Handler(HandlerThread.Start("worker").Looper);
            await app.RegisterReceiverAsync(listener, Pings, null, scheduler);
            await app.RegisterReceiverAsync(listener, Pings with { Priority = 5 }, null, scheduler);
        });
        await device.ShAsync("am broadcast -a PING; am broadcast -a PING -p other.app");

        Assert.Equal(["worker"], loopers);
        await device.InAppAsync("a.b", app => app.UnregisterReceiverAsync(listener));
        await Assert.ThrowsAsync<ArgumentException>(() => device.InAppAsync("a.b", app => app.UnregisterReceiverAsync(listener)));
    }

    [Fact]
    public async Task A_sticky_broadcast_can_be_read_without_a_receiver_until_it_is_removed()
    {
        await using var device = await TestDevice.StartAsync(App(before: Uses("android.permission.BROADCAST_STICKY")));
        await device.ShAsync("tap a.b");

        await device.InAppAsync("a.b", app => app.SendStickyBroadcastAsync(new Intent("PING").WithExtra("level", 3)));
        Assert.Equal(
            3, (await device.InAppAsync("a.b", app => app.RegisterReceiverAsync(null, Pings)))?.Extras.Get<int>("level"));
        await device.InAppAsync("a.b", app => app.RemoveStickyBroadcastAsync(new Intent("PING")));
        Assert.Null(await device.InAppAsync("a.b", app => app.RegisterReceiverAsync(null, Pings)));
    }

    [Theory]
    [InlineData("app finish", true)]
    [InlineData("kill $(pidof a.b)", false)]
    public async Task A_registration_ends_with_its_activity_or_process(string end, bool leaked)
    {
        await using var device = await TestDevice.StartAsync(App().WithCode<Leaky>(".Main"));
        Assert.Contains("Action: \"PING\"", await device.ShAsync("tap a.b; dumpsys activity broadcasts a.b"));

        Assert.DoesNotContain("Registered Receivers", await device.ShAsync($"{end}; dumpsys activity broadcasts a.b"));
        Assert.Equal(leaked, (await device.LogAsync("ActivityThread")).Contains("has leaked IntentReceiver"));
    }

    [Fact]
    public async Task A_broadcast_too_large_for_a_oneway_call_is_skipped_and_stalls_nothing()
    {
        await using var device = await TestDevice.StartAsync(App(Receiver("R")));
        await device.ShAsync("tap a.b");

        await device.InAppAsync("a.b", app => app.SendBroadcastAsync(new Intent("PING").WithExtra("big", new byte[600_000])));

        Assert.Contains("a.b/.R was skipped: the broadcast does not fit", await device.ShAsync("why"));
        Assert.Equal("R", await device.HeardAsync(Ping));
    }

    [Fact]
    public async Task An_app_cannot_send_in_the_name_of_another()
    {
        await using var device = await TestDevice.StartAsync(App());
        var request = new BroadcastRequest(new Intent("PING"));
        await device.ShAsync("tap a.b");

        await Assert.ThrowsAsync<SecurityException>(() => device.InAppAsync("a.b", async app =>
            await (await app.Package.Thread.Process.GetServiceAsync<IBroadcastManager>())
                .BroadcastIntentAsync(request, "android", null)));
        await Assert.ThrowsAsync<SecurityException>(() => device.InAppAsync("a.b", async app =>
        {
            var process = app.Package.Thread.Process;
            var handle = await process.ServiceManager.CheckServiceAsync("activity/broadcasts");
            await process.ProxyOf<IBroadcastManagerInternal>(handle!.Owner)
                .BroadcastAsAsync(request, new Requester(new(Uids.System, 0), null));
        }));
    }

    private sealed class Listener(Action<BroadcastReceiver> heard) : BroadcastReceiver
    {
        protected internal override Task OnReceiveAsync(Context context, Intent intent)
        {
            heard(this);
            return Task.CompletedTask;
        }
    }

    private sealed class Doubler : BroadcastReceiver
    {
        protected internal override async Task OnReceiveAsync(Context context, Intent intent)
        {
            await Assert.ThrowsAsync<InvalidOperationException>(() => context.RegisterReceiverAsync(this, Pings));
            var pending = GoAsync();
            pending.Result = new(pending.Result.Code * 2);
            new Handler(HandlerThread.Start("worker").Looper).Post(pending.Finish, TimeSpan.FromSeconds(1));
        }
    }

    private sealed class Leaky : Activity
    {
        protected internal override Task OnCreateAsync(Bundle? savedState) =>
            RegisterReceiverAsync(new Listener(_ => Log.Info("Leaky", "heard")), Pings);
    }
}
