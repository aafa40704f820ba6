using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class FirewallTests
{
    private const string Detail = """<component-filter name="a.b/.Detail"/>""";
    private const string Ping = """<intent-filter><action name="a.b.PING"/></intent-filter>""";
    private const string Reason = "the intent firewall blocks it, by the rule at test:1";
    private const string Link = "-a a.b.SEE -c a.b.KIND -d https://a.example:8080/x/y -n a.b/.Detail";

    private static string Put(string kind, string body, string attributes = """block="true" """) =>
        $"echo '<rules><{kind} {attributes}>{body}</{kind}></rules>' | ifw put test";

    private static Task<TestDevice> StartAsync() => TestDevice.StartAsync(Gadget.App("INTERNET"), Gadget.App(package: "c.d"));

    [Theory]
    [InlineData("a.b", Detail, true)]
    [InlineData("a.b", """<component-filter name="a.b/.Other"/>""", false)]
    [InlineData("a.b", """<intent-filter><action name="a.b.SEE"/><scheme name="https"/></intent-filter>""", false)]
    [InlineData("a.b", """
        <intent-filter><action name="a.b.SEE"/><cat name="a.b.KIND"/><scheme name="https"/><auth host="*.example"/>
        <path prefix="/x"/></intent-filter>
        """, true)]
    [InlineData("a.b", $"""{Detail}<not><sender type="userId"/></not>""", false)]
    [InlineData("c.d", $"""{Detail}<not><sender type="userId"/></not>""", true)]
    [InlineData("c.d", $"""{Detail}<sender type="system"/>""", false)]
    [InlineData("c.d", $"""{Detail}<sender-package name="c.d"/><category name="a.b.KIND"/>""", true)]
    [InlineData("c.d", $"""{Detail}<sender-permission name="android.permission.INTERNET"/>""", false)]
    [InlineData("a.b", $"""{Detail}<or><host equals="b"/><path regex="/./y"/></or><port min="8000"/>""", true)]
    [InlineData("a.b", $"""{Detail}<and><mime-type isNull="true"/><path regex="/x"/></and>""", false)]
    public async Task A_rule_blocks_a_start_if_one_filter_and_all_conditions_match(string sender, string rule, bool blocked)
    {
        await using var device = await StartAsync();
        var why = await device.ShAsync($"tap {sender}; {Put("activity", rule)}; app start {Link}; why");
        Assert.Equal((blocked, !blocked), (why.Contains(Reason), (await device.StacksAsync()).Contains("Detail")));
    }

    [Fact]
    public async Task A_blocked_service_is_a_security_exception_across_reboots_until_the_rule_is_removed()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"""{Put("service", """<component-filter name="a.b/.Work"/>""")}; reboot; tap a.b""");
        Assert.Contains("permission blocked by firewall", (await device.TryAsync("app start-service -n a.b/.Work")).Error);
        Assert.Contains("SecurityException", (await device.TryAsync("app bind -n a.b/.Work")).Error);
        Assert.Contains(Reason, await device.ShAsync("why"));
        Assert.Contains("Work.onCreate", await device.CallbacksAsync("ifw remove test; app start-service -n a.b/.Work"));
    }

    [Theory]
    [InlineData(Ping, 0)]
    [InlineData("""<component-filter name="a.b/.Hook"/>""", 2)]
    public async Task An_implicit_broadcast_is_blocked_only_by_an_intent_filter(string rule, int receivers)
    {
        await using var device = await StartAsync();
        await device.ShAsync($"tap a.b; app register-receiver -a a.b.PING; {Put("broadcast", rule)}");
        var callbacks = await device.CallbacksAsync("am broadcast -a a.b.PING -p a.b");
        Assert.Equal(receivers, callbacks.Count(callback => callback.EndsWith("onReceive", StringComparison.Ordinal)));
        Assert.Contains($"a.b/.Hook was skipped: {Reason}", await device.ShAsync("am broadcast -a a.b.PING -n a.b/.Hook; why"));
    }

    [Fact]
    public async Task A_rule_may_only_log()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"""tap c.d; {Put("activity", Detail, """log="true" """)}""");
        await device.ShAsync("app start -n a.b/.Detail; expect top Detail");
        Assert.Equal(
            "[0,a.b/.Detail,10002,1,c.d,NULL,NULL,NULL,0]",
            await device.ShAsync("logcat -d -b events -v raw -s ifw_intent_matched"));
    }

    [Fact]
    public async Task A_device_whose_Home_is_blocked_still_boots_and_can_be_repaired()
    {
        await using var device = await StartAsync();
        await device.ShAsync($"""{Put("activity", """<component-filter name="com.android.launcher/.Launcher"/>""")}; reboot""");
        Assert.Equal("", await device.ShAsync("tasks; ifw remove test; input keyevent HOME; expect top home"));
    }

    [Theory]
    [InlineData("<component-filter/>", "test:1: <component-filter> needs the attribute name")]
    [InlineData("""<action equals="x"/>""", "would never match")]
    [InlineData($"""{Detail}<actoin equals="x"/>""", "<actoin> is no condition")]
    [InlineData($"""{Detail}<action regex="("/>""", "regex that cannot be used")]
    [InlineData("<open>", "test: The 'open' start tag")]
    public async Task Malformed_rules_are_refused_and_the_old_ones_stay(string rule, string cause)
    {
        await using var device = await StartAsync();
        var before = await device.ShAsync($"{Put("broadcast", Ping)}; dumpsys ifw");
        Assert.Contains(cause, (await device.TryAsync(Put("activity", rule))).Error);
        Assert.Equal(before, await device.ShAsync("dumpsys ifw"));
    }
}
