using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Logging;
using AndroidActors.Tests.Broadcasts;
using AndroidActors.Tests.Os;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Faults;

/// <summary>B floods. While the flood is on, the receiver gets no turn, as if it were far slower than B.</summary>
public sealed class FloodTests : BinderTest
{
    private const int Buffer = 1016 << 10;

    [Theory]
    [InlineData(true, Buffer / 2)]
    [InlineData(false, Buffer)]
    public async Task Calls_fail_once_a_buffer_of_them_is_unread_and_work_again_when_it_has_been(bool oneway, int room)
    {
        var (served, payload) = (0, new byte[1000]);
        var proxy = await ServeAsync(new Remote(_ => served++));
        using var held = new ManualResetEventSlim();
        var other = await ServeAsync(new Remote(_ => held.Wait(Cli.Patience)));
        var (sent, refusal) = await OnAsync(B, () =>
        {
            other.Send(null);
            var count = 0;
            var failure = Record.Exception(() =>
            {
                for (; count < 100_000; count++)
                    _ = oneway ? proxy.SendAsync(payload) : proxy.CallAsync(payload);
            });
            held.Set();
            return (count, failure);
        });

        Assert.Contains("android.binder.buffer", Assert.IsType<TransactionTooLargeException>(refusal).Message);
        Assert.InRange(sent * payload.Length, room * 0.9, room * 1.1);
        Assert.Equal(sent, served);
        await CallAsync(B, () => proxy.SendAsync(payload));
        Assert.Equal(sent + 1, served);
    }

    [Fact]
    public async Task A_flood_of_the_log_is_cut_and_counted_and_pushes_out_only_its_own_lines()
    {
        const int Lines = 50_000;
        var (kernel, arrived, dropped) = (Device.Device.Kernel, 0, 0);
        await OnAsync(A, () => Log.Info("Quiet", "from before"));
        using var held = new ManualResetEventSlim();
        kernel.Tap = delivery =>
        {
            if (delivery.Message is LogEntry { Tag: "Loud" } && held.Wait(Cli.Patience))
                arrived++;
            else if (delivery.Message is LogEntry { Tag: "liblog" } drops)
                dropped += int.Parse(drops.Text, null);
        };
        await OnAsync(B, () =>
        {
            for (var i = 0; i < Lines; i++)
                Log.Info("Loud", $"{i}".PadLeft(60));
            held.Set();
        });
        await OnAsync(B, () => Log.Info("Quiet", "from after"));

        Assert.InRange(arrived * 128, 1 << 20, 1.1 * (1 << 20));
        Assert.Equal(Lines, arrived + dropped);
        Assert.Equal("from before\nfrom after", await Device.LogAsync("Quiet"));
        Assert.InRange((await Device.LogAsync("Loud")).Length, 200 << 10, 256 << 10);
    }

    [Fact]
    public async Task A_busy_looper_keeps_only_so_many_messages_of_each_sender()
    {
        var handle = await OnAsync(A, () => new Messenger(new Inbox(Notes)).Binder);
        await OnAsync(A, () => new Handler(Looper.MyLooper!).Post(() => SystemClock.SleepAsync(Ms(1000))));
        for (var round = 0; round < 12; round++)
            await OnAsync(B, () => Send(what: 1, count: 1000));
        await OnAsync("com.android.launcher", () => Send(what: 2, count: 1));
        await AdvanceAsync(1000);
        await OnAsync(B, () => Send(what: 3, count: 1));

        Assert.Equal("1=10000 2=1 3=1", string.Join(' ', Notes.CountBy(note => note).Select(pair => $"{pair.Key}={pair.Value}")));
        Assert.Contains("android.binder.max-queued", Assert.Single((await Device.LogAsync("JavaBinder")).Split('\n')));

        void Send(int what, int count)
        {
            var messenger = new Messenger(handle);
            for (var i = 0; i < count; i++)
                messenger.Send(new Message(what));
        }
    }

    [Fact]
    public async Task A_busy_app_keeps_only_so_many_broadcasts_and_content_changes_of_a_sender()
    {
        const string Provider = """<provider android:name=".P" android:authorities="p" android:exported="true"/>""";
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.binder.max-queued = 100"), Radio.App(), Radio.App(Provider, B));
        await device.ShAsync("tap c.d; tap a.b; app register-receiver -a X; app content observe --uri content://p");

        Assert.Equal(100, await HeardAsync("onReceive", context => context.SendBroadcastAsync(new Intent("X"))));
        Assert.Equal(100, await HeardAsync(
            "onChange", context => context.ContentResolver.NotifyChangeAsync(AndroidUri.Parse("content://p"))));

        async Task<int> HeardAsync(string callback, Func<Actors.App.Context, Task> send)
        {
            await device.ShAsync("app block 1s");
            await device.InAppAsync(B, async context =>
            {
                for (var i = 0; i < 300; i++)
                    await send(context);
            });
            return (await device.CallbacksAsync("sleep 1")).Count(call => call.EndsWith(callback, StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task Others_wait_for_one_broadcast_of_an_app_that_floods_a_queue_and_its_own_keep_their_order()
    {
        await using var device = await TestDevice.StartAsync(
            Radio.App(Radio.Receiver("Slow", "FLOOD")), Radio.App(Radio.Receiver("Other"), B));
        await device.ShAsync("app set a.b/.Slow go-async 1s; tap c.d; tap a.b");
        await device.InAppAsync(A, async context =>
        {
            for (var i = 0; i < 200; i++)
                await context.SendBroadcastAsync(new Intent("FLOOD").WithExtra("n", i));
        });
        await device.InAppAsync(B, context => context.SendBroadcastAsync(new Intent("PING")));
        await device.ShAsync("sleep 200");

        var heard = (await device.LogAsync("StandIn")).Split('\n').Where(line => line.Contains("onReceive")).ToList();
        Assert.StartsWith("c.d/.Other", heard[1]);
        heard.RemoveAt(1);
        Assert.Equal(Enumerable.Range(0, 200), heard.Select(line => int.Parse(line.Split("n=")[^1].Trim('}', ']'), null)));
    }

    private sealed class Inbox(List<string> notes) : Handler(Actors.Os.Loopers.Looper.MyLooper!)
    {
        protected override Task HandleMessageAsync(Message message)
        {
            notes.Add($"{message.What}");
            return Task.CompletedTask;
        }
    }
}
