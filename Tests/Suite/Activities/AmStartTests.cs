namespace AndroidActors.Tests.Activities;

public sealed class AmStartTests
{
    private const string Starting = "Starting: Intent { cmp=a.b/.Main }\n";
    private const string Warning = "Warning: Activity not started, ";

    [Theory]
    [InlineData("set Main delay 300ms", "", "COLD", 300)]
    [InlineData("am Main; back; set Main delay 40ms", "", "WARM", 40)]
    [InlineData("am Main; home", $"{Warning}its current task has been brought to the front\n", "HOT", 0)]
    [InlineData("am Main", $"{Warning}intent has been delivered to currently running top-most instance.\n", "UNKNOWN (0)", 0)]
    public async Task Waiting_reports_the_kind_of_launch_and_its_time(string before, string warning, string state, int time)
    {
        await using var scene = await Scene.StartAsync("Main");
        await scene.DoAsync(before);

        Assert.Equal(
            $"{Starting}{warning}Status: ok\nLaunchState: {state}\nActivity: a.b/.Main\n"
            + $"TotalTime: {time}\nWaitTime: {time}\nComplete",
            await scene.DoAsync("am Main -W; clock advance 1s"));
    }

    [Fact]
    public async Task Waiting_ends_with_the_idle_timeout()
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.Equal(
            $"{Starting}Status: timeout\nLaunchState: UNKNOWN (-1)\nActivity: a.b/.Main\nWaitTime: 10000\nComplete",
            await scene.DoAsync("set Main delay 1m; am Main -W; clock advance 10s"));
    }

    [Fact]
    public async Task A_launch_is_logged_as_on_Android()
    {
        await using var scene = await Scene.StartAsync("Main");

        var log = await scene.DoAsync("set Main delay 1234ms; am Main; clock advance 2s; logcat -d -s ActivityTaskManager");

        Assert.Contains("START u0 {flg=0x10000000 cmp=a.b/.Main} from uid 2000", log);
        Assert.Contains("Displayed a.b/.Main: +1s234ms", log);
    }

    [Theory]
    [InlineData("am start -a a.b.NOTHING",
        "Error: Activity not started, unable to resolve Intent { act=a.b.NOTHING flg=0x10000000 }")]
    [InlineData("am Missing", "Error type 3\nError: Activity class {a.b/a.b.Missing} does not exist.")]
    public async Task A_start_that_finds_nothing_complains_and_exits_with_0(string start, string complaint)
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.Equal(complaint, await scene.FailAsync(start, exitCode: 0));
    }

    [Theory]
    [InlineData("-R 3", "COLD WARM WARM")]
    [InlineData("-S -R 2", "COLD COLD")]
    [InlineData("--display 0 --windowingMode 1 --activityType 1 --user 0", "COLD")]
    public async Task Options_repeat_the_start_and_stop_the_app_first(string options, string states)
    {
        await using var scene = await Scene.StartAsync("Main");

        var lines = (await scene.DoAsync($"am Main -W {options}")).Split('\n');

        Assert.Equal(states,
            string.Join(' ', lines.Where(line => line.StartsWith("LaunchState")).Select(line => line.Split(' ')[1])));
        Assert.Equal("[Main] home", await scene.StacksAsync());
    }

    [Theory]
    [InlineData("-D", "-D is not modelled")]
    [InlineData("--start-profiler x", "--start-profiler is not modelled")]
    [InlineData("--display 1", "display 1 does not exist")]
    [InlineData("--windowingMode 3", "fullscreen")]
    [InlineData("--lock-task", "not modelled")]
    [InlineData("--task 9", "task 9 does not exist")]
    [InlineData("-R 0", "at least 1")]
    public async Task An_option_that_cannot_be_honoured_starts_nothing(string option, string complaint)
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.Contains(complaint, await scene.FailAsync($"am Main {option}"));
        Assert.Equal("home", await scene.StacksAsync());
    }
}
