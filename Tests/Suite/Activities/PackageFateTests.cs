namespace AndroidActors.Tests.Activities;

/// <summary>What becomes of tasks and starts when a package or an activity is stopped, disabled or missing.</summary>
public sealed class PackageFateTests
{
    private const string Apps = "Main; A; Alias targetActivity=.A; OtherMain";

    [Theory]
    [InlineData("am force-stop a.b", "a.b was force-stopped\n  - Main and A were finished", "[OtherMain] home", true)]
    [InlineData("pm disable a.b/.A", "or of a component changed\n  - Main stays", "[OtherMain Main] home", true)]
    [InlineData("pm disable a.b/.Main", "A task that it began goes with it: A and OtherMain were finished", "home", false)]
    [InlineData("pm disable a.b", "a.b was disabled", "home", false)]
    [InlineData("pm clear a.b", "a.b was cleared", "home", false)]
    [InlineData("pm uninstall a.b", "a.b was uninstalled", "home", false)]
    public async Task A_task_goes_with_what_began_it_unless_only_stopped(string step, string why, string stacks, bool recent)
    {
        await using var scene = await Scene.StartAsync(Apps);

        Assert.Contains(why, await scene.DoAsync($"tap; A; OtherMain; {step}; why"));
        Assert.Equal(stacks, await scene.StacksAsync());
        Assert.Equal(recent, (await scene.DoAsync("recents")).Contains("a.b/.Main"));
    }

    [Fact]
    public async Task Disabling_an_alias_leaves_the_task_that_it_began()
    {
        await using var scene = await Scene.StartAsync(Apps);

        await scene.DoAsync("am Alias; OtherMain; pm disable a.b/.Alias");

        Assert.Equal("[OtherMain] home", await scene.StacksAsync());
    }

    [Theory]
    [InlineData("am start -n x.y/.Main", "package x.y is not installed.")]
    [InlineData("am start -n a.b/.Nope", "a.b has no activity a.b.Nope")]
    [InlineData("pm disable a.b/.A; am A", "it was turned off (pm enable a.b/.A)")]
    [InlineData("reboot safe-mode; am A", "the device is in safe mode")]
    [InlineData("pm create-user U; am start-user 10; am A --user 10", "a.b is not installed for user 10")]
    [InlineData("pm create-user U; pm install-existing --user 10 a.b; am A --user 10", "user 10 is not running")]
    [InlineData("tap; pm disable com.android.launcher; home", "no enabled activity has category HOME")]
    public async Task A_start_that_finds_nothing_names_the_cause(string steps, string cause)
    {
        await using var scene = await Scene.StartAsync(Apps);

        Assert.Contains(cause, await scene.DoAsync($"{steps}; why"));
    }

    [Theory]
    [InlineData("reboot safe-mode; tap", "a.b/.Main is disabled: the device is in safe mode")]
    [InlineData("pm create-user U; am switch-user 10; tap", "not installed for user 10. 'pm list packages --user 10'")]
    public async Task A_tap_that_finds_no_icon_names_the_cause(string steps, string cause)
    {
        await using var scene = await Scene.StartAsync(Apps);

        Assert.Contains(cause, await scene.FailAsync(steps));
    }

    [Fact]
    public async Task A_wait_for_a_start_of_another_user_names_that_activity()
    {
        await using var scene = await Scene.StartAsync(Apps);
        await scene.DoAsync("pm create-user U; pm install-existing --user 10 a.b; am start-user 10");

        Assert.Contains("Activity: a.b/.A\n", await scene.DoAsync("am A -W --user 10"));
    }

    [Fact]
    public async Task A_removed_display_is_explained_with_the_tasks_of_all_users()
    {
        await using var scene = await Scene.StartAsync(Apps);
        await scene.DoAsync("display add; am A --display 1; pm create-user U; am switch-user 10; am switch-user 0");

        Assert.Contains("Task 3 moved to display 0", await scene.DoAsync("display remove 1; why"));
    }

    [Fact]
    public async Task What_shows_after_a_crashed_launch_is_not_reported_as_launched()
    {
        await using var scene = await Scene.StartAsync(Apps);

        Assert.Contains("LaunchState: UNKNOWN", await scene.DoAsync("set A throw-in create; logcat -c; am A -W"));
        Assert.DoesNotContain("Displayed", await scene.DoAsync("logcat -d"));
    }

    [Fact]
    public async Task The_dump_of_top_activities_ends_with_the_one_in_front()
    {
        await using var scene = await Scene.StartAsync(Apps);

        Assert.Matches(
            @"TASK a.b id=2 userId=0\n  ACTIVITY a.b/.A \w+ pid=\(not running\)\n\nTASK com.android.launcher (.*\n)+"
            + @"  ACTIVITY c.d/.OtherMain \w+ pid=\d+$",
            await scene.DoAsync("tap; A; tap c.d; kill a.b; dumpsys activity top"));
    }
}
