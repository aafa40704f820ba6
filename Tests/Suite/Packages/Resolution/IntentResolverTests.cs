using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using static AndroidActors.Tests.Packages.Resolution.Declared;

namespace AndroidActors.Tests.Packages.Resolution;

public sealed class IntentResolverTests
{
    private static readonly Intent Go = new("go");
    private static readonly Intent Link = View("https://ex.org/a/1");

    [Fact]
    public void Results_go_by_priority_default_match_system_and_name()
    {
        var index = Installed(
            App("low", Web("ex.org") with { Priority = -1 }), App("hidden", Web("ex.org") with { Categories = [] }),
            App("b", Web()), App("a", Web()), App("system", Web()) with { IsSystem = true }, App("specific", Web("ex.org")));
        Assert.Equal("specific system a b hidden low", Found(index, Link));
        Assert.Equal("specific system a b low", Found(index, Link, defaultOnly: true));
    }

    [Fact]
    public void A_component_is_ranked_by_its_first_matching_filter()
    {
        var index = Installed(App("a", Web(), Web("ex.org")));
        Assert.Equal(0x208000, Assert.Single(IntentResolver.Query(index, ComponentKind.Activity, Link, false)).Match);
    }

    [Fact]
    public void A_filter_with_the_exact_type_is_met_before_a_wildcard_unless_a_package_is_named()
    {
        var index = Installed(App("a", Filter() with { Types = ["*/*"], Priority = -5 }, Filter() with { Types = ["x/y"] }));
        var typed = Go with { Type = "x/y" };
        Assert.Equal(0, IntentResolver.Query(index, ComponentKind.Activity, typed, false)[0].Priority);
        Assert.Equal(-5, IntentResolver.Query(index, ComponentKind.Activity, typed with { Package = "a" }, false)[0].Priority);
    }

    [Theory]
    [InlineData(false, "go", 0)]
    [InlineData(true, "go", 9)]
    [InlineData(true, Intent.ActionView, 0)]
    public void Only_system_activities_and_all_receivers_keep_a_raised_priority(bool system, string action, int priority)
    {
        var index = Installed(App("a", Filter(action) with { Priority = 9 }) with { IsSystem = system });
        Assert.Equal(priority, IntentResolver.Query(index, ComponentKind.Activity, new(action), false)[0].Priority);
        Assert.Equal(9, IntentResolver.Query(index, ComponentKind.Receiver, new(action), false)[0].Priority);
    }

    [Fact]
    public void An_intent_with_no_action_needs_a_type_a_scheme_or_a_package()
    {
        var index = Installed(App("plain", Filter()), App("web", Web()), App("typed", Filter() with { Types = ["x/y"] }));
        Assert.Equal("", Found(index, new()));
        Assert.Equal("", Found(index, new() { Type = "*/*" }));
        Assert.Equal("typed", Found(index, new() { Type = "x/*" }));
        Assert.Equal("web", Found(index, Link with { Action = null }));
        Assert.Equal("plain", Found(index, new() { Package = "plain" }));
    }

    [Fact]
    public void A_component_overrides_a_selector_which_overrides_the_intent()
    {
        var index = Installed(App("plain", Filter()), App("web", Web()), App("none"));
        Assert.Equal("web", Found(index, Go with { Selector = Link }));
        Assert.Equal("none", Found(index, Go with { Selector = Link, Component = MainOf("none") }, defaultOnly: true));
    }

    [Fact]
    public void A_disabled_component_is_found_neither_by_filter_nor_by_name()
    {
        var app = App("a", Filter());
        var off = app with { ComponentStates = app.ComponentStates.Add("a.Main", EnabledState.Disabled) };
        foreach (var index in new[] { Installed(app, off), Installed(app with { EnabledState = EnabledState.DisabledUser }) })
            Assert.Equal("", Found(index, Go) + Found(index, Intent.For(MainOf("a"))));
    }

    [Fact]
    public void Stopped_packages_are_left_out_only_on_request_and_never_system_ones()
    {
        var index = Installed(
            App("a", Filter()) with { Stopped = true }, App("s", Filter()) with { Stopped = true, IsSystem = true });
        var excluding = Go.WithFlags(IntentFlags.ExcludeStoppedPackages);
        Assert.Equal("s a", Found(index, Go));
        Assert.Equal("s", Found(index, excluding));
        Assert.Equal("s a", Found(index, excluding.WithFlags(IntentFlags.IncludeStoppedPackages)));
        Assert.Equal("a", Found(index, excluding with { Component = MainOf("a") }));
    }

    [Fact]
    public void A_higher_priority_avoids_the_chooser_but_a_better_match_does_not()
    {
        var index = Installed(App("app", Web("ex.org")), App("browser", Web()));
        Assert.Null(Choose(index, Link, []));
        Assert.Equal("app", Choose(index.With(App("browser", Web() with { Priority = -1 })), Link, []));
    }

    [Fact]
    public void A_preference_covers_what_the_chosen_filter_tested()
    {
        var paths = new DataPattern[] { new(PatternKind.Prefix, "/a"), new(PatternKind.Prefix, "/b") };
        var index = Installed(App("app", Web("ex.org", paths)), App("browser", Web()));
        var preference = IntentResolver.PreferenceFor(index, Link, MainOf("app"));
        Assert.Equal("app", Choose(index, View("https://ex.org/a/2"), [preference]));
        Assert.Null(Choose(index, View("https://ex.org/b"), [preference]));
    }

    [Fact]
    public void A_preferred_browser_does_not_take_a_link_that_an_app_matches_better()
    {
        var index = Installed(App("app", Web("ex.org")), App("one", Web()), App("two", Web()));
        var preference = IntentResolver.PreferenceFor(index, View("https://other/"), MainOf("two"));
        Assert.Equal("two", Choose(index, View("https://third/"), [preference]));
        Assert.Null(Choose(index, Link, [preference]));
    }

    [Fact]
    public void A_preference_lapses_with_a_new_candidate_and_outlives_a_lost_one()
    {
        var index = Installed(App("a", Filter()), App("b", Filter()), App("c", Filter()));
        ImmutableList<PreferredActivity> preferred = [IntentResolver.PreferenceFor(index, Go, MainOf("b"))];

        var grown = IntentResolver.ChooseActivity(index.With(App("d", Filter())), Go, preferred);
        Assert.Null(grown.Chosen);
        Assert.Empty(grown.Preferred);

        var shrunk = IntentResolver.ChooseActivity(index.Without("c"), Go, preferred);
        Assert.Equal(MainOf("b"), shrunk.Chosen?.Component.Name);
        Assert.Null(Choose(index, Go, shrunk.Preferred));
    }

    [Fact]
    public void Only_a_candidate_can_be_preferred() =>
        Assert.Throws<ArgumentException>(() => IntentResolver.PreferenceFor(Installed(App("a", Filter())), Go, MainOf("b")));

    private static string Found(PackageIndex index, Intent intent, bool defaultOnly = false) => string.Join(
        ' ', IntentResolver.Query(index, ComponentKind.Activity, intent, defaultOnly)
            .Select(info => info.Component.Name.Package));

    private static string? Choose(PackageIndex index, Intent intent, ImmutableList<PreferredActivity> preferred) =>
        IntentResolver.ChooseActivity(index, intent, preferred).Chosen?.Component.Name.Package;
}
