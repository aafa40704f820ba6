using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Processes;

public sealed class PriorityTests
{
    private static readonly ProcessClaim Started = new(OomAdj.Service, ProcState.Service, "started-services", "S is started");

    [Fact]
    public async Task Apps_that_the_user_has_left_are_previous_and_then_cached_by_age()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(6));

        await device.ShAsync($"{Apps.ForEach(4, "am start -n @/.Main")}; am broadcast -n p.a4/.R; am broadcast -n p.a5/.R");

        string[] expected = ["cch+10 CAC", "cch CAC", "prev LAST", "fore TOP", "cch+15 CEM", "cch+5 CEM"];
        foreach (var (i, priority) in expected.Index())
            Assert.Equal(priority, await device.PriorityAsync($"p.a{i}"));
        Assert.Equal("home HOME", await device.PriorityAsync("com.android.launcher"));
    }

    [Fact]
    public async Task Why_process_follows_the_bindings_back_to_the_top_app()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(3));
        await device.ShAsync($"{Apps.ForEach(3, "am broadcast -n @/.R")}; tap p.a0");
        await device.BindAsync("p.a0", "p.a1");
        await device.BindAsync("p.a1", "p.a2", BindFlags.Important);

        Assert.Equal(
            [
                $"p.a2 (pid {await device.PidAsync("p.a2")}) is visible: bound by p.a1 (S, BIND_IMPORTANT)",
                "  - p.a1 is visible: bound by the top app, p.a0 (S)",
                "  - p.a0 is foreground: Main is the top activity",
                "  - It has oom_adj 100, state FOREGROUND_SERVICE (service). Its uid is in the foreground",
            ],
            await device.LinesAsync("why process p.a2"));
        Assert.Contains("p.a1/.S<=Proc{", await device.ShAsync("dumpsys activity oom"));

        await device.ShAsync("kill $(pidof p.a0)");
        Assert.Contains("is cached", await device.ShAsync("why process p.a2"));
        Assert.Contains("died 0s ago: it was killed by a signal", await device.ShAsync("why process p.a0"));
        Assert.Contains("is native", await device.ShAsync("why process zygote"));
        Assert.Contains("no process 'p.x' runs", (await device.TryAsync("why process p.x")).Error);
    }

    [Fact]
    public async Task A_client_that_binds_above_itself_drops_below_its_service()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(2));
        await device.ShAsync("am broadcast -n p.a1/.R; tap p.a0");

        await device.BindAsync("p.a0", "p.a1", BindFlags.AboveClient);

        Assert.Equal(("vis TOP", "fore BTOP"), (await device.PriorityAsync("p.a0"), await device.PriorityAsync("p.a1")));
    }

    [Fact]
    public async Task Older_service_processes_go_on_the_B_list_and_one_that_has_shown_UI_is_cached()
    {
        await using var device = await TestDevice.StartAsync(Apps.Many(4));
        await device.ShAsync($"{Apps.ForEach(3, "am broadcast -n @/.R")}; tap p.a3; input keyevent BACK");

        var priorities = new List<string>();
        for (var i = 0; i < 4; i++)
            await device.ClaimAsync($"p.a{i}", Started);
        for (var i = 0; i < 4; i++)
            priorities.Add(await device.PriorityAsync($"p.a{i}"));

        Assert.Equal(["svcb SVC", "svc SVC", "svc SVC", "cch+5 SVC"], priorities);
    }

    [Fact]
    public async Task A_foreground_service_ranks_higher_for_15_seconds_after_the_app_was_on_top()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        await device.ShAsync("tap a.b");
        await device.ClaimAsync(
            "a.b", new ProcessClaim(OomAdj.Perceptible, ProcState.ForegroundService, "fg-service", "S is in the foreground"));

        await device.ShAsync("input keyevent HOME; sleep 14999ms");
        Assert.Equal("fore+50 FGS", await device.PriorityAsync("a.b"));
        await device.ShAsync("sleep 1ms");
        Assert.Equal("prcp FGS", await device.PriorityAsync("a.b"));
    }

    [Fact]
    public async Task A_uid_is_idle_after_60_seconds_in_the_background_or_when_told()
    {
        await using var device = await TestDevice.StartAsync(Apps.Named("a.b"));
        var uid = $"{(await device.KeyAsync("a.b")).Uid}";

        await device.ShAsync("tap a.b; input keyevent HOME; sleep 59999ms");
        Assert.DoesNotContain(uid, await device.LogAsync("am_uid_idle"));
        await device.ShAsync("sleep 1ms");
        Assert.Contains(uid, await device.LogAsync("am_uid_idle"));

        Assert.EndsWith("Its uid is in the foreground", await device.ShAsync("tap a.b; am make-uid-idle a.b; why process a.b"));
        Assert.EndsWith("not idle yet", await device.ShAsync("input keyevent HOME; why process a.b"));
        Assert.EndsWith("Its uid is idle", await device.ShAsync("am make-uid-idle a.b; why process a.b"));
    }
}
