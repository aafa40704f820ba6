using AndroidActors.Actors.App;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Providers.ProviderApps;

namespace AndroidActors.Tests.Providers;

public sealed class ProviderLifeTests : FlowTest
{
    private static readonly AndroidUri Uri = AndroidUri.Parse("content://notes/n");

    [Fact]
    public async Task A_query_starts_the_process_which_publishes_before_the_client_calls_it()
    {
        var probe = CreateTestProbe();
        await using var device = await TestDevice.StartAsync(builder => builder.Tap = TapInto(probe), Owner(), Client());
        await device.ShAsync("tap c.d");
        await DrainAsync(probe);

        Assert.Equal("No result found.", await device.ShAsync($"app content query {Notes}"));

        await ExpectFlowAsync(probe,
            "c.d > providers: GetContentProvider(notes", "providers > activity: StartProcess",
            "a.b > activity: AttachApplication(",
            "activity > a.b: BindApplication(", "a.b > providers: PublishContentProviders(", "c.d > a.b: Query(content://notes/n",
            "c.d > providers: Release(");
        Assert.Contains("for content provider {a.b/a.b.Notes}", await device.ShAsync("logcat -d"));
        Assert.Contains("stopped=false", await device.ShAsync("dumpsys package a.b"));
    }

    [Fact]
    public async Task A_process_creates_its_enabled_providers_by_initOrder_before_its_Application()
    {
        var app = TestDevice.App(Main + """
            <provider android:name=".Low" android:authorities="low" android:initOrder="-1"/>
            <provider android:name=".Plain" android:authorities="plain"/>
            <provider android:name=".High" android:authorities="high" android:initOrder="5"/>
            <provider android:name=".Off" android:authorities="off" android:enabled="false"/>
            <provider android:name=".Remote" android:authorities="remote" android:process=":remote"/>
            """, application: """android:name=".App" """).WithCode<LoggingApplication>(".App");
        await using var device = await TestDevice.StartAsync(app);

        Assert.Equal(["High.onCreate", "Plain.onCreate", "Low.onCreate", "App.onCreate", "Main.onCreate"],
            (await device.CallbacksAsync("tap a.b"))[..5]);
        Assert.Equal(["Remote.onCreate", "App.onCreate", "Remote.query"],
            await device.CallbacksAsync("app content query --uri content://remote"));
        Assert.Equal("No result found.",
            await device.ShAsync("pm enable a.b/.Off >/dev/null; tap a.b; app content query --uri content://off"));
        Assert.Contains("a.b/.Off query", await device.ShAsync("logcat -d -s StandIn"));
    }

    [Fact]
    public async Task A_providers_onCreate_can_use_a_later_provider_of_its_process()
    {
        var app = Owner(others: """<provider android:name=".Eager" android:authorities="eager" android:initOrder="1"/>""")
            .WithCode<EagerProvider>(".Eager");
        await using var device = await TestDevice.StartAsync(app);

        Assert.Equal("Row: 0 _id=1, by=eager", await device.ShAsync($"content query {Notes}"));
    }

