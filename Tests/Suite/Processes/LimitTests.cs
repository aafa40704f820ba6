using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

public sealed class LimitTests : FlowTest
{
    [Fact]
    public async Task The_17th_empty_process_kills_the_least_recently_used()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(17));
        await device.ShAsync($"{Apps.ForEach(16, "am broadcast -n @/.R")}; am broadcast -n p.a0/.R");
        Assert.Empty(await device.LogAsync("am_kill"));

        await device.ShAsync("am broadcast -n p.a16/.R");

        Assert.EndsWith(",p.a1,985,empty #17]", Assert.Single(await device.LogAsync("am_kill")));
        Assert.Contains("least recently used of 17 empty processes", await device.ShAsync("why process p.a1"));
    }

    [Fact]
    public async Task The_17th_cached_process_kills_the_oldest_whose_task_stays()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(19));
        await device.ShAsync(Apps.ForEach(18, "am start -n @/.Main"));
        Assert.Empty(await device.LogAsync("am_kill"));

        await device.ShAsync("am start -n p.a18/.Main");

        Assert.EndsWith(",p.a0,980,cached #17]", Assert.Single(await device.LogAsync("am_kill")));
        Assert.Contains("p.a0/.Main", await device.ShAsync("tasks"));
    }

    [Fact]
    public async Task Empty_processes_beyond_the_newest_nine_die_after_30_minutes()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(11));

        await device.ShAsync($"{Apps.ForEach(11, "am broadcast -n @/.R")}; sleep 1799999ms");
        Assert.Empty(await device.LogAsync("am_kill"));
        await device.ShAsync("sleep 1ms; sleep 1d");

        Assert.Equal(["p.a0 empty for 1800s]", "p.a1 empty for 1800s]"],
            (await device.LogAsync("am_kill")).Select(line => line.Split(',')).Select(fields => $"{fields[2]} {fields[4]}"));
    }

    [Fact]
    public async Task An_empty_process_is_killed_only_after_the_roll_call_has_come_back()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.processes.max-empty = 0").Tap = TapInto(probe), Apps.Named("a.b"));
        await DrainAsync(probe);

        await device.ShAsync("am broadcast -n a.b/.R");

        await ExpectFlowAsync(probe,
            "activity > a.b: BindApplication(", "broadcasts > a.b: ScheduleReceiver(", "activity > activity_task: RollCall",
            "activity > record:a.b: Signal", "record:a.b > activity: Ended");
        Assert.Contains(await device.LogAsync("StandIn"), line => line.StartsWith("a.b/.R onReceive", StringComparison.Ordinal));
    }

    [Fact]
    public async Task With_four_threads_and_no_room_every_process_still_gets_its_component()
    {
        const int Rounds = 150;
        await using var device = await Apps.StartAsync(
            "android { scheduler.parallelism = 4, processes.max-empty = 0, log.buffer-size = 4MiB }", Apps.Many(2));

        for (var round = 0; round < Rounds; round++)
            await device.ShAsync("am broadcast -n p.a0/.R; am start -n p.a1/.Main; input keyevent BACK");

        var callbacks = await device.LogAsync("StandIn");
        Assert.Equal(Rounds, callbacks.Count(line => line.Contains("onReceive")));
        Assert.Equal(Rounds, callbacks.Count(line => line.Contains("onDestroy")));
        Assert.Equal(2 * Rounds, (await device.LogAsync("am_kill")).Length);
    }

    [Fact]
    public async Task An_isolated_process_ends_with_its_last_claim_or_with_its_package()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        var package = await device.PackageAsync("a.b");
        ProcessKey[] keys = [new("a.b:one", Uids.FirstIsolated), new("a.b:two", Uids.FirstIsolated + 1)];
        foreach (var key in keys)
        {
            await device.TellManagerAsync(
                new SetClaims(key, "test", [new(OomAdj.Service, ProcState.Service, "started-services", "S is started")]),
                new StartProcess(key, package, "service", null));
        }

        await device.TellManagerAsync(new SetClaims(keys[0], "test", []));
        Assert.EndsWith(",a.b:one,905,isolated not needed]", Assert.Single(await device.LogAsync("am_kill")));
        await device.ShAsync("am force-stop a.b");
        Assert.False(await device.RunsAsync("a.b:two"));
    }

    [Fact]
    public async Task Kill_all_takes_the_cached_processes_only()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(4));

        await device.ShAsync($"{Apps.ForEach(3, "am start -n @/.Main")}; am broadcast -n p.a3/.R; am kill-all");

        Assert.Equal(["p.a0", "p.a3"], (await device.LogAsync("am_kill")).Select(line => line.Split(',')[2]));
    }

    [Fact]
    public async Task With_the_limits_and_the_memory_raised_a_thousand_processes_live()
    {
        await using var device =
            await Apps.StartAsync("android { processes.max-empty = 10000, memory.total = 1024GiB }", Apps.Named("a.b"));
        var package = await device.PackageAsync("a.b");

        await device.TellManagerAsync(
            [.. Enumerable.Range(0, 1000).Select(i => new StartProcess(new($"a.b:p{i}", package.Uid), package, "", null))]);

        Assert.Equal(1000, (await device.LinesAsync("dumpsys activity lru")).Count(line => line.Contains(":a.b:p")));
        Assert.Equal(("cch+5 CEM", "cch+99 CEM"), (await device.PriorityAsync("a.b:p999"), await device.PriorityAsync("a.b:p0")));
    }
}
