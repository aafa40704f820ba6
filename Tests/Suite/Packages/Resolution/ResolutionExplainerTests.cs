using AndroidActors.Actors.Packages.Parsing;
using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Tests.Support;
using static AndroidActors.Tests.Packages.Resolution.Declared;

namespace AndroidActors.Tests.Packages.Resolution;

public sealed class ResolutionExplainerTests
{
    private const string Manifest = """
        <manifest xmlns:android="http://schemas.android.com/apk/res/android" package="a.b"><application>
          <activity android:name=".Links" android:exported="false"><intent-filter>
            <action android:name="android.intent.action.VIEW"/>
            <category android:name="android.intent.category.DEFAULT"/><category android:name="android.intent.category.BROWSABLE"/>
            <data android:scheme="https" android:host="links.example"/>
            <data android:scheme="demo" android:host="user"/>
          </intent-filter></activity>
          <activity android:name=".Docs"><intent-filter>
            <action android:name="android.intent.action.VIEW"/>
            <data android:scheme="https" android:host="docs.example" android:pathPattern=".*\\.pdf"/>
            <data android:scheme="https" android:host="help.example"/>
            <data android:scheme="docs"/>
          </intent-filter></activity>
        </application></manifest>
        """;

    [Fact]
    public void A_match_that_comes_from_pooled_data_elements_is_pointed_out() => Assert.Equal(
        """
        Resolves to a.b/.Links: it is the only match.
        Matches:
          a.b/.Links (line 2): matches by host (priority=0 match=0x308000)
            The <data> elements of a filter pool: it matches only as scheme https (line 5) combines with host user (line 6).
            It is not exported: other apps and the shell get a Permission Denial.
        """,
        Explain(View("https://user/x")));

    [Fact]
    public void A_pattern_stopped_by_an_earlier_dot_is_pointed_out() => Assert.Equal(
        """
        No activity matches.
        Near misses:
          a.b/.Docs (line 8): path "/v1.2.pdf" does not match: the filter has pathPattern ".*\.pdf"
            In pathPattern ".*\.pdf", ".*" stops at the first '.' and never backtracks, so an earlier '.' makes it miss.
        """,
        Explain(View("https://docs.example/v1.2.pdf")));

    [Theory]
    [InlineData("https://docs.example/a.pdf", "the filter matches, but it lacks category android.intent.category.DEFAULT")]
    [InlineData("https://docs.example/a.PDF", "Paths are case-sensitive.")]
    [InlineData("https://help.example/faq", "the paths of the others bind help.example (line 11) too")]
    [InlineData("docs://open", "the hosts of other schemes bind docs (line 12) too")]
    [InlineData("HTTPS://links.example", "Schemes are case-sensitive.")]
    [InlineData("https://www.links.example", "host \"www.links.example\" does not match: the filter has links.example, user")]
    public void A_near_miss_names_its_cause(string uri, string cause) => Assert.Contains(cause, Explain(View(uri)));

    [Fact]
    public void A_declared_pair_is_not_called_pooled() => Assert.DoesNotContain("pool", Explain(View("demo://user/x")));

    [Fact]
    public void An_intent_with_nothing_to_search_by_gets_one_line() => Assert.Equal(
        "No activity matches: Android needs an action, a scheme, a specific type or a package to search by.", Explain(new()));

    [Fact]
    public void A_short_action_gets_the_full_one_suggested() =>
        Assert.Contains("did you mean android.intent.action.VIEW?", Explain(View("demo://user") with { Action = "VIEW" }));

    [Fact]
    public void A_wrong_component_gets_the_likely_one_suggested() =>
        Assert.Contains("It has the activity a.b/.Links (line 2).", Explain(Intent.For(new("a.b", "Links"))));

    [Fact]
    public void A_disabled_package_is_named_with_the_remedy()
    {
        var index = Installed(App("a", Filter()) with { EnabledState = EnabledState.Disabled });
        foreach (var intent in new[] { new Intent("go"), Intent.For(MainOf("a")) })
            Assert.Contains(
                "(pm enable a)", string.Concat(ResolutionExplainer.Explain(index, ComponentKind.Activity, intent, [])));
    }

    [SkippableFact]
    public void A_large_app_still_gets_a_short_explanation()
    {
        var index = Installed(new InstalledPackage(PackageParser.ParsePath(Outside.ApiDemos, new()).Info, 10000));
        Intent[] intents = [new(Intent.ActionMain), new(Intent.ActionMain) { Categories = ["none"] }, View("https://a/b"), new()];
        foreach (var intent in intents)
            Assert.InRange(ResolutionExplainer.Explain(index, ComponentKind.Activity, intent, []).Length, 1, 30);
    }

    private static string Explain(Intent intent)
    {
        var index = Installed(new InstalledPackage(PackageParser.ParseText(Manifest, new()).Info, 10000));
        return string.Join('\n', ResolutionExplainer.Explain(index, ComponentKind.Activity, intent, []));
    }
}
