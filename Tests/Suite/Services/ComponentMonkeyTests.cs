using AndroidActors.Tests.Broadcasts;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Services;

public sealed class ComponentMonkeyTests
{
    private static readonly string[] Packages = ["a.b", "c.d"];
    private static readonly string[] Classes = ["Local", "Remote", "Isolated"];

    private static readonly string[] Commands =
    [
        "tap P", "tap P", "input keyevent HOME", "app finish", "app recreate", "app block 3s", "sleep 1", "sleep 12", "sleep 70",
        "app start-service -n P/.S", "am startservice -n P/.S", "am start-foreground-service -n P/.S", "am stopservice -n P/.S",
        "app bind -n P/.S", "app bind -n P/.S", "app bind --no-auto-create -a X -n P/.S", "app unbind",
        "app set P/.S start-mode redeliver", "app set P/.S foreground true", "app set P/.S rebind true",
        "app set P/.S delay 8s", "app set P/.S throw-in bind", "app set P/.S throw-in none", "app set P/.S stop-after 2s",
        "pm disable P/.S; pm enable P/.S", "am force-stop P", "am crash P", "kill $(pidof P)", "kill $(pidof P:remote)",
        "kill $(pidof P:P.Isolated)", Radio.Ping, "app broadcast --ordered --receiver-foreground -a PING",
        "app register-receiver --set go-async 4s -a PING", "app unregister-receiver", "app set P/.R delay 15s",
    ];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 4)]
    [InlineData(4, 4)]
    public async Task No_sequence_of_commands_restarts_the_system_or_leaves_anything_behind(int seed, int threads)
    {
        var components = Radio.Receiver("R", attributes: "android:process=':remote'") + """
            <service android:name=".Local" android:exported="true"/>
            <service android:name=".Remote" android:exported="true" android:process=":remote"/>
            <service android:name=".Isolated" android:exported="true" android:isolatedProcess="true"/>
            """;
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure($"android.scheduler.parallelism = {threads}"),
            Radio.App(components), Radio.App(components, "c.d", 29, Radio.Uses("android.permission.FOREGROUND_SERVICE")));
        var (random, system) = (new Random(seed), await device.ShAsync("pidof system_server"));

        for (var step = 0; step < 400; step++)
        {
            var command = Pick(Commands).Replace("P/.S", $"P/.{Pick(Classes)}");
            await device.TryAsync(System.Text.RegularExpressions.Regex.Replace(command, @"\bP\b", Pick(Packages)));
        }
        // Twice, since a tap that still waits for a busy app goes on in the first round.
        for (var round = 0; round < 2; round++)
            await device.TryAsync("am force-stop a.b; am force-stop c.d; am force-stop com.android.launcher; sleep 9999");

        var crash = await device.TryAsync("logcat -d -b crash | grep -A12 SYSTEM");
        Assert.True(system == await device.ShAsync("pidof system_server"), crash.Output);
        var left = await device.LinesAsync("dumpsys activity services | grep -F '* '");
        Assert.Contains("com.android.systemui", Assert.Single(left));
        Assert.DoesNotMatch("Active ordered|Registered Receivers", await device.ShAsync("dumpsys activity broadcasts"));
        Assert.DoesNotMatch(@"a\.b|c\.d", await device.ShAsync("ps"));
        // A claim or link that had been left behind would lift the new process.
        await device.ShAsync("app set a.b/.R delay 0; am broadcast -n a.b/.R");
        Assert.Matches(@"a\.b:remote.*\(cch-empty\)", await device.ShAsync("dumpsys activity oom"));

        string Pick(string[] choices) => choices[random.Next(choices.Length)];
    }
}
