using AndroidActors.Hosting.Shell;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.EndToEnd;

/// <summary>The shell's basic commands, each on a fresh device that has the app a.b.</summary>
public sealed class ShellCommandTests
{
    private const string Top = "tasks | grep RESUMED | grep -o '[A-Za-z]*$'";
    private const string Start = "am start -W -n a.b/.Main";

    [Theory]
    [InlineData($"am start -n a.b/.Main; {Top}", "Starting: Intent { cmp=a.b/.Main }\nMain")]
    [InlineData(Start, "Starting: Intent { cmp=a.b/.Main }\nStatus: ok\nLaunchState: COLD\n"
        + "Activity: a.b/.Main\nTotalTime: 0\nWaitTime: 0\nComplete")]
    [InlineData($"tap a.b; app finish; {Start} | grep State", "LaunchState: WARM")]
    [InlineData($"tap a.b; input keyevent HOME; {Start} "
        + "-a android.intent.action.MAIN -c android.intent.category.LAUNCHER | grep State", "LaunchState: HOT")]
    [InlineData($"tap a.b; {Start} -S | grep -E 'Stopping|State'", "Stopping: a.b\nLaunchState: COLD")]
    [InlineData("am start -n a.b/.None 2>&1 | tail -2", "Error type 3\nError: Activity class {a.b/a.b.None} does not exist.")]
    [InlineData("am start -a NONE 2>&1 | tail -1",
        "Error: Activity not started, unable to resolve Intent { act=NONE flg=0x10000000 }")]
    [InlineData($"tap a.b; am force-stop a.b; pidof a.b || {Top}; tasks | grep -c Task", "Launcher\n1")]
    [InlineData("tap a.b; p=$(pidof a.b); am kill a.b; [ $p = $(pidof a.b) ]; "
        + "input keyevent HOME; am kill a.b; pidof a.b || tasks | grep -c Task", "2")]
    [InlineData("pm list packages -3; pm list packages -f -U a.b; pm list packages -s launcher",
        "package:a.b\npackage:/data/app/a.b-1/base.apk=a.b uid:10001\npackage:com.android.launcher")]
    [InlineData("pm path a.b; pm uninstall a.b; pm path a.b || echo $?", "package:/data/app/a.b-1/base.apk\nSuccess\n1")]
    [InlineData($"for key in HOME KEYCODE_HOME 3; do tap a.b; input keyevent $key; {Top}; done; tasks | grep -c Task",
        "Launcher\nLauncher\nLauncher\n2")]
    [InlineData($"for key in BACK KEYCODE_BACK 4; do tap a.b; app start -n a.b/.Detail; input keyevent $key; {Top}; done",
        "Main\nMain\nMain")]
    [InlineData($"tap a.b; app start -n a.b/.Detail; input keyevent BACK BACK BACK; {Top}", "Launcher")]
    [InlineData("getprop ro.build.version.sdk; getprop none; getprop none else; setprop debug.a 'b c'; getprop | grep debug.a",
        "29\n\nelse\n[debug.a]: [b c]")]
    [InlineData("service list | grep -o 'activity.*'; service check package; service check none",
        "activity: [android.app.IActivityManager]\nactivity_task: [android.app.IActivityTaskManager]\n"
        + "Service package: found\nService none: not found")]
    [InlineData("ps -A | head -2", "USER           PID  PPID     VSZ    RSS WCHAN            ADDR S NAME\n"
        + "root             1     0       0      0 0                   0 S init")]
    [InlineData("tap a.b; ps -o USER,NAME -p $(pidof a.b) | tail -1; pidof init none; pidof -s init zygote",
        "u0_a1        a.b\n1\n1")]
    [InlineData($"tap a.b; kill -0 $(pidof a.b); {Top}; kill $(pidof a.b); {Top}", "Main\nLauncher")]
    [InlineData($"p=$(pidof com.android.launcher); kill -9 $p; [ $p != $(pidof com.android.launcher) ]; {Top}", "Launcher")]
    [InlineData("tap a.b; logcat -d | grep -c 'Start proc.*a.b'; "
        + "logcat -d | grep am_proc || logcat -d -b events | grep -c 'am_proc_bound.*,a.b'", "1\n1")]
    [InlineData("tap a.b; dumpsys activity activities | grep mResumedActivity | grep -o 'u0 .*'", "u0 a.b/.Main t2}")]
    [InlineData("tap a.b; dumpsys activity processes | grep -o 'a.b/u0a1 (.*'", "a.b/u0a1 (top-activity)")]
    [InlineData("sleep 1.5; clock advance 2m; sleep 5ms; clock", "virtual clock, uptime 121.505s")]
    [InlineData("tasks --json", """[{"id":1,"type":"home","affinity":"com.android.launcher","activities":"""
        + """[{"component":"com.android.launcher/com.android.launcher.Launcher","state":"RESUMED"}],"display":0,"user":0}]""")]
    [InlineData("app screen; tap a.b/.Main; app start --finish -n a.b/.Detail; tasks | grep a.b/",
        "a.b.Main  a.b/.Main\n  RESUMED      a.b/.Detail")]
    [InlineData("tap a.b; app start --for-result 7 -n a.b/.Detail; app finish --result -1; logcat -d | grep -o 'requestCode.*'",
        "requestCode=7 resultCode=-1")]
    [InlineData($"tap a.b; app throw; {Top}; logcat -d -b events | grep -c am_crash", "Launcher\n1")]
    public async Task A_command_prints(string commands, string output)
    {
        await using var device = await StartAsync();
        Assert.Equal(output, await device.ShAsync(commands));
    }

