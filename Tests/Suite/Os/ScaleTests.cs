using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Os;

/// <summary>The real clock, blocked threads, and many processes or devices.</summary>
public sealed class ScaleTests
{
    private static readonly AppPackage App = TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity>""");

    [Fact]
    public async Task On_the_real_clock_messages_come_in_order_and_never_early()
    {
        await using var device = new TestDevice(await new DeviceBuilder().Install(App).StartAsync());
        await device.ShAsync("tap a.b");
        var (delivered, done) = (new List<(int Delay, TimeSpan Late)>(), new TaskCompletionSource());
        await device.InAppAsync("a.b", context =>
        {
            var (handler, start) = (new Handler(context.MainLooper), SystemClock.Uptime);
            foreach (var delay in (int[])[30, 10, 20, 0])
            {
                var due = start + TimeSpan.FromMilliseconds(delay);
                handler.SendMessageAtTime(new Message { Callback = () => delivered.Add((delay, SystemClock.Uptime - due)) }, due);
            }
            handler.Post(done.SetResult, TimeSpan.FromMilliseconds(31));
            return Task.CompletedTask;
        });
        await done.Task.WaitAsync(Blocker.Patience);
        Assert.Equal([0, 10, 20, 30], delivered.Select(message => message.Delay));
        Assert.All(delivered, message => Assert.True(message.Late >= TimeSpan.Zero));
        Assert.Contains("real clock", (await device.TryAsync("clock advance 1s")).Error);
    }

    [Fact]
    public async Task Posts_from_many_threads_all_arrive_each_threads_in_order()
    {
        await using var device = new TestDevice(await new DeviceBuilder().Install(App).StartAsync());
        await device.ShAsync("tap a.b");
        var handler = new Handler(await device.InAppAsync("a.b", context => Task.FromResult(context.MainLooper)));
        List<int>[] seen = [[], [], [], []];
        await Task.WhenAll(
            seen.Select(mine => Task.Run(() => Enumerable.Range(0, 20_000).Count(i => handler.Post(() => mine.Add(i))))));
        Assert.True(await device.Device.SettleAsync());
        Assert.All(seen, mine => Assert.Equal(Enumerable.Range(0, 20_000), mine));
    }

    [Fact]
    public async Task While_50_apps_block_their_threads_the_system_its_timers_and_other_apps_answer()
    {
        using var blocker = new Blocker();
        await using var device = await new DeviceBuilder().Configure("android.binder.get-service-timeout = 10ms").Install(
            App).StartAsync();
        foreach (var forked in (await BareProcesses.ForkAsync(device, 50)).Cast<Forked>())
            OnProcess(forked.Process, () => new Handler(HandlerThread.Start("sleeper").Looper).Post(() => blocker.Block()));
        await blocker.BlockedAsync(50);

        var activities = await device.Shell.ServiceAsync<IActivityTaskShell>().WaitAsync(Blocker.Patience);
        var intent = Intent.For(ComponentName.Relative("a.b", ".Main")).WithFlags(IntentFlags.ActivityNewTask);
        Assert.Equal(intent.Component,
            (await activities.StartActivityAndWaitAsync(new StartRequest(intent)).WaitAsync(Blocker.Patience)).Activity);
        Assert.Null(await device.Shell.ServiceManager.GetServiceAsync("times-out").WaitAsync(Blocker.Patience));
        var rang = new TaskCompletionSource();
        OnProcess((await activities.GetTopActivityAsync())!.Process!.Thread,
            () => new Handler(BinderThread.Required.Process.Host!.MainLooper).Post(rang.SetResult, TimeSpan.FromMilliseconds(5)));
        await rang.Task.WaitAsync(Blocker.Patience);

        var init = device.Host.Environment.Init.WatchAsync();
        await device.DisposeAsync().AsTask().WaitAsync(Blocker.Patience);
        Assert.True(await init);
    }

    [Fact]
    public async Task A_blocked_app_can_be_killed_and_is_neither_waited_for_nor_heard_again()
    {
        using var blocker = new Blocker();
        await using var device = await TestDevice.StartAsync(App);
        var pid = int.Parse(await device.ShAsync("tap a.b; pidof a.b"), null);
        var (app, returned) = (await device.InAppAsync("a.b", Task.FromResult), new TaskCompletionSource());
        new Handler(app.MainLooper).Post(() =>
        {
            blocker.Block();
            Log.Error("Ghost", "still here");
            _ = app.StartActivityAsync(Intent.For(ComponentName.Relative("a.b", ".Main")).WithFlags(IntentFlags.ActivityNewTask));
            returned.SetResult();
        });
        await blocker.BlockedAsync(1);

        await device.Device.Shell.Processes.KillAsync(pid, 9);
        Assert.True(await device.Device.SettleAsync());
        Assert.NotEqual($"{pid}", await device.ShAsync("tap a.b; pidof a.b"));

        await device.ShAsync("input keyevent BACK");
        blocker.Dispose();
        await returned.Task.WaitAsync(Blocker.Patience);
        await device.Device.SettleAsync();
        Assert.Equal(("", ""), (await device.StacksAsync(), await device.ShAsync("logcat -d | grep Ghost || true")));
    }

    [Fact]
    public async Task The_shell_goes_on_with_a_warning_once_a_blocked_app_has_used_up_the_settle_limit()
    {
        using var blocker = new Blocker();
        await using var device = await TestDevice.StartAsync(builder => builder.Configure("android.scheduler.settle-limit = 0s"));
        var launcher = (await device.Device.Shell.Processes.ListAsync()).Value.Single(row =>
            row.Identity.Name == "com.android.launcher");
        OnProcess(launcher.Actor, () => new Handler(BinderThread.Required.Process.Host!.MainLooper).Post(() => blocker.Block()));
        await blocker.BlockedAsync(1);

        var result = await device.TryAsync("getprop ro.build.version.sdk");

        Assert.Contains("has not settled", result.Error);
        Assert.Equal(0, result.ExitCode);
    }

    [Fact]
    public async Task Ten_thousand_idle_processes_need_a_handful_of_threads()
    {
        await using var device = await TestDevice.StartAsync(builder =>
            builder.Configure("android.scheduler { parallelism = 2, settle-limit = 3m }"));
        await BareProcesses.ForkAsync(device.Device, 10_000);
        Assert.Equal("10000", await device.ShAsync("ps -o NAME | grep -c '^bare$'"));
        // A thread that an overloaded host stalls looks blocked and is replaced, so the bound leaves room.
        Assert.InRange(device.Device.Kernel.Workers.ThreadCount, 1, 64);
    }

    [Fact]
    public async Task Devices_side_by_side_share_nothing()
    {
        var seen = await Task.WhenAll(Enumerable.Range(1, 16).Select(number => Task.Run(async () =>
        {
            await using var device = await TestDevice.StartAsync(App);
            await device.ShAsync($"setprop debug.number {number}; tap a.b; input text {number}; sleep {number}");
            Assert.Equal($"{number}\ntext: {number}", await device.ShAsync("getprop debug.number; app screen | grep text:"));
            Assert.Equal(number, device.Device.Uptime.TotalSeconds);
            return await device.ShAsync("ps -A; tasks");
        })));
        Assert.Single(seen.Distinct());
    }

    private static void OnProcess(IActorRef process, Action code) => process.Tell(new Continuation(code));
}
