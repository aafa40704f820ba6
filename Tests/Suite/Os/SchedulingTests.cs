using System.Collections.Concurrent;
using Akka.Dispatch;
using AndroidActors.Actors.Os.Scheduling;

namespace AndroidActors.Tests.Os;

public sealed class SchedulingTests
{
    [Theory]
    [InlineData(1, 1024)]
    [InlineData(4, 1024)]
    [InlineData(1, 1)]
    [InlineData(4, 4)]
    [InlineData(1, 0)]
    public async Task No_wake_up_is_lost_and_idle_means_that_all_has_run(int parallelism, int maxThreads)
    {
        var work = new PendingWork();
        using var pool = new WorkerPool(work, parallelism, maxThreads);
        using var patience = new CancellationTokenSource(Blocker.Patience);
        await Task.WhenAll(Enumerable.Range(0, 2).Select(seed => Task.Run(async () =>
        {
            var random = new Random(seed);
            for (var round = 0; round < 1500; round++)
            {
                var (depth, ran) = (random.Next(3), 0);
                // The gap varies, so that work arrives at every point of a worker's way to sleep.
                Thread.SpinWait(random.Next(300));
                Spread(depth);
                await work.WhenIdleAsync(patience.Token);
                Assert.Equal((2 << depth) - 1, Volatile.Read(ref ran));

                void Spread(int left) => pool.Run(new ActionRunnable(() =>
                {
                    for (var i = 0; i < 2 && left > 0; i++)
                        Spread(left - 1);
                    Interlocked.Increment(ref ran);
                }), system: left % 2 == 0);
            }
        })));
    }

    [Fact]
    public async Task Work_that_arrives_as_the_only_thread_goes_to_sleep_still_runs()
    {
        using var pool = new WorkerPool(new PendingWork(), 1, maxThreads: 1);
        var stranded = await Task.Run(() =>
        {
            var (random, ran) = (new Random(1), 0);
            for (var (round, limit) = (1, Environment.TickCount64 + 1000); Environment.TickCount64 < limit; round++)
            {
                pool.Run(new ActionRunnable(() => Interlocked.Increment(ref ran)), system: true);
                for (var since = Environment.TickCount64; Volatile.Read(ref ran) < round; Thread.Yield())
                {
                    if (Environment.TickCount64 - since > Blocker.Patience.TotalMilliseconds)
                        return true;
                }
                Thread.SpinWait(random.Next(400));
            }
            return false;
        });
        Assert.False(stranded);
    }

    [Fact]
    public async Task System_work_runs_before_app_work_that_waited_longer()
    {
        var (work, order) = (new PendingWork(), new ConcurrentQueue<string>());
        using var pool = new WorkerPool(work, 1, 1);
        pool.Run(new ActionRunnable(() =>
        {
            pool.Run(new ActionRunnable(() => order.Enqueue("app")), system: false);
            pool.Run(new ActionRunnable(() => order.Enqueue("system")), system: true);
        }), system: true);
        await work.WhenIdleAsync(default).WaitAsync(Blocker.Patience);
        Assert.Equal(["system", "app"], order);
    }

    [Fact]
    public async Task Blocked_work_costs_a_thread_each_up_to_the_limit()
    {
        var work = new PendingWork();
        using var pool = new WorkerPool(work, 1, maxThreads: 5);
        var blocker = new Blocker();
        using (blocker)
        {
            for (var i = 0; i < 8; i++)
                pool.Run(new ActionRunnable(() => blocker.Block()), system: false);
            await blocker.BlockedAsync(5);
            Assert.Equal(5, pool.ThreadCount);
        }
        await blocker.BlockedAsync(3);
        await work.WhenIdleAsync(default).WaitAsync(Blocker.Patience);
    }

    [Fact]
    public void Virtual_alarms_ring_at_their_own_time_in_order_unless_cancelled()
    {
        using var clock = new VirtualClock();
        var rung = new List<string>();
        Clock.Alarm Set(string name, int seconds) =>
            clock.After(TimeSpan.FromSeconds(seconds), () => rung.Add($"{name}@{clock.Uptime.Seconds}"));
        _ = (Set("c", 2), Set("a", 1), Set("b", 1), Set("beyond", 9), Set("now", 0));
        Set("cancelled", 1).Cancel();
        while (clock.Step(TimeSpan.FromSeconds(5)))
            Assert.InRange(clock.Uptime.Seconds, 1, 2);
        Assert.Equal(["now@0", "a@1", "b@1", "c@2"], rung);
        Assert.Equal(5, clock.Uptime.Seconds);
    }

    /// <summary>An alarm takes a mailbox's lock, and a mailbox sets alarms under that lock.</summary>
    [Fact]
    public async Task An_alarm_that_is_due_at_once_rings_outside_the_clocks_lock()
    {
        using var clock = new VirtualClock();
        using var blocker = new Blocker();
        _ = Task.Run(() => clock.After(TimeSpan.Zero, () => blocker.Block()));
        await blocker.BlockedAsync(1);
        var other = await Task.Run(() => clock.After(TimeSpan.FromSeconds(1), () => { })).WaitAsync(Blocker.Patience);
        Assert.Equal(TimeSpan.FromSeconds(1), other.Due);
    }
}
