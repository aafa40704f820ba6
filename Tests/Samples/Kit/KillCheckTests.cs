using AndroidActors.Hosting.TestKit;

namespace AndroidActors.Tests.Samples.Kit;

public sealed class KillCheckTests() : DeviceTest(Lab.Package)
{
    [Theory]
    [InlineData("Visits")]
    [InlineData("Slow")]
    [InlineData("Once")]
    [InlineData("Apart")]
    public Task What_the_background_or_a_slow_start_changes_is_no_alarm(string screen) =>
        ExpectSurvivesKillAtEveryStepAsync(Visit(screen));

    [Fact]
    public async Task An_app_that_takes_longer_than_the_restore_time_has_lost_its_state()
    {
        var lost = await Assert.ThrowsAsync<LostStateException>(() =>
            ExpectSurvivesKillAtEveryStepAsync(Visit("Slow"), restoreTime: TimeSpan.FromSeconds(1)));

        Assert.Equal(3, lost.Step);
    }

    [Fact]
    public async Task A_crash_on_the_way_back_is_reported_with_its_cause()
    {
        var lost = await Assert.ThrowsAsync<LostStateException>(() => ExpectSurvivesKillAtEveryStepAsync(Visit("Brittle")));

        Assert.Equal(2, lost.Step);
        Assert.Matches("(?s)Crashes:.*cannot be restored", lost.Message);
    }

    [Fact]
    public async Task A_scenario_that_never_goes_the_same_way_is_not_blamed_on_the_kill()
    {
        var failure = await Assert.ThrowsAsync<ExpectationException>(() => ExpectSurvivesKillAtEveryStepAsync(Visit("Dice")));

        Assert.StartsWith("The scenario is not repeatable", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_scenario_that_gives_nothing_to_kill_does_not_pass()
    {
        var failure = await Assert.ThrowsAsync<ExpectationException>(() =>
            ExpectSurvivesKillAtEveryStepAsync(device => device.HomeAsync()));

        Assert.StartsWith("Nothing was checked", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_scenario_that_is_wrong_in_itself_fails_with_its_own_error()
    {
        await Assert.ThrowsAsync<FormatException>(() => ExpectSurvivesKillAtEveryStepAsync(_ => throw new FormatException()));
        await Assert.ThrowsAsync<InvalidOperationException>(() => ExpectSurvivesKillAtEveryStepAsync(_ => Device.OpenAsync()));
    }

    [Fact]
    public async Task A_kill_and_restore_makes_a_new_process_and_keeps_the_order_of_the_tasks()
    {
        await Device.OpenAsync();
        await Device.ClickAsync("Apart");
        var pid = await Device.ShellAsync("pidof a.lab");

        await Device.KillAndRestoreAsync();

        Assert.NotEqual(pid, await Device.ShellAsync("pidof a.lab"));
        await Device.ExpectStacksAsync("[Apart:RESUMED] [Main] [home]");
    }

    [Fact]
    public async Task An_app_that_is_not_running_cannot_be_killed()
    {
        await Assert.ThrowsAsync<ExpectationException>(() => Device.KillAndRestoreAsync());
        await Assert.ThrowsAsync<ExpectationException>(() => Device.KillAsync("a.lab"));
    }

    private static Func<TestDevice, Task> Visit(string screen) => async device =>
    {
        await device.OpenAsync();
        await device.ClickAsync(screen);
        await device.AdvanceAsync(TimeSpan.FromSeconds(3));
        await device.BackAsync();
    };
}
