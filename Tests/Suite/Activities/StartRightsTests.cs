using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Activities;

/// <summary>Who may start an activity, and when.</summary>
public sealed class StartRightsTests
{
    private const string Main = $"""<activity android:name=".Main">{TestDevice.Icon}</activity>""";

    [Fact]
    public async Task The_shell_cannot_start_an_activity_that_is_not_exported()
    {
        await using var scene = await Scene.StartAsync("Main; A exported=false");

        Assert.Matches(
            @"Security exception: Permission Denial: starting Intent \{ flg=0x10000000 cmp=a.b/.A \} from null "
            + @"\(pid=\d+, uid=2000\) not exported from uid 100\d\d$",
            await scene.FailAsync("am A", 255));
        Assert.Contains("android:exported", await scene.DoAsync("why"));
        Assert.Equal("home", await scene.StacksAsync());
    }

    [Fact]
    public async Task Only_its_own_app_can_start_an_activity_that_is_not_exported()
    {
        await using var scene = await Scene.StartAsync("Main; A exported=false; Other");

        Assert.Matches(@"from ProcessRecord\{\w+ \d+:c.d/u0a\d+\} .* not exported from uid",
            await scene.FailAsync("tap; A; Other; A"));
        Assert.Equal("[Other A Main] home", await scene.StacksAsync());
    }

    [Fact]
    public Task An_exported_alias_opens_an_activity_that_is_not() =>
        Rule.HoldsAsync("Main; A exported=false; Door targetActivity=.A", "am Door", "[Door Main] home");

    [Theory]
    [InlineData("", false)]
    [InlineData("""<uses-permission android:name="c.d.ENTER"/>""", true)]
    public async Task A_guarded_activity_needs_its_permission(string request, bool starts)
    {
        var guarded = TestDevice.App(
            """<activity android:name=".Other" android:exported="true" android:permission="c.d.ENTER"/>""",
            "c.d", before: """<permission android:name="c.d.ENTER"/>""");
        await using var scene = await Scene.StartAsync("", guarded, TestDevice.App(Main, before: request));

        var result = await scene.Device.TryAsync("tap a.b; app start -n c.d/.Other");

        Assert.Equal(starts ? "[Other Main] home" : "[Main] home", await scene.StacksAsync());
        Assert.Equal(!starts, result.Error.Contains(") requires c.d.ENTER"));
    }

    [Theory]
    [InlineData("Missing", "Unable to find explicit activity class {a.b/a.b.Missing}")]
    [InlineData("app start -a a.b.NOTHING", "No Activity found to handle Intent { act=a.b.NOTHING }")]
    public async Task An_app_that_starts_what_is_not_there_gets_ActivityNotFoundException(string start, string message)
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.Contains($"ActivityNotFoundException: {message}", await scene.FailAsync($"tap; {start}"));
    }

    [Theory]
    [InlineData("am Other; clock advance 9999ms", "B", "[B] [Other] [Main] home")]
    [InlineData("am Other; clock advance 10s", "B", "[Other] [Main] home")]
    [InlineData("home", "B", "home [Main]")]
    [InlineData("home", "A", "home [A Main]")]
    [InlineData("Other; clock advance 1m", "B", "[B] [Other Main] home")]
    public async Task An_app_in_the_background_comes_forward_only_in_its_grace_period(string steps, string target, string stacks)
    {
        await using var scene = await Scene.StartAsync("Main; A; B taskAffinity=:b; Other");
        await scene.DoAsync($"tap; {steps}");

        await StartFromAppAsync(scene, target);

        Assert.Equal(stacks, await scene.StacksAsync());
    }

    [Fact]
    public async Task An_app_in_the_background_cannot_add_to_the_task_of_another()
    {
        await using var scene = await Scene.StartAsync("Main; OtherMain; Other");
        await scene.DoAsync("tap; home; tap c.d");

        await StartFromAppAsync(scene, "Other");

        Assert.Equal("[OtherMain] home [Main]", await scene.StacksAsync());
        Assert.Contains("in the background", await scene.DoAsync("why"));
        Assert.Contains("Background activity start", await scene.DoAsync("logcat -d"));
    }

    private static Task StartFromAppAsync(Scene scene, string target) => scene.Device.InAppAsync("a.b", context =>
        context.StartActivityAsync(Intent.For(ComponentName.Unflatten(Scene.Component(target))!)
            .WithFlags(IntentFlags.ActivityNewTask)));
}
