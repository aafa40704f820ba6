using AndroidActors.Actors.App;

namespace AndroidActors.Tests.Activities;

/// <summary>The orders of callbacks that Android's compatibility suite asserts. A and B are opaque, T is translucent.</summary>
public sealed class LifecycleTests : IAsyncLifetime
{
    private const string State = "save restore userLeaveHint";
    private const string Minor = $"{State} postCreate top+ top-";

    private Scene _scene = null!;

    public async Task InitializeAsync()
    {
        _scene = await Scene.StartAsync(
            "A; B; Other; N noHistory; Top launchMode=singleTop; T theme=@android:style/Theme.Translucent");
    }

    public async Task DisposeAsync() => await _scene.DisposeAsync();

    [Fact]
    public Task A_launch_runs_up_to_top_resumed() => OrderAsync("", "am A", "create start postCreate resume top+", "", "A");

    [Fact]
    public Task The_old_activity_pauses_first_and_stops_last() =>
        OrderAsync("am A", "B", "A.pause B.create B.start B.resume A.stop");

    [Fact]
    public Task A_translucent_activity_leaves_the_one_below_paused() =>
        OrderAsync("am A", "T", "A.pause T.create T.start T.resume");

    [Fact]
    public Task Finishing_a_translucent_activity_only_resumes_the_one_below() =>
        OrderAsync("am A; T", "app finish", "T.pause A.resume T.stop T.destroy");

    [Fact]
    public async Task What_shows_again_under_a_translucent_activity_is_started_but_not_resumed()
    {
        await OrderAsync("am A; T; B", "back", "B.pause T.restart T.start T.resume A.restart A.start B.stop B.destroy");
        Assert.Equal("[T:RESUMED A:STARTED] home", await _scene.StacksAsync(withStates: true));
    }

    [Fact]
    public async Task The_top_activity_gets_a_new_intent_while_the_screen_is_off()
    {
        await using var scene = await Scene.StartAsync("Main; A launchMode=singleTop");
        await scene.DoAsync("tap; A; sleep");

        Assert.Equal("A.newIntent", await scene.CallbacksAsync("am A"));
        Assert.Equal("restart start resume top+", await scene.CallbacksAsync("wakeup", of: "A"));
    }

    [Fact]
    public Task A_stopped_activity_that_finishes_is_only_destroyed() => CallAsync("am A; B", a => a.FinishAsync(), "A.destroy");

    [Fact]
    public Task Recreate_while_resumed_returns_to_resumed() =>
        OrderAsync("am A", "app recreate", "pause stop destroy create start resume", Minor, "A");

    [Fact]
    public Task Recreate_while_paused_returns_to_paused() =>
        CallAsync("am A; T", Recreate, "A.stop A.destroy A.create A.start A.resume A.pause");

    [Fact]
    public Task Recreate_while_stopped_returns_to_stopped() =>
        CallAsync("am A; B", Recreate, "A.destroy A.create A.start A.resume A.pause A.stop");

    [Fact]
    public async Task Hidden_activities_are_relaunched_only_when_they_show_again()
    {
        await OrderAsync("am A; T; B", "config rotate", "B.pause B.stop B.destroy B.create B.start B.resume");
        await OrderAsync("", "back",
            "B.pause T.destroy T.create T.start T.resume A.destroy A.create A.start A.resume A.pause B.stop B.destroy");
    }

    [Fact]
    public Task A_resumed_activity_pauses_for_a_new_intent() =>
        OrderAsync("am Top", "Top", "top- pause newIntent resume top+", State, "Top");

    [Fact]
    public Task A_paused_activity_gets_a_new_intent_before_it_resumes() =>
        OrderAsync("am Top; T", "Top NEW_TASK CLEAR_TOP", "newIntent resume top+", State, "Top");

    [Fact]
    public Task A_stopped_activity_starts_before_it_gets_a_new_intent() =>
        OrderAsync("am Top; Other NEW_TASK", "Top NEW_TASK", "restart start newIntent resume top+", State, "Top");

    [Fact]
    public Task A_quick_result_finds_the_caller_paused() =>
        OrderAsync("set B finish-in resume; am A", "B --for-result 1", "top- pause activityResult resume top+", State, "A");

