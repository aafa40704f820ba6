using System.Globalization;
using AndroidActors.Hosting.Cli.Soak;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;

namespace AndroidActors.Tests.Activities;

/// <summary>Random starts, Backs, Homes, rotations, kills and misbehaving apps. A failure prints its steps.</summary>
public sealed class RandomUseTests
{
    private const int Steps = 150;

    private const string Activities = """
        Main; A; Top launchMode=singleTop; Task launchMode=singleTask taskAffinity=:t; Alone launchMode=singleInstance;
        Root launchMode=singleInstancePerTask; Doc documentLaunchMode=intoExisting; Once noHistory; Remote process=:r;
        Glass theme=@android:style/Theme.Translucent; Handles configChanges=orientation|screenSize;
        Wide screenOrientation=landscape;
        Brief finishOnTaskLaunch relinquishTaskIdentity; Hidden excludeFromRecents taskAffinity=:h; OtherMain clearTaskOnLaunch;
        OtherGuest allowTaskReparenting; OtherGlass noHistory theme=@android:style/Theme.Translucent; OtherBare stateNotNeeded
        """;

    private static readonly string[] Names =
        [.. Activities.Split(';', StringSplitOptions.TrimEntries).Select(entry => entry.Split(' ')[0])];

    private static readonly string[] Flags =
    [
        "NEW_TASK", "NEW_TASK", "MULTIPLE_TASK", "NEW_DOCUMENT", "SINGLE_TOP", "CLEAR_TOP", "CLEAR_TASK", "REORDER_TO_FRONT",
        "RESET_TASK_IF_NEEDED", "TASK_ON_HOME", "NO_HISTORY", "FORWARD_RESULT", "PREVIOUS_IS_TOP", "EXCLUDE_FROM_RECENTS",
    ];

    private static readonly string[] Gestures =
    [
        "back", "back", "back", "back", "home", "tap", "tap c.d", "config rotate", "config rotate", "config night on",
        "config night off", "app finish --result -1", "app finish-affinity", "app recreate", "kill a.b", "kill c.d", "kill a.b:r",
        "kill com.android.launcher", "am kill a.b", "am force-stop c.d", "app throw", "sleep", "wakeup", "wakeup", "wakeup",
    ];

    private static readonly string[] Delays = ["0s", "0s", "0s", "300ms", "2s", "12s"];

    /// <summary>Set ANDROID_ACTORS_SEEDS to try more than these few.</summary>
    public static TheoryData<int, int> Runs()
    {
        var seeds = int.Parse(Environment.GetEnvironmentVariable("ANDROID_ACTORS_SEEDS") ?? "6", CultureInfo.InvariantCulture);
        var runs = new TheoryData<int, int>();
        for (var seed = 0; seed < seeds; seed++)
        {
            runs.Add(seed, 1);
            runs.Add(seed, 4);
        }
        return runs;
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Stacks_and_lifecycles_stay_sound(int seed, int parallelism)
    {
        var (random, taken, log) = (new Random(seed), new List<string>(), new LogWatch());
        // With even seeds the apps are quick, so that the two views can be compared after every step.
        var isSlow = seed % 2 == 1;
        await using var scene = await Scene.StartAsync(
            Activities, seed % 3 == 0 ? 27 : 29, $"scheduler.parallelism = {parallelism}");
        scene.Device.Device.Kernel.Tap = log.Tap;
        var systemServer = await scene.DoAsync("pidof system_server");
        try
        {
            for (var i = 1; i <= Steps; i++)
            {
                await TakeAsync(NextStep(random, isSlow));
                var settles = !isSlow || i % 10 == 0;
                if (isSlow && settles)
                    await TakeAsync("clock advance 10m");
                await CheckAsync(scene, settles, isAsleep: taken.FindLast(step => step is "sleep" or "wakeup") == "sleep");
            }
            Assert.Equal(systemServer, await scene.DoAsync("pidof system_server"));
            Assert.True(log.Callbacks > Steps, $"Only {log.Callbacks} callbacks were seen.");
        }
        catch (Xunit.Sdk.XunitException failure)
        {
            var state = await scene.Device.TryAsync("tasks; logcat -d -b crash | grep Process: | tail -5");
            Assert.Fail($"{failure.Message}\n{state.Output}{state.Error}after: {string.Join("; ", taken)}");
        }

        async Task TakeAsync(string step)
        {
            taken.Add(step);
            // Many steps are refused, such as a start while nothing is resumed. That must do no harm either.
            await scene.Device.TryAsync(Scene.Command(step));
            Assert.Null(log.Fault);
        }
    }

    private static string NextStep(Random random, bool isSlow)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        string Start() =>
            string.Join(' ', Enumerable.Range(0, random.Next(4)).Select(_ => Any(Flags)).Distinct().Prepend(Any(Names)));
        return random.Next(isSlow ? 26 : 21) switch
        {
            < 7 => Start() + Any("", "", "", " --for-result 1", " --finish", " -d x:1"),
            < 9 => $"am {Start()}",
            < 18 => Any(Gestures),
            18 => $"recents {Any("open", "open", "remove")} {random.Next(2, 14)}",
            19 => $"set {Any(Names)} finish-in {Any("none", "none", "create", "start", "resume")}",
            20 => $"set {Any(Names)} throw-in {Any("none none none create start resume pause stop destroy".Split(' '))}",
            < 24 => $"set {Any(Names)} {Any("delay", "delay-pause", "delay-stop", "delay-destroy")} {Any(Delays)}",
            24 => $"clock advance {Any("400ms", "1s", "11s")}",
            _ => $"app block {Any("400ms", "3s")}",
        };
    }

    private static async Task CheckAsync(Scene scene, bool settled, bool isAsleep)
    {
        var shell = scene.Device.Device.Shell;
        var tasks = (await (await shell.ServiceAsync<IActivityTaskShell>()).GetTasksAsync()).Value;
        Assert.DoesNotContain(tasks, task => task.Activities.IsEmpty);
        var all = tasks.SelectMany(task => task.Activities).ToArray();
        Assert.DoesNotContain(all.Skip(1), activity => activity.State == ActivityState.Resumed);
        if (!settled)
            return;

        Assert.DoesNotContain(all,
            activity => activity.State is ActivityState.Pausing or ActivityState.Stopping or ActivityState.Destroying);
        foreach (var activity in all.Where(activity => activity.Process is not null))
        {
            var app = shell.Process.ProxyOf<IApplicationThread>(activity.Process!.Thread);
            var own = await app.PerformAsync(activity.Token, new AppCommand.ReportState());
            Assert.Equal($"{activity.Component} {activity.State}", $"{activity.Component} {own}");
        }
        // No process keeps an instance that the system has forgotten.
        foreach (var name in new[] { "a.b", "a.b:r", "c.d" })
        {
            if ((await scene.Device.TryAsync($"pidof {name}")).ExitCode != 0)
                continue;
            var instances = await scene.Device.InAppAsync(
                name, context => Task.FromResult(context.Package.Thread.Activities.All.Count()));
            Assert.Equal((name, all.Count(activity => activity.Process?.Key.Name == name)), (name, instances));
        }
        Assert.Equal(!isAsleep, all.FirstOrDefault()?.State == ActivityState.Resumed);
    }
}