    [Fact]
    public async Task A_process_that_does_not_publish_in_10_s_is_killed_with_its_stable_clients()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());
        await device.ShAsync(
            $"app set a.b/.Notes delay 1m; tap c.d; app content insert {Notes} --bind a:i:1; clock advance 9999ms");
        Assert.True(await device.RunsAsync("a.b"));
        Assert.Contains("s1 u0 WAITING", await device.ShAsync("dumpsys activity providers"));

        var log = await device.ShAsync("clock advance 1ms; logcat -d");

        Assert.Matches(@"Killing \d+:a.b/.*: timeout publishing content providers", log);
        Assert.Matches(@"Killing \d+:c.d/.*: depends on provider a.b/.Notes in dying proc a.b", log);
        Assert.False(await device.RunsAsync("a.b"));
    }

    [Fact]
    public async Task A_client_waits_20_s_for_a_process_that_was_started_for_something_else()
    {
        await using var device = await TestDevice.StartAsync(Owner());
        await device.ShAsync($"app set a.b/.Notes delay 1m; am start a.b/.Main; content query {Notes}");

        Assert.Equal("", await device.ErrorAsync("clock advance 19999ms"));
        Assert.Contains("Could not find provider: notes", await device.ErrorAsync("clock advance 1ms"));
        Assert.True(await device.RunsAsync("a.b"));
    }

    [Fact]
    public async Task A_provider_that_crashes_as_it_starts_is_given_up_with_its_crash_loop()
    {
        await using var device = await TestDevice.StartAsync(Owner());

        Assert.Contains("Could not find provider: notes",
            await device.ErrorAsync($"app set a.b/.Notes throw-in create; content query {Notes}"));
        Assert.Equal("2", await device.ShAsync("logcat -d | grep -c 'for content provider'"));
    }

    [Fact]
    public async Task An_awaited_provider_whose_process_is_killed_gets_another()
    {
        await using var device = await TestDevice.StartAsync(Owner());

        Assert.Equal("No result found.",
            await device.ShAsync($"app set a.b/.Notes delay 2s; content query {Notes}; kill $(pidof a.b); sleep 2"));
    }

    [Fact]
    public async Task A_force_stop_ends_a_launch_for_good()
    {
        await using var device = await TestDevice.StartAsync(Owner());
        await device.ShAsync($"app set a.b/.Notes delay 2s; content query {Notes}");

        Assert.Contains("Could not find provider", await device.ErrorAsync("am force-stop a.b"));
        Assert.False(await device.RunsAsync("a.b"));
    }

    [Theory]
    [InlineData($"app content hold {Notes}", true)]
    [InlineData($"app content hold --unstable {Notes}", false)]
    [InlineData($"app content hold {Notes}; app content release {Notes}", false)]
    [InlineData($"app content insert {Notes} --bind a:i:1", false)]
    [InlineData($"app set a.b/.Notes delay-call 1s; app content insert {Notes} --bind a:i:1", true)]
    [InlineData($"app set a.b/.Notes delay-call 1s; app content query {Notes}", false)]
    public async Task A_client_dies_with_a_provider_only_while_it_has_a_stable_reference(string use, bool dies)
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());

        var log = await device.ShAsync($"tap c.d; {use}; kill $(pidof a.b); logcat -d");

        Assert.Equal(dies, log.Contains("depends on provider a.b/.Notes in dying proc a.b (adj ", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_query_whose_provider_dies_is_tried_once_more_with_a_stable_reference()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());
        await device.ShAsync($"tap c.d; app set a.b/.Notes delay-call 1s; app content query {Notes}; kill $(pidof a.b)");

        Assert.Contains("s1 u0", await device.ShAsync("dumpsys activity providers"));
        Assert.Equal("No result found.", await device.ShAsync("sleep 1"));
    }

    [Fact]
    public async Task An_unstable_client_of_a_dead_provider_throws()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());
        await device.ShAsync("tap c.d");
        var client =
            await device.InAppAsync("c.d", context => context.ContentResolver.AcquireUnstableContentProviderClientAsync("memos"));

        await device.ShAsync("kill $(pidof a.b)");

        await Assert.ThrowsAsync<DeadObjectException>(() => device.InAppAsync("c.d", _ => client!.QueryAsync(Uri)));
        await device.InAppAsync("c.d", _ => client!.DisposeAsync().AsTask());
    }

    [Fact]
    public async Task A_connection_lasts_1_s_longer_than_its_last_reference_and_the_use_counts_for_20_s_more()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());

        Assert.Contains("s0 u0",
            await device.ShAsync($"tap c.d; app content query {Notes}; clock advance 999ms; dumpsys activity providers"));
        Assert.DoesNotContain("Connections:", await device.ShAsync("clock advance 1ms; dumpsys activity providers"));
        Assert.Contains("(recent-provider)", await device.ShAsync("clock advance 19999ms; dumpsys activity processes"));
        Assert.DoesNotContain("(recent-provider)", await device.ShAsync("clock advance 1ms; dumpsys activity processes"));
    }

    [Fact]
    public async Task A_provider_has_the_priority_of_its_client_while_it_is_used()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());

        Assert.Contains(
            "its provider Notes is used by", await device.ShAsync($"tap c.d; app content hold {Notes}; why process a.b"));
        Assert.DoesNotContain("is used by", await device.ShAsync($"app content release {Notes}; sleep 1; why process a.b"));
    }

    [Fact]
    public async Task A_dead_clients_references_end_with_it()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());

        Assert.DoesNotContain("Connections:",
            await device.ShAsync($"tap c.d; app content hold {Notes}; am force-stop c.d; dumpsys activity providers"));
    }

    [Fact]
    public async Task A_provider_answers_while_its_main_looper_is_busy()
    {
        await using var device = await TestDevice.StartAsync(Owner());

        Assert.Equal("No result found.", await device.ShAsync($"tap a.b; app block 1m; content query {Notes}"));
    }

    private sealed class LoggingApplication : Application
    {
        protected internal override Task OnCreateAsync()
        {
            Actors.Os.Logging.Log.Debug("StandIn", "a.b/.App onCreate");
            return Task.CompletedTask;
        }
    }

    private sealed class EagerProvider : ContentProvider
    {
        protected internal override Task OnCreateAsync() =>
            Context.ContentResolver.InsertAsync(Uri, Bundle.Empty.With("by", "eager"));
    }
}
