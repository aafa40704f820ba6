using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Actors.App.Providers;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Providers.ProviderApps;

namespace AndroidActors.Tests.Providers;

public sealed class ContentTests
{
    private const string Guarded = $"""{Exported} android:readPermission="a.b.R" android:writePermission="a.b.W" """;
    private const string SecretPath = """<path-permission android:pathPrefix="/secret" android:readPermission="a.b.PATH"/>""";

    [Fact]
    public async Task A_stand_in_keeps_rows_for_as_long_as_its_process_lives()
    {
        await using var device = await TestDevice.StartAsync(Owner());
        await device.ShAsync($"""
            content insert {Notes} --bind title:s:a:b --bind stars:i:3
            content insert {Notes} --bind title:s:c --bind done:b:true --bind weight:d:2
            content insert {Notes} --bind title:s:gone
            content update {Notes}/1 --bind stars:l:4
            content delete {Notes} --where "title='gone'"
            """);

        Assert.Equal(
            ["Row: 0 _id=1, stars=4, title=a:b, done=NULL, weight=NULL", "Row: 1 _id=2, stars=NULL, title=c, done=1, weight=2.0"],
            await device.LinesAsync($"content query {Notes}"));
        Assert.Equal(["Row: 0 title=c", "Row: 1 title=a:b"],
            await device.LinesAsync($"content query {Notes} --projection title --sort '_id DESC'"));
        Assert.Equal("No result found.", await device.ShAsync($"am force-stop a.b; content query {Notes}"));
    }

    [Theory]
    [InlineData("n = 5", true)]
    [InlineData("n>=? and s like 'H_l%'", true)]
    [InlineData("n < 5 AND s = 'hello' OR missing IS NULL", true)]
    [InlineData("n < 5 OR s = 'hello' AND missing IS NOT NULL", false)]
    [InlineData("missing != 1", false)]
    [InlineData("n > 10", false)]
    [InlineData("s <> 'it''s AND more'", true)]
    public void A_selection_follows_SQL(string selection, bool matches)
    {
        var row = ImmutableDictionary<string, object?>.Empty.Add("n", 5L).Add("s", "hello");

        Assert.Equal(matches, RowQuery.Selection(selection, selection.Contains('?') ? ["5"] : null)(row));
    }

    [Theory]
    [InlineData("n IN (1, 2)")]
    [InlineData("n = 1 AND")]
    [InlineData("n = ?")]
    public void A_selection_that_is_not_understood_is_refused(string selection) =>
        Assert.Throws<ArgumentException>(() => RowQuery.Selection(selection, null));

    [Theory]
    [InlineData("query", "[ERROR] Content provider URI not specified")]
    [InlineData($"query {Notes} --bind a:i:1", "[ERROR] Unsupported argument: --bind")]
    [InlineData($"insert {Notes}", "[ERROR] Bindings not specified")]
    [InlineData($"insert {Notes} --bind a:1", "[ERROR] Binding not well formed: a:1")]
    [InlineData($"insert {Notes} --bind a:x:1", "[ERROR] Unsupported type: x")]
    [InlineData($"call {Notes} --method", "[ERROR] No value for argument: --method")]
    [InlineData("query --uri content://none",
        "Error while accessing provider:none\njava.lang.IllegalStateException: Could not find provider: none")]
    public async Task The_command_refuses_in_Androids_words(string arguments, string error)
    {
        await using var device = await TestDevice.StartAsync(Owner());

        Assert.StartsWith(error, await device.ErrorAsync($"content {arguments}"));
    }

