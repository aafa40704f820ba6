using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Activities;

public sealed class ChooserTests : IAsyncLifetime
{
    private const string Open = $"am start {Links.View}";

    private Scene _scene = null!;

    public async Task InitializeAsync() => _scene = await Scene.StartAsync("", Links.App("a.b"), Links.App("c.d"));

    public async Task DisposeAsync() => await _scene.DisposeAsync();

    [Theory]
    [InlineData("2")]
    [InlineData("c.d")]
    [InlineData("c.d/.Link")]
    public async Task A_pick_starts_the_choice_once_and_leaves_no_chooser(string pick)
    {
        Assert.Matches(@"Open with\n1 .* a.b/.Link\n2 .* c.d/.Link$", await _scene.DoAsync($"{Open}; chooser"));

        await _scene.DoAsync($"chooser pick {pick}; expect top c.d/.Link");

        Assert.Equal("[Link] home", await _scene.StacksAsync());
        Assert.Contains("c.d/.Link (1 activity", await _scene.DoAsync($"expect resolve chooser {Links.View}; recents"));
    }

    [Fact]
    public async Task The_choice_joins_the_task_of_the_caller_and_gives_it_the_result()
    {
        await _scene.DoAsync($"tap; app start --for-result 4 {Links.View}; chooser pick c.d");
        Assert.Equal("[Link Main] home", await _scene.StacksAsync());

        Assert.Contains("Main.onActivityResult requestCode=4 resultCode=-1", await _scene.LogOfAsync("app finish --result -1"));
    }

    [Theory]
    [InlineData("back", "[Main] home")]
    [InlineData("home", "home [Main]")]
    public async Task A_chooser_that_the_user_leaves_is_gone(string step, string stacks)
    {
        await _scene.DoAsync($"tap; app start {Links.View}; {step}");

        Assert.Equal(stacks, await _scene.StacksAsync());
    }

    [Fact]
    public async Task Always_skips_the_chooser_until_it_is_cleared()
    {
        var why = await _scene.DoAsync($"{Open}; chooser pick c.d --always; back; {Open}; expect top c.d/.Link; why");
        Assert.Contains("the user chose it with \"Always\"", why);

        await _scene.DoAsync($"back; chooser clear c.d; {Open}");
        Assert.Equal("[ResolverActivity] home", await _scene.StacksAsync());
    }

    [Fact]
    public async Task A_preference_that_has_lapsed_stays_gone_when_the_newcomer_leaves()
    {
        await _scene.DoAsync($"{Open}; chooser pick c.d --always; back");
        await _scene.Device.Device.InstallAsync(Links.App("e.f"));
        Assert.Contains("lapsed when e.f/.Link appeared", await _scene.DoAsync($"{Open}; why"));

        await _scene.DoAsync($"back; pm uninstall e.f; {Open}");

        Assert.Equal("[ResolverActivity] home", await _scene.StacksAsync());
    }

    [Fact]
    public async Task The_chooser_starts_with_the_rights_of_its_caller()
    {
        await _scene.Device.Device.InstallAsync(Links.App("e.f", """android:exported="false" """));

        Assert.Contains("not exported from uid", await _scene.FailAsync($"tap; app start {Links.View}; chooser pick e.f"));
    }

    [Theory]
    [InlineData("chooser", "no chooser is open")]
    [InlineData("chooser pick 1", "no chooser is open")]
    [InlineData($"{Open}; chooser pick 3", "shows no '3'")]
    [InlineData("chooser clear x.y", "x.y is not installed")]
    [InlineData("cmd package set-home-activity a.b/.Main", "a.b has no enabled activity")]
    public async Task A_choice_that_is_not_on_offer_is_refused(string steps, string complaint) =>
        Assert.Contains(complaint, await _scene.FailAsync(steps));

    [Fact]
    public async Task The_chosen_home_screen_answers_the_Home_key_until_it_is_removed()
    {
        const string Home = """
            <activity android:name=".Desk"><intent-filter><action android:name="android.intent.action.MAIN"/>
              <category android:name="android.intent.category.HOME"/><category android:name="android.intent.category.DEFAULT"/>
            </intent-filter></activity>
            """;
        await _scene.Device.Device.InstallAsync(TestDevice.App(Home, "my.home"));
        Assert.Equal("Success", await _scene.DoAsync("home; expect top Launcher; cmd package set-home-activity my.home/.Desk"));

        await _scene.Device.Device.InstallAsync(TestDevice.App(Home, "new.home"));
        await _scene.DoAsync("tap; home; expect top my.home/.Desk; expect top home");

        await _scene.DoAsync("pm uninstall my.home; home; expect top Launcher");
    }
}
