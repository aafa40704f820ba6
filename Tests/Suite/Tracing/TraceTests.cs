using System.Text.Json;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.Shell;
using AndroidActors.Messages.Tracing;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Tracing;

public class TraceTests
{
    private static readonly AppPackage App = TestDevice.App($"""
        <activity android:name=".Main" android:exported="true">{TestDevice.Icon}</activity>
        <service android:name=".Sync" android:exported="true"/>
        """);

    [Fact]
    public async Task AColdStartIsOneChainFromItsCommandToTheAppsMainLooper()
    {
        await using var device = await TestDevice.StartAsync(App);
        await device.ShAsync("trace start; am start -n a.b/.Main");
        var trace = await device.Device.Tracing.ReadAsync();

        var action = Assert.Single(trace.Actions);
        Assert.Equal("am start -n a.b/.Main", action.Label);
        Assert.All(trace.Events, handled => Assert.Equal(action.Id, handled.ActionId));
        var bind = trace.Events.Single(handled => handled is { Kind: TraceKind.Post, Name: "BindApplication" });
        var chain = Chain(trace, bind).Select(handled => $"{handled.From}>{handled.To.Name} {handled.Name}").ToArray();
        Assert.StartsWith("shell>", chain[0]);
        Assert.Contains(chain, step => step.EndsWith(">zygote ForkRequest", StringComparison.Ordinal));
        Assert.Matches(@"^a\.b-\d+>a\.b-\d+/main BindApplication$", chain[^1]);
        Assert.Contains(trace.Events.SelectMany(handled => handled.Fields), field => field is { Name: "NiceName", Text: "a.b" });
        Assert.DoesNotContain(trace.Events.SelectMany(handled => handled.Fields), field => field.Text.Contains('`'));
    }

    [Fact]
    public async Task ADeathAndATimeoutBelongToTheActionThatCausedThem()
    {
        await using var device = await TestDevice.StartAsync(App);
        await device.ShAsync("app set a.b/.Sync start-mode sticky; tap a.b; app start-service -n a.b/.Sync; input keyevent HOME");
        await device.ShAsync("trace start; kill $(pidof a.b); getprop ro.hardware; sleep 2");
        var trace = await device.Device.Tracing.ReadAsync();

        var kill = trace.Actions.Single(action => action.Label.StartsWith("kill ", StringComparison.Ordinal));
        var restart = Chain(trace, trace.Events.Single(handled => handled.Name == "CreateService")).ToArray();
        Assert.All(restart, handled => Assert.Equal(kill.Id, handled.ActionId));
        Assert.Contains(restart, handled => handled.Kind == TraceKind.Death);
        Assert.Contains(restart, handled => handled is { Kind: TraceKind.Timer, Name: "after 1 s" });
    }

    [Fact]
    public async Task TheBufferKeepsTheLatestAndSaysWhatItDropped()
    {
        await using var device = await TestDevice.StartAsync(
            builder => builder.Configure("android.trace.max-messages = 20"), App);
        await device.ShAsync("trace start; tap a.b; getprop ro.hardware");
        var trace = await device.Device.Tracing.ReadAsync();

        Assert.Equal(20, trace.Events.Length);
        Assert.Equal(trace.Actions[^1].Id, trace.Events[^1].ActionId);
        Assert.Contains($"{trace.Dropped} earlier messages did not fit", await device.ShAsync("trace print"));
    }

    [Fact]
    public async Task NothingIsRecordedWhileOffOrByLooking()
    {
        await using var device = await TestDevice.StartAsync(App);
        Assert.Contains("nothing has been recorded", (await device.TryAsync("tap a.b; trace print")).Error);
        await device.ShAsync("trace start; getprop ro.hardware");
        var recorded = (await device.Device.Tracing.ReadAsync()).Events.Length;

        await device.Device.GetBootReportAsync();
        await device.ShAsync("trace stop; input keyevent HOME");

        Assert.Equal(recorded, (await device.Device.Tracing.ReadAsync()).Events.Length);
        Assert.Equal("   N MESSAGES  ACTION", await device.ShAsync("trace start; trace actions"));
    }

    [Fact]
    public async Task EveryArrowOfTheJsonJoinsTwoSlicesThatDoNotOverlapOnTheirThreads()
    {
        using var scratch = new Scratch();
        var file = Path.Combine(scratch.Folder, "with space.json");
        await (await TestDevice.StartAsync(builder => builder.TraceTo(file), App)).DisposeAsync();

        using var json = JsonDocument.Parse(await File.ReadAllTextAsync(file));
        var events = json.RootElement.GetProperty("traceEvents").EnumerateArray()
            .ToLookup(item => item.GetProperty("ph").GetString());
        var slices = events["X"].ToDictionary(Place, slice => slice.GetProperty("dur").GetDecimal());
        Assert.Equal(
            ["boot", "install a.b"],
            events["X"].Select(slice => $"{slice.GetProperty("args").GetProperty("action")}").Distinct());
        Assert.Equal(events["s"].Select(Id), events["f"].Select(Id));
        Assert.InRange(events["s"].Count(), slices.Count - 5, slices.Count);
        Assert.All(events["s"].Concat(events["f"]), end => Assert.Contains(Place(end), slices));
        Assert.All(slices.GroupBy(slice => slice.Key.Thread).SelectMany(thread => thread.Zip(thread.Skip(1))),
            pair => Assert.True(pair.First.Key.Begin + pair.First.Value < pair.Second.Key.Begin));

        static (int Thread, decimal Begin) Place(JsonElement item) =>
            (item.GetProperty("tid").GetInt32(), item.GetProperty("ts").GetDecimal());
        static int Id(JsonElement item) => item.GetProperty("id").GetInt32();
    }

    [Fact]
    public async Task AShellWithoutHostFilesWritesToTheDevice()
    {
        using var scratch = new Scratch();
        await using var device = await TestDevice.StartAsync(App);
        var shell = new DeviceShell(device.Device);

        var written = await shell.RunAsync("trace start; tap a.b; trace write /sdcard/t.mmd; head -n 1 /sdcard/t.mmd");
        var refused = await shell.RunAsync($"trace write '{scratch.Folder}/t.mmd'");

        Assert.Equal("sequenceDiagram\n", written.Output);
        Assert.Contains("No such file or directory", refused.Error);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Theory]
    [InlineData("trace write t.png", "ends in .mmd")]
    [InlineData("trace write /no/such/folder/t.mmd", "Cannot write the trace")]
    [InlineData("trace print --action 9", "no such action")]
    [InlineData("trace write /sdcard/t.mmd --action 9", "no such action")]
    [InlineData("trace write --action 9 /sdcard/t.mmd", "no such action")]
    [InlineData("trace print --action 0", "no such action")]
    [InlineData("trace print --lanes nobody", "leave no message")]
    [InlineData("trace print --colour", "Unknown option")]
    public async Task BadInputNamesItsCause(string command, string cause)
    {
        await using var device = await TestDevice.StartAsync();
        Assert.Contains(cause, (await device.TryAsync($"trace start; getprop ro.hardware; {command}")).Error);
    }

    [Fact]
    public Task ThePagesExamplesHold() => DocExamples.RunAsync("docs/traces.md");

    /// <summary>From the action's first message to this one.</summary>
    internal static IEnumerable<TraceEvent> Chain(Trace trace, TraceEvent last) =>
        trace.Events.FirstOrDefault(handled => handled.Id == last.ParentId) is { } parent
            ? Chain(trace, parent).Append(last)
            : [last];
}