    [Fact]
    public Task A_late_result_comes_between_start_and_resume() =>
        OrderAsync("am A", "B --for-result 1; app finish",
            "top- pause stop restart start activityResult resume top+", State, "A");

    [Theory]
    [InlineData("create", "create destroy")]
    [InlineData("start", "create start postCreate stop destroy")]
    [InlineData("resume", "create start postCreate resume top+ top- pause stop destroy")]
    public Task An_activity_that_finishes_on_its_way_up_undoes_only_what_it_did(string step, string order) =>
        OrderAsync($"set A finish-in {step}", "am A", order, "", "A");

    [Fact]
    public async Task A_killed_activity_gets_no_callback_and_is_restored_in_a_new_process()
    {
        await OrderAsync("am A; input text draft; Other", "kill a.b", "", "");
        await OrderAsync("", "back", "create start restore postCreate resume top+", "", "A");

        Assert.Equal("[A:RESUMED] home", await _scene.StacksAsync(withStates: true));
        Assert.EndsWith("text: draft", await _scene.DoAsync("app screen"));
    }

    [Fact]
    public async Task A_sleeping_noHistory_activity_ends_when_another_task_starts()
    {
        await _scene.DoAsync("am N; sleep");
        Assert.Equal("[N:STOPPED] home", await _scene.StacksAsync(withStates: true));

        await _scene.DoAsync("am Other");
        Assert.Equal("[Other:STOPPED] home", await _scene.StacksAsync(withStates: true));
    }

    [Fact]
    public Task Back_destroys_the_old_activity_only_after_the_next_has_resumed() =>
        OrderAsync("am A; B", "back", "B.pause A.restart A.start A.resume B.stop B.destroy");

    [Fact]
    public Task A_noHistory_activity_is_destroyed_without_saving() =>
        OrderAsync("am N", "B", "N.pause B.create B.start B.resume N.stop N.destroy", "postCreate top+ top- userLeaveHint");

    [Theory]
    [InlineData("home", true)]
    [InlineData("B", true)]
    [InlineData("B NO_USER_ACTION", false)]
    [InlineData("back", false)]
    [InlineData("sleep", false)]
    public async Task The_leave_hint_comes_only_when_the_user_goes_elsewhere(string step, bool hints)
    {
        await _scene.DoAsync("am A");
        Assert.Equal(hints, (await _scene.CallbacksAsync(step, of: "A")).Contains("userLeaveHint"));
    }

    [Fact]
    public Task The_screen_going_off_stops_the_top_activity_until_it_is_on_again() =>
        OrderAsync("am A", "sleep; wakeup", "pause stop restart start resume", Minor, "A");

    [Theory]
    [InlineData(10, "save pause stop")]
    [InlineData(11, "pause save stop")]
    [InlineData(27, "pause save stop")]
    [InlineData(28, "pause stop save")]
    public async Task State_is_saved_by_targetSdk_and_never_when_finishing(int targetSdk, string order)
    {
        await using var scene = await Scene.StartAsync("Main", targetSdk);
        await scene.DoAsync("tap");

        Assert.Equal(order, await scene.CallbacksAsync("home", "top- userLeaveHint", "Main"));
        await scene.DoAsync("tap");
        Assert.Equal("pause stop destroy", await scene.CallbacksAsync("back", "top-", "Main"));
    }

    private static Task Recreate(Activity activity)
    {
        activity.Recreate();
        return Task.CompletedTask;
    }

    private async Task OrderAsync(string setup, string steps, string order, string except = Minor, string? of = null)
    {
        await _scene.DoAsync(setup);
        Assert.Equal(order, await _scene.CallbacksAsync(steps, except, of));
    }

    /// <summary>Has A make a call while it is not the resumed activity.</summary>
    private async Task CallAsync(string setup, Func<Activity, Task> call, string order)
    {
        await _scene.DoAsync($"{setup}; logcat -c -b main");
        await _scene.Device.InAppAsync("a.b", context =>
            call(context.Package.Thread.Activities.All.Single(activity => activity.ComponentName.SimpleName == "A")));
        var calls = (await _scene.ReadLogAsync()).Select(Scene.Callback).Where(each => !Minor.Split(' ').Contains(each.Name));
        Assert.Equal(order, string.Join(' ', calls.Select(each => $"{each.Activity}.{each.Name}")));
    }
}
