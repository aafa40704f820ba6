using static AndroidActors.Tests.Activities.Rule;

namespace AndroidActors.Tests.Activities;

/// <summary>What becomes of activity records when their process ends.</summary>
public sealed class ProcessDeathTests
{
    [Fact]
    public Task Stopped_activities_stay_in_their_task() =>
        HoldsAsync("Main; A", "A; home; am kill a.b", "home [A Main]", "A stays in task 2");

    [Fact]
    public Task The_resumed_activity_is_lost_and_the_one_below_comes_back() =>
        HoldsAsync("Main; A", "A; kill a.b; expect top Main", "[Main] home", "A left task 2: it had not saved its state");

    [Fact]
    public Task A_paused_activity_is_lost() =>
        HoldsAsync("Main; Other", "set Other translucent true; Other; kill a.b", "[Other] home");

    [Fact]
    public Task StateNotNeeded_brings_a_resumed_activity_back() =>
        HoldsAsync("Main stateNotNeeded", "kill a.b; expect top Main", "[Main] home");

    [Fact]
    public Task An_activity_whose_stop_timed_out_is_lost() =>
        HoldsAsync("Main", "set Main delay-stop 1m; home; clock advance 11s; kill a.b", "home");

    [Fact]
    public Task A_crash_finishes_the_top_activity_and_spares_a_stopped_one() =>
        HoldsAsync("Main; A", "A; app throw; expect top Main", "[Main] home", "A was finished by the crash");

    [Fact]
    public Task A_crash_during_a_start_also_finishes_the_caller() =>
        HoldsAsync("Main; A; Other", "set Other throw-in create; A; Other", "[Main] home", "A was finished by the crash");

    [Fact]
    public Task A_process_that_came_back_for_an_activity_starts_with_a_clean_record() =>
        HoldsAsync("Main; A; B", "A; B; app throw; B; app throw", "[A Main] home");

    [Theory]
    [InlineData("59s", "home")]
    [InlineData("61s", "[Main] home")]
    public async Task A_second_crash_within_a_minute_finishes_all_that_run_in_the_process(string gap, string stacks)
    {
        await using var scene = await Scene.StartAsync("", Links.App("a.b"));

        await scene.DoAsync($"tap; app throw; am broadcast -n a.b/.Ping; tap; Link; clock advance {gap}; app throw");

        Assert.Equal(stacks, await scene.StacksAsync());
    }

    [Fact]
    public Task An_activity_that_keeps_crashing_under_a_translucent_one_is_given_up() => HoldsAsync(
        "Main; Other; OtherGlass theme=@android:style/Theme.Translucent; A",
        "A; OtherGlass; Other; kill a.b; set A throw-in create; back; expect top OtherGlass", "[OtherGlass Main] home",
        "launched 11 times without stopping");

    [Fact]
    public Task A_force_stop_takes_the_activities_out_of_every_task() =>
        HoldsAsync("Main; A; Other", "Other; A; am force-stop a.b; expect top Other", "[Other] home");

    [Fact]
    public Task Only_the_process_that_died_loses_its_activities() =>
        HoldsAsync("Main; A process=:remote", "A; kill a.b:remote; expect process a.b running", "[Main] home");

    [Fact]
    public Task Home_comes_back_when_its_process_dies() =>
        HoldsAsync("Main", "home; kill com.android.launcher; expect top home; app throw; expect top home", "home [Main]");

    [Fact]
    public Task Home_comes_back_each_time_without_time_passing() =>
        HoldsAsync("Main", "home; " + string.Concat(Enumerable.Repeat("app throw; expect top home; ", 8)), "home [Main]");

    [Fact]
    public async Task Only_the_top_activity_is_created_when_a_dead_task_returns()
    {
        await using var scene = await Scene.StartAsync("Main; A");
        await scene.DoAsync("tap; input text first; A; home; am kill a.b");

        Assert.Equal("A.create A.start A.restore A.resume", await scene.CallbacksAsync("tap", "postCreate top+"));
        Assert.EndsWith("text: first", await scene.DoAsync("back; app screen"));
    }

    [Fact]
    public async Task A_new_intent_waits_for_the_instance_that_is_restored()
    {
        await using var scene = await Scene.StartAsync("Main launchMode=singleTask");
        await scene.DoAsync("tap; home; am kill a.b");

        Assert.Equal("create start restore postCreate newIntent resume top+",
            await scene.CallbacksAsync("am Main -d x:1", of: "Main"));
    }
}