    [Fact]
    public async Task Without_a_provider_a_query_gives_null_and_a_write_throws()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());
        await device.ShAsync("pm disable a.b/.Notes; tap c.d");

        Assert.Null(
            await device.InAppAsync("c.d", context => context.ContentResolver.QueryAsync(AndroidUri.Parse("content://notes"))));
        Assert.EndsWith("Unknown URL content://notes/n", await device.ErrorAsync($"app content insert {Notes} --bind a:i:1"));
    }

    [Theory]
    [InlineData("", "", "", "query n", @"opening provider a.b.Notes from ProcessRecord\{\w+ \d+:c.d/\w+\} "
        + @"\(pid=\d+, uid=\d+\) that is not exported from UID \d+$")]
    [InlineData(Guarded, "", "", "query n", "opening provider a.b.Notes .* requires a.b.R or a.b.W$")]
    [InlineData(Guarded, "", "R", "query n", "^$")]
    [InlineData(Guarded, "", "R", "delete n",
        @"writing a.b.Notes uri content://notes/n from pid=\d+, uid=\d+ requires a.b.W, or grantUriPermission\(\)$")]
    [InlineData(Guarded, "", "W", "query n", "reading a.b.Notes .* requires a.b.R, or")]
    [InlineData(Guarded, "", "W", "delete n", "^$")]
    [InlineData(Guarded, SecretPath, "PATH", "query secret/1", "^$")]
    [InlineData(Guarded, SecretPath, "PATH", "query n", "requires a.b.R, or")]
    [InlineData(Guarded, SecretPath, "R", "query secret/1", "^$")]
    [InlineData(Exported, SecretPath, "", "query n", "^$")]
    [InlineData(Exported, SecretPath, "", "query secret", "requires a.b.PATH, or")]
    [InlineData(Exported, SecretPath, "", "query /secret", "uri content://notes/secret .* requires a.b.PATH, or")]
    [InlineData(Exported, SecretPath, "", "delete secret", "^$")]
    public async Task Another_app_needs_the_permission_of_the_provider_or_the_path(
        string attributes, string children, string uses, string operation, string error)
    {
        await using var device = await TestDevice.StartAsync(Owner(attributes, children), Client(uses: uses));
        var command = $"app content {operation.Replace(" ", " --uri content://notes/")}";

        Assert.Matches(error, await device.ErrorAsync($"tap c.d; {command}"));
        Assert.Equal("", await device.ErrorAsync($"tap a.b; {command}"));
    }

    [Fact]
    public async Task The_shell_is_refused_like_an_app_and_starts_nothing()
    {
        await using var device = await TestDevice.StartAsync(Owner(""));

        Assert.Matches(
            @"^Error while accessing provider:notes\njava.lang.SecurityException: Permission Denial: "
                + @"opening provider a.b.Notes from \(null\) \(pid=\d+, uid=2000\)",
            await device.ErrorAsync($"content query {Notes}"));
        Assert.False(await device.RunsAsync("a.b"));
    }

    [Fact]
    public async Task Call_needs_any_access_and_getType_none()
    {
        await using var device =
            await TestDevice.StartAsync(Owner(Guarded).WithCode<Echo>(".Notes"), Client(uses: "W"), Client("e.f"));

        Assert.Equal("Result: Bundle[{m=x, n=1}]",
            await device.ShAsync($"tap c.d; app content call {Notes} --method m --arg x --extra n:i:1"));
        Assert.Contains("opening provider", await device.ErrorAsync($"tap e.f; app content call {Notes} --method m"));
        Assert.Equal("Result: text/n", await device.ShAsync($"app content gettype {Notes}"));
    }

    [Fact]
    public async Task A_client_cannot_pass_a_provider_the_URI_of_another()
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());
        await device.ShAsync("tap c.d");

        await Assert.ThrowsAsync<SecurityException>(() => device.InAppAsync("c.d", async context =>
            await (await context.ContentResolver.AcquireContentProviderClientAsync("notes"))!.QueryAsync(
                AndroidUri.Parse("content://other"))));
    }

    [Theory]
    [InlineData("n/1", true)]
    [InlineData("n/1/below", true)]
    [InlineData("n", false)]
    [InlineData("n --descendants", true)]
    [InlineData("n/10 --descendants", false)]
    public async Task An_observer_hears_changes_at_and_above_its_URI_and_below_it_if_it_asks(string observed, bool hears)
    {
        await using var device = await TestDevice.StartAsync(Owner(), Client());
        await device.ShAsync($"tap c.d; app content observe --uri content://notes/{observed}");
        Assert.False(await device.RunsAsync("a.b"));

        Assert.Equal(hears, (await device.CallbacksAsync($"content insert {Notes} --bind a:i:1")).Contains("Observer.onChange"));
        Assert.Equal("Observer tree:", await device.ShAsync("am force-stop c.d; dumpsys content"));
    }

    [Fact]
    public async Task An_observer_does_not_hear_its_own_change_or_any_after_it_is_unregistered()
    {
        await using var device = await TestDevice.StartAsync(Owner());
        await device.ShAsync("tap a.b");
        var (uri, observer) = (AndroidUri.Parse("content://notes"), new Counter());

        await device.InAppAsync("a.b", async context =>
        {
            var resolver = context.ContentResolver;
            await resolver.RegisterContentObserverAsync(uri, false, observer);
            await resolver.NotifyChangeAsync(uri, observer);
            await resolver.NotifyChangeAsync(uri);
        });
        await device.InAppAsync("a.b", async context =>
        {
            await context.ContentResolver.UnregisterContentObserverAsync(observer);
            await context.ContentResolver.NotifyChangeAsync(uri);
        });

        Assert.Equal(1, observer.Changes);
    }

    [Theory]
    [InlineData(26, "none", "Failed to find provider none for user 0")]
    [InlineData(26, "notes", "that is not exported")]
    [InlineData(25, "none", "^$")]
    [InlineData(25, "notes", "^$")]
    public async Task From_Android_8_observing_needs_a_provider_that_the_app_may_open(
        int targetSdk, string authority, string error)
    {
        await using var device = await TestDevice.StartAsync(Owner(""), Client(targetSdk: targetSdk));

        Assert.Matches(error, await device.ErrorAsync($"tap c.d; app content observe --uri content://{authority}"));
        Assert.DoesNotContain("notes", await device.ShAsync("dumpsys content"));
    }

    [Theory]
    [InlineData("am start")]
    [InlineData("tap c.d; app start")]
    public async Task A_start_resolves_with_the_type_that_the_provider_gives(string start)
    {
        await using var device = await TestDevice.StartAsync(
            Owner("").WithCode<Echo>(".Notes"), Client(others: Handles("Plain") + Handles("Html") + Handles("Web", "html")));

        await device.ShAsync($"{start} -a a.VIEW -d content://notes/plain");
        Assert.StartsWith("[Plain", await device.StacksAsync());
        Assert.DoesNotContain("typ=", await device.ShAsync("app screen"));

        await device.ShAsync($"{start} -a a.VIEW -d content://notes/html; app click 'c.d/.Web always'; input keyevent BACK");
        await device.ShAsync("tap c.d; app start -a a.VIEW -d content://notes/html");
        Assert.StartsWith("[Web", await device.StacksAsync());

        static string Handles(string name, string? type = null) => $"""
            <activity android:name=".{name}"><intent-filter><action android:name="a.VIEW"/>
            <category android:name="android.intent.category.DEFAULT"/>
            <data android:mimeType="text/{type ?? name.ToLowerInvariant()}"/></intent-filter></activity>
            """;
    }

    private sealed class Echo : ContentProvider
    {
        protected internal override Task<Bundle?> OnCallAsync(string method, string? arg, Bundle? extras) =>
            Task.FromResult(extras?.With(method, arg));

        protected internal override Task<string?> OnGetTypeAsync(AndroidUri uri) =>
            Task.FromResult<string?>($"text/{uri.LastPathSegment}");
    }

    private sealed class Counter : ContentObserver
    {
        public int Changes { get; private set; }

        protected internal override Task OnChangeAsync(AndroidUri uri) => Task.FromResult(Changes++);
    }
}
