using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Activities;

public sealed class ResultTests
{
    private const string Activities = "Main; A; B; Top launchMode=singleTop; Task launchMode=singleTask taskAffinity=:t; Other";

    [Theory]
    [InlineData("app finish --result -1", -1)]
    [InlineData("app finish --result 5", 5)]
    [InlineData("app finish", 0)]
    [InlineData("back", 0)]
    [InlineData("app throw", 0)]
    [InlineData("kill c.d", 0)]
    public async Task The_caller_gets_the_result_however_the_activity_ends(string end, int code) =>
        Assert.Equal([Result("Main", code)], await ResultsAsync($"Other --for-result 7; {end}"));

    [Fact]
    public async Task A_plain_start_gives_no_result() => Assert.Empty(await ResultsAsync("A; app finish --result -1"));

    [Fact]
    public async Task NEW_TASK_cancels_the_result_before_the_activity_is_created()
    {
        await using var scene = await Scene.StartAsync(Activities);
        await scene.DoAsync("tap");

        var log = await scene.LogOfAsync("A NEW_TASK --for-result 7");

        Assert.InRange(Array.IndexOf(log, Result("Main", 0)), 0, Array.IndexOf(log, "A.onCreate savedState=null"));
        Assert.Contains("NEW_TASK cannot return a result", await scene.DoAsync("why"));
        Assert.DoesNotContain("activityResult", await scene.CallbacksAsync("app finish --result -1"));
    }

    [Fact]
    public async Task SingleTask_joins_the_caller_and_gives_its_result() =>
        Assert.Equal([Result("Main", -1)], await ResultsAsync("Task --for-result 7; app finish --result -1"));

    [Fact]
    public async Task Delivery_to_the_top_instance_cancels_the_result() =>
        Assert.Equal([Result("Top", 0)], await ResultsAsync("Top; Top --for-result 7"));

    [Fact]
    public async Task FORWARD_RESULT_hands_the_debt_to_the_next_activity() => Assert.Equal(
        [Result("Main", 3)], await ResultsAsync("A --for-result 7; B FORWARD_RESULT --finish; app finish --result 3"));

    [Fact]
    public async Task A_forwarded_result_waits_for_the_caller_to_resume_and_comes_once()
    {
        const string Forwarded = "A --for-result 7; B FORWARD_RESULT; app finish --result 3";

        Assert.Empty(await ResultsAsync(Forwarded));
        Assert.Equal([Result("Main", 3)], await ResultsAsync($"{Forwarded}; app finish --result 4"));
    }

    [Fact]
    public async Task FORWARD_RESULT_with_a_request_code_is_refused()
    {
        await using var scene = await Scene.StartAsync(Activities);

        Assert.Contains("FORWARD_RESULT_FLAG used while also requesting",
            await scene.FailAsync("tap; A FORWARD_RESULT --for-result 1"));
        Assert.Equal("[Main] home", await scene.StacksAsync());
    }

    [Fact]
    public async Task An_activity_that_is_cleared_away_gives_RESULT_CANCELED() =>
        Assert.Equal([Result("Main", 0)], await ResultsAsync("A --for-result 7; Main CLEAR_TOP SINGLE_TOP"));

    [Fact]
    public async Task A_result_survives_the_death_of_the_caller() =>
        Assert.Equal([Result("Main", -1)], await ResultsAsync("Other --for-result 7; kill a.b; app finish --result -1"));

    [Fact]
    public async Task A_noHistory_caller_gets_no_result() =>
        Assert.Empty(await ResultsAsync("A NO_HISTORY; B --for-result 7; app finish --result -1"));

    [Theory]
    [InlineData("tap; A", "[B Main] home")]
    [InlineData("tap", "[B] home")]
    public async Task A_caller_that_has_already_finished_starts_into_its_own_task(string steps, string stacks)
    {
        await using var scene = await Scene.StartAsync("Main; A; B taskAffinity=:b");
        await scene.DoAsync(steps);

        await scene.Device.InAppAsync("a.b", async context =>
        {
            var caller = context.Package.Thread.Activities.All.Last();
            await caller.FinishAsync();
            await caller.StartActivityAsync(Intent.For(ComponentName.Relative("a.b", ".B")));
        });

        Assert.Equal(stacks, await scene.StacksAsync());
        Assert.Contains("caller's task 2", await scene.DoAsync("why"));
    }

    private static string Result(string activity, int code) => $"{activity}.onActivityResult requestCode=7 resultCode={code}";

    private static async Task<string[]> ResultsAsync(string steps)
    {
        await using var scene = await Scene.StartAsync(Activities);
        return Array.FindAll(await scene.LogOfAsync($"tap; {steps}"), line => line.Contains("onActivityResult"));
    }
}
