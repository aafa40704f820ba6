using System.Text.Json.Nodes;
using AndroidActors.Tests.Activities;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class DisplayTests
{
    private const string Apps = "Main configChanges=orientation|screenSize; Detail; OtherMain";

    [Theory]
    [InlineData("", "display add")]
    [InlineData("", "settings put global overlay_display_devices 1280x720/213")]
    [InlineData("", "settings put global overlay_display_devices 1280x720/213; reboot")]
    [InlineData("""displays.at-boot = ["1280x720/213"]""", "true")]
    public async Task Every_display_has_a_home(string config, string steps)
    {
        await using var scene = await Scene.StartAsync(Apps, config: config);
        await scene.DoAsync(steps);
        Assert.Equal("0:Launcher 1:SecondaryDisplayLauncher", await ResumedAsync(scene));
    }

    [Fact]
    public async Task Each_display_has_a_resumed_activity_and_only_the_focused_one_is_top()
    {
        await using var scene = await Scene.StartAsync(Apps);
        await scene.DoAsync("display add; am Main");
        Assert.Equal("top-", await scene.CallbacksAsync("am OtherMain --display 1", of: "Main"));
        Assert.Equal("1:OtherMain 0:Main", await ResumedAsync(scene));
        Assert.Matches("(?s)mDisplayId=1.*mCurrentFocus=[^\n]*OtherMain.*mDisplayId=0.*mCurrentFocus=null",
            await scene.DoAsync("dumpsys window displays"));
        Assert.Matches("displayId=1, name=.*OtherMain", await scene.DoAsync("dumpsys input"));
        Assert.Matches("(?s)Display #1 .*OtherMain.*Display #0 .*a.b/.Main", await scene.DoAsync("dumpsys activity activities"));
        Assert.Equal("OtherMain.top- Main.top+", await scene.CallbacksAsync("am Main"));
    }

    [Theory]
    [InlineData("am Main --display 1; Detail", "1:Detail 0:Launcher")]
    [InlineData("am Main --display 1; back", "1:SecondaryDisplayLauncher 0:Launcher")]
    [InlineData("am Main --display 1; home; am Main", "1:Main 0:Launcher")]
    [InlineData("am Main; am Main --display 1", "1:Main 0:Launcher")]
    [InlineData("am OtherMain --display 1; am Main; am Detail --display 1", "1:Detail 0:Launcher")]
    [InlineData("am Main --display 1; sleep", "")]
    [InlineData("am Main --display 1; sleep; wakeup", "1:Main 0:Launcher")]
    [InlineData("pm create-user A; am Main --display 1; am switch-user 10", "0:Launcher 1:SecondaryDisplayLauncher")]
    public async Task A_start_goes_to_the_display_that_it_names_or_else_its_tasks(string steps, string resumed)
    {
        await using var scene = await Scene.StartAsync(Apps);
        await scene.DoAsync($"display add; {steps}");
        Assert.Equal(resumed, await ResumedAsync(scene));
        Assert.DoesNotMatch("PAUS|STOPPING", await scene.DoAsync("tasks --user all"));
    }

    [Fact]
    public async Task A_removed_displays_tasks_move_on_top_of_the_default_displays()
    {
        await using var scene = await Scene.StartAsync(Apps);
        await scene.DoAsync("display add; am OtherMain; am Main --display 1; Detail; display remove 1");
        Assert.Equal("[Detail:RESUMED Main:STOPPED] [OtherMain:STOPPED] home", await scene.StacksAsync(withStates: true));
        await scene.DoAsync("back; back; expect top OtherMain");
    }

    [Fact]
    public async Task A_change_of_the_setting_replaces_every_overlay_and_skips_what_is_malformed()
    {
        await using var device = await TestDevice.StartAsync();
        const string Put = "settings put global overlay_display_devices";
        Assert.Equal(
            ["0 1080x1920/420 Built-in Screen", "2 800x600/160 Overlay #1", "3 1280x720/213 Overlay #2"],
            await device.LinesAsync($"{Put} 800x600/160; {Put} '800x600/160;9x9/1;1280x720/213,secure'; display list"));
        Assert.Contains("Malformed overlay", await device.ShAsync("logcat -d"));
        Assert.Single(await device.LinesAsync($"{Put} ''; display list"));
    }

    [Fact]
    public async Task An_app_hears_of_each_display_that_comes_or_goes()
    {
        await using var device = await TestDevice.StartAsync(Gadget.App());
        Assert.Equal("Changed 0,1, Changed 0,1,2, Changed 0,2", await device.HeardAsync(
            "Changed [0-9,]+", "tap a.b; app watch displays; display add; display add 800x600/160; display remove 1"));
        var displays = await device.InAppAsync("a.b", app => app.DisplayManager.GetDisplaysAsync());
        Assert.Equal([1080, 800], displays.Select(display => display.Width));
    }

    [Fact]
    public async Task The_window_manager_knows_all_four_rotations()
    {
        await using var device = await TestDevice.StartAsync(Gadget.App());
        for (var turns = 3; turns >= 0; turns--)
        {
            await device.ShAsync($"tap a.b; wm set-user-rotation lock {turns}");
            Assert.Contains($"mRotation={turns}", await device.ShAsync("dumpsys window"));
            Assert.Equal(turns, await device.InAppAsync("a.b", app => app.WindowManager.GetRotationAsync()));
        }
    }

    [Theory]
    [InlineData("display remove 0", "cannot be removed")]
    [InlineData("display remove 4", "does not exist")]
    [InlineData("display add 99999999999x1/1", "WIDTHxHEIGHT/DPI")]
    public async Task What_cannot_be_done_is_refused_with_its_cause(string step, string cause)
    {
        await using var scene = await Scene.StartAsync(Apps);
        Assert.Contains(cause, await scene.FailAsync(step));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task However_users_and_displays_come_and_go_each_display_ends_with_one_resumed_activity(int seed)
    {
        await using var scene = await Scene.StartAsync(Apps);
        await scene.DoAsync("pm create-user A; pm install-existing --user 10 a.b");
        await scene.DoAsync("pm install-existing --user 10 c.d; display add");
        var (random, display) = (new Random(seed), 1);
        for (var i = 0; i < 80; i++)
        {
            var name = random.GetItems(["Main", "Detail", "OtherMain"], 1)[0];
            var step = random.Next(12) switch
            {
                0 => $"display remove {display++}; display add",
                1 => $"am switch-user {random.Next(2) * 10}",
                2 => "am switch-user 0; am stop-user 10",
                3 => "back",
                4 => "home",
                5 => $"am force-stop {(random.Next(2) == 0 ? "a.b" : "c.d")}",
                6 => "sleep; wakeup",
                7 => name,
                8 => $"app block 1s; am {name} --display {display}; display remove {display++}; display add; clock advance 2s",
                _ => $"am {name} --display {random.Next(2) * display}",
            };
            await scene.DoAsync(step);
            Assert.Equal(["0", $"{display}"], (await ResumedAsync(scene)).Split(' ').Select(each => each.Split(':')[0]).Order());
            Assert.DoesNotMatch("PAUS|STOPPING|STARTED", await scene.DoAsync("tasks --user all"));
        }
    }

    /// <summary>The focused display's first.</summary>
    private static async Task<string> ResumedAsync(Scene scene) => string.Join(' ',
        from task in JsonNode.Parse(await scene.DoAsync("tasks --json"))!.AsArray()
        from activity in task!["activities"]!.AsArray()
        where $"{activity!["state"]}" == "RESUMED"
        select $"{task["display"]}:{$"{activity["component"]}".Split('.')[^1]}");
}
