namespace AndroidActors.Tests.Activities;

public sealed class ResolveVerbTests : IAsyncLifetime
{
    private const string ByHost = "priority=0 preferredOrder=0 match=0x308000 specificIndex=-1 isDefault=true";
    private const string ByAction = "priority=0 preferredOrder=0 match=0x108000 specificIndex=-1 isDefault=false";

    private Scene _scene = null!;

    public async Task InitializeAsync() => _scene = await Scene.StartAsync("", Links.App("a.b"), Links.App("c.d"));

    public async Task DisposeAsync() => await _scene.DisposeAsync();

    [Theory]
    [InlineData("resolve-activity --brief a.b", $"{ByAction}\na.b/.Main")]
    [InlineData("resolve-activity --components a.b", "a.b/.Main")]
    [InlineData($"resolve-activity --components {Links.View}", "android/com.android.internal.app.ResolverActivity")]
    [InlineData("resolve-activity -a x.NONE", "No activity found")]
    [InlineData($"query-activities --components {Links.View}", "a.b/.Link\nc.d/.Link")]
    [InlineData($"query-activities --brief {Links.View} -p c.d",
        $"1 activities found:\n  Activity #0:\n    {ByHost}\n    c.d/.Link")]
    [InlineData("query-services --brief -a x.SYNC -p a.b", $"1 services found:\n  Service #0:\n    {ByAction}\n    a.b/.Sync")]
    [InlineData("query-receivers --brief -a x.PING -p a.b", $"1 receivers found:\n  Receiver #0:\n    {ByAction}\n    a.b/.Ping")]
    [InlineData("query-activities -a x.NONE", "No activities found")]
    [InlineData("query-services --components -a x.NONE", "No services found")]
    public async Task Queries_print_what_Android_prints(string query, string output)
    {
        Assert.Equal(output, await _scene.DoAsync($"cmd package {query}"));
        Assert.Equal(output, await _scene.DoAsync($"pm {query}"));
    }

    [Fact]
    public async Task The_long_form_dumps_the_component() => Assert.StartsWith(
        $"{ByAction}\nActivityInfo:\n  name=a.b.Main\n  packageName=a.b\n  enabled=true exported=true",
        await _scene.DoAsync("pm resolve-activity a.b"));

    [Fact]
    public async Task The_data_elements_of_a_filter_pool()
    {
        const string Crossed = "-a android.intent.action.VIEW -d https://user/x -p a.b";

        await _scene.DoAsync($"am start {Crossed}; expect top a.b/.Link");

        Assert.Contains("pool", await _scene.DoAsync($"why resolve {Crossed}"));
    }

    [Theory]
    [InlineData("-a android.intent.action.MAIN -p a.b", "DEFAULT")]
    [InlineData("--service -a x.SYNC -p a.b", "Resolves to a.b/.Sync")]
    [InlineData("--receiver -a x.PING -p a.b", "stopped")]
    [InlineData("--receiver -a x.PING --include-stopped-packages", "Resolves to 2 receivers")]
    public async Task Why_resolves_as_a_start_or_a_broadcast_would(string intent, string reason) =>
        Assert.Contains(reason, await _scene.DoAsync($"why resolve {intent}"));

    [Theory]
    [InlineData("disable c.d/.Link", "Component {c.d/c.d.Link} new state: disabled")]
    [InlineData("disable c.d", "Package c.d new state: disabled")]
    [InlineData("disable-user --user 0 c.d", "Package c.d new state: disabled-user")]
    public async Task What_is_disabled_leaves_its_task_and_resolves_no_more(string command, string output)
    {
        await _scene.DoAsync("tap; app start -n c.d/.Link");

        Assert.Equal(output, await _scene.DoAsync($"pm {command}"));

        Assert.Equal("[Main] home", await _scene.StacksAsync());
        await _scene.DoAsync($"expect resolve a.b/.Link {Links.View}");
        Assert.EndsWith("new state: default", await _scene.DoAsync($"pm default-state {command.Split(' ')[^1]}"));
        await _scene.DoAsync($"expect resolve chooser {Links.View}");
    }

    [Fact]
    public async Task Changing_the_state_of_a_component_kills_its_app()
    {
        await _scene.DoAsync("tap; home; pm disable a.b/.Link; expect process a.b dead");
        Assert.Equal("home [Main]", await _scene.StacksAsync());

        await _scene.DoAsync("tap; pm disable a.b/.Link; expect process a.b running");
    }

    [Fact]
    public async Task Enabling_overrides_the_manifest()
    {
        await _scene.Device.Device.InstallAsync(Links.App("e.f", """android:enabled="false" """));
        await _scene.DoAsync($"expect resolve none {Links.View} -p e.f");

        Assert.EndsWith("new state: enabled", await _scene.DoAsync("pm enable e.f/.Link"));
        await _scene.DoAsync($"expect resolve e.f/.Link {Links.View} -p e.f");
    }

    [Theory]
    [InlineData("pm disable x.y", "Unknown package: x.y")]
    [InlineData("pm enable a.b/.Missing", "a.b.Missing does not exist in a.b")]
    [InlineData("pm disable-user a.b/.Link", "only a whole package")]
    public async Task A_state_cannot_be_set_on_what_cannot_have_it(string command, string complaint) =>
        Assert.Contains(complaint, await _scene.FailAsync(command));
}