    [Theory]
    [InlineData("am", 255, "a command is needed")]
    [InlineData("am fly", 255, "Unknown command: am fly")]
    [InlineData("am start -n a.b/.Detail", 255, "not exported")]
    [InlineData("am start --bogus", 255, "--bogus")]
    [InlineData("am force-stop", 255, "PACKAGE")]
    [InlineData("pm uninstall c.d", 1, "Failure [DELETE_FAILED_INTERNAL_ERROR")]
    [InlineData("pm uninstall com.android.launcher", 1, "Failure [DELETE_FAILED_INTERNAL_ERROR")]
    [InlineData("pm list packages -z", 255, "-z")]
    [InlineData("input keyevent BAKC", 1, "unknown key 'BAKC'")]
    [InlineData("kill 99999", 1, "No such process")]
    [InlineData("kill a.b", 1, "must be process IDs")]
    [InlineData("kill -STOP 1", 1, "STOP is not modelled")]
    [InlineData("kill 1", 1, "the death of init is not modelled")]
    [InlineData("ps -o TIME", 1, "'TIME' is not modelled")]
    [InlineData("logcat -d -b none", 1, "none")]
    [InlineData("dumpsys none", 1, "Can't find service: none")]
    [InlineData("dumpsys activity none", 1, "not modelled")]
    [InlineData("sleep soon", 1, "'soon' is not a duration")]
    [InlineData("clock advance -1s", 1, "'-1s' is not a duration")]
    [InlineData("tap c.d", 1, "c.d is not installed")]
    [InlineData("tap a.b/.Detail", 1, "has no icon")]
    [InlineData("app start -a NONE", 1, "ActivityNotFoundException")]
    [InlineData("tasks now", 255, "now")]
    public async Task A_bad_command_names_its_fault_and_changes_nothing(string command, int exitCode, string cause)
    {
        await using var device = await StartAsync();
        var before = await device.ShAsync("tasks; ps -A");
        var result = await device.TryAsync(command);
        Assert.Contains(cause, result.Error + result.Output);
        Assert.Equal((exitCode, before), (result.ExitCode, await device.ShAsync("tasks; ps -A")));
    }

    [Fact]
    public async Task A_command_that_waits_for_time_finishes_when_the_clock_has_moved()
    {
        await using var device = await StartAsync();
        Assert.Contains("waiting for a busy app", (await device.TryAsync($"app set a.b/.Main delay 2s; {Start}")).Error);
        Assert.Equal("", await device.ShAsync("sleep 1999ms"));
        Assert.EndsWith("TotalTime: 2000\nWaitTime: 2000\nComplete", await device.ShAsync("sleep 1ms"));
    }

    [Fact]
    public async Task Only_the_users_own_shell_installs_from_the_host()
    {
        using var scratch = new Scratch();
        await using var device = await StartAsync();
        var install = $"pm install --package c.d '{scratch.Write("AndroidManifest.xml", "<manifest><application/></manifest>")}'";
        Assert.NotEqual(0, (await new DeviceShell(device.Device).RunAsync(install)).ExitCode);
        Assert.Equal("Success\npackage:c.d", await device.ShAsync($"pm path c.d || {install}; pm list packages c.d"));
    }

    [Fact]
    public async Task Help_lists_and_explains_each_command()
    {
        await using var device = await StartAsync();
        var listed = await device.ShAsync("help");
        var names = "am app clock dumpsys echo getprop grep input kill logcat pidof pm ps service setprop sleep tap tasks";
        foreach (var name in names.Split(' '))
        {
            Assert.Matches($@"(?m)^ *{name} +\w", listed);
            Assert.StartsWith($"usage: {name}", await device.ShAsync($"help {name}"));
        }
    }

    private static Task<TestDevice> StartAsync() => TestDevice.StartAsync(
        TestDevice.App($"""<activity android:name=".Main">{TestDevice.Icon}</activity><activity android:name=".Detail"/>"""));
}
