namespace AndroidActors.Tests.Activities;

/// <summary>The system waits for a slow app up to Android's limit, and not a moment longer.</summary>
public sealed class TimeoutTests
{
    [Theory]
    [InlineData("pause", "set Main delay-pause 1m; Other", 500,
        "[Other:INITIALIZING Main:PAUSING]", "[Other:RESUMED Main:STOPPING]")]
    [InlineData("stop", "set Main delay-stop 1m; Other", 11_000, "[Other:RESUMED Main:STOPPING]", "[Other:RESUMED Main:STOPPED]")]
    [InlineData("idle", "set Other delay 1m; Other", 10_000, "[Other:RESUMED Main:PAUSED]", "[Other:RESUMED Main:STOPPED]")]
    [InlineData("destroy", "set Other delay-destroy 1m; Other; back", 10_000, "[Main:RESUMED]", "[Main:RESUMED]")]
    public async Task A_step_times_out_exactly_at_its_limit(string step, string steps, int limit, string before, string after)
    {
        await using var scene = await Scene.StartAsync("Main; Other");
        var warning = $"Activity {step} timeout for ActivityRecord";

        await scene.DoAsync($"tap; {steps}; clock advance {limit - 1}ms");
        Assert.Equal($"{before} home", await scene.StacksAsync(withStates: true));
        Assert.DoesNotContain(warning, await scene.DoAsync("logcat -d"));

        await scene.DoAsync("clock advance 1ms");
        Assert.Equal($"{after} home", await scene.StacksAsync(withStates: true));
        Assert.Contains(warning, await scene.DoAsync("logcat -d"));
    }

    [Fact]
    public async Task Steps_that_are_answered_in_time_never_time_out()
    {
        await using var scene = await Scene.StartAsync("Main; Other");

        await scene.DoAsync("set Main delay-pause 499ms; tap; Other; clock advance 499ms; back; clock advance 1m");

        Assert.DoesNotContain(" timeout for ", await scene.DoAsync("logcat -d"));
        Assert.Equal("[Main:RESUMED] home", await scene.StacksAsync(withStates: true));
    }

    [Fact]
    public async Task A_late_app_still_gets_its_callbacks_in_order()
    {
        await using var scene = await Scene.StartAsync("Main; Other");
        await scene.DoAsync("set Main delay-pause 2s; tap");

        var order = await scene.CallbacksAsync(
            "Other; clock advance 1s; back; clock advance 1s", "top+ top- userLeaveHint", "Main");

        Assert.Equal("pause stop save restart start resume", order);
        Assert.Equal("[Main:RESUMED] home", await scene.StacksAsync(withStates: true));
    }
}
