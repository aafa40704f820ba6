namespace AndroidActors.Tests.Activities;

public sealed class ConfigurationTests
{
    private const string Minor = "postCreate top+ top-";
    private const string Relaunch = "pause stop save destroy create start restore resume";

    public static TheoryData<string, string, string> Changes => new()
    {
        { "config rotate", "orientation|screenSize", "landscape en-US font-scale=1 day" },
        { "config orientation landscape", "orientation|screenSize", "landscape en-US font-scale=1 day" },
        { "wm set-user-rotation lock 3", "orientation|screenSize", "landscape en-US font-scale=1 day" },
        { "config locale zh_hant_tw", "locale|layoutDirection", "portrait zh-Hant-TW font-scale=1 day" },
        { "config font-scale 1.3", "fontScale", "portrait en-US font-scale=1.3 day" },
        { "config night on", "uiMode", "portrait en-US font-scale=1 night" },
        { "cmd uimode night yes", "uiMode", "portrait en-US font-scale=1 night" },
    };

    [Theory]
    [MemberData(nameof(Changes))]
    public async Task A_change_relaunches_an_activity_with_its_state(string change, string names, string shown)
    {
        await using var scene = await Scene.StartAsync("Main");
        await scene.DoAsync("tap; input text draft");

        Assert.Equal(Relaunch, await scene.CallbacksAsync(change, Minor, "Main"));
        Assert.Contains($"its configChanges lacks {names}", await scene.DoAsync("why"));
        Assert.EndsWith($"text: draft\n{shown}", await scene.DoAsync("app screen; config"));
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public async Task An_activity_that_covers_the_change_is_only_told(string change, string names, string shown)
    {
        await using var scene = await Scene.StartAsync($"Main configChanges={names}");
        await scene.DoAsync("tap");

        Assert.Equal([$"Main.onConfigurationChanged {shown}"], await scene.LogOfAsync(change));
    }

    [Theory]
    [InlineData("configChanges=orientation", 13, "config rotate", Relaunch)]
    [InlineData("configChanges=orientation", 12, "config rotate", "configurationChanged")]
    [InlineData("configChanges=locale", 29, "config locale de", Relaunch)]
    public async Task Covering_part_of_a_change_is_not_enough(string attribute, int targetSdk, string change, string order)
    {
        await using var scene = await Scene.StartAsync($"Main {attribute}", targetSdk);
        await scene.DoAsync("tap");

        var calls = await scene.CallbacksAsync(change, Minor, "Main");

        Assert.Equal(order, calls.Replace("save stop", "stop save"));
    }

    [Theory]
    [InlineData("config orientation portrait")]
    [InlineData("config locale EN-us")]
    [InlineData("wm set-user-rotation lock 2")]
    [InlineData("A; config rotate; config rotate; back")]
    public async Task An_activity_that_meets_the_same_configuration_is_left_alone(string steps)
    {
        await using var scene = await Scene.StartAsync("Main; A");
        await scene.DoAsync("tap");

        Assert.DoesNotContain("destroy", await scene.CallbacksAsync(steps, of: "Main"));
    }

    [Fact]
    public async Task A_half_turn_is_explained_as_no_change()
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.StartsWith("The configuration stayed portrait", await scene.DoAsync("tap; wm set-user-rotation lock 2; why"));
    }

    [Theory]
    [InlineData("config locale de-DE; config night on; reboot", "portrait de-DE font-scale=1 night")]
    [InlineData("config night on; config night off; reboot", "portrait en-US font-scale=1 day")]
    [InlineData("setprop persist.sys.locale fr-CA", "portrait en-US font-scale=1 day")]
    [InlineData("setprop persist.sys.locale fr-CA; stop; sleep 5; start", "portrait fr-CA font-scale=1 day")]
    public async Task A_boot_reads_the_locale_and_the_night_mode(string steps, string configuration)
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.Equal(configuration, await scene.DoAsync($"{steps}; config"));
        Assert.DoesNotContain("LOCALE_CHANGED", await scene.DoAsync("dumpsys activity broadcasts"));
    }

    [Fact]
    public async Task A_visible_paused_activity_is_relaunched_at_once_and_paused_again()
    {
        await using var scene = await Scene.StartAsync("Main; T");
        await scene.DoAsync("set T translucent true; tap; T");

        Assert.Equal("stop save destroy create start restore resume pause",
            await scene.CallbacksAsync("config rotate", Minor, "Main"));
        Assert.Equal("[T:RESUMED Main:PAUSED] home", await scene.StacksAsync(withStates: true));
    }

    [Fact]
    public async Task A_fixed_orientation_holds_the_screen_until_its_activity_goes()
    {
        await using var scene = await Scene.StartAsync("Main; A screenOrientation=portrait");
        await scene.DoAsync("tap; A");

        Assert.Empty(await scene.CallbacksAsync("config rotate"));
        Assert.Contains("screenOrientation", await scene.DoAsync("why"));
        Assert.StartsWith("portrait", await scene.DoAsync("config"));
        Assert.Equal("destroy create start restore resume", await scene.CallbacksAsync("back", Minor, "Main"));
        Assert.StartsWith("landscape", await scene.DoAsync("config"));
    }

    [Theory]
    [InlineData("config orientation up", 1, "neither landscape nor portrait")]
    [InlineData("config locale French!", 1, "not a language tag")]
    [InlineData("config font-scale 0", 1, "not a factor above 0")]
    [InlineData("config font-scale NaN", 1, "not a factor above 0")]
    [InlineData("config night on now", 255, "Unexpected argument: now")]
    [InlineData("wm set-user-rotation lock 4", 1, "0, 1, 2 or 3")]
    [InlineData("wm set-user-rotation lock -d 1 1", 1, "only display 0 turns")]
    [InlineData("cmd uimode night auto", 1, "not modelled")]
    public async Task A_bad_value_is_refused_and_changes_nothing(string command, int exitCode, string complaint)
    {
        await using var scene = await Scene.StartAsync("Main");

        Assert.Contains(complaint, await scene.FailAsync(command, exitCode));
        Assert.Equal("portrait en-US font-scale=1 day\nNight mode: no", await scene.DoAsync("config; cmd uimode night"));
    }
}
