using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using static AndroidActors.Tests.Packages.Resolution.Declared;

namespace AndroidActors.Tests.Packages.Resolution;

public sealed class PackageIndexTests
{
    [Fact]
    public void An_update_keeps_its_place_and_replaces_its_filters()
    {
        var before = Installed(App("b", Filter("old")), App("a"));
        var after = before.With(App("b", Filter("new")));
        Assert.Equal(["b", "a"], after.Packages.Select(package => package.Name));
        Assert.Empty(IntentResolver.Query(after, ComponentKind.Activity, new("old"), false));
        Assert.Single(IntentResolver.Query(after, ComponentKind.Activity, new("new"), false));
        Assert.Single(IntentResolver.Query(before, ComponentKind.Activity, new("old"), false));
    }

    [Fact]
    public void A_change_of_state_shows_in_every_look_up()
    {
        var app = App("a");
        var index = Installed(app, App("shares"), app with { Stopped = true });
        Assert.Equal([true, false], index.ForUid(10000).Select(package => package.Stopped));
        Assert.True(index.Find("a")?.Stopped);
        Assert.NotNull(index.FindComponent(ComponentKind.Activity, MainOf("a")));
        Assert.Null(index.FindComponent(ComponentKind.Service, MainOf("a")));
    }

    [Fact]
    public void A_name_belongs_to_the_first_package_that_claims_it_and_then_to_the_next()
    {
        var index = Installed(Claiming("first"), Claiming("second"));
        Assert.Equal(("first", "first"), (index.FindPermission("p")?.Owner.Name, index.FindProvider("notes")?.Name.Package));
        index = index.Without("first");
        Assert.Equal(("second", "second"), (index.FindPermission("p")?.Owner.Name, index.FindProvider("notes")?.Name.Package));
        Assert.Null(index.Without("second").FindPermission("p"));
    }

    [Fact]
    public void Only_a_system_package_protects_a_broadcast()
    {
        var app = Claiming("a");
        Assert.False(Installed(app).IsProtectedBroadcast("boot"));
        Assert.True(Installed(app, app with { IsSystem = true }).IsProtectedBroadcast("boot"));
    }

    [Fact]
    public void A_look_up_visits_only_the_filters_that_could_match()
    {
        var launcher = Filter(Intent.ActionMain) with { Categories = [Intent.CategoryLauncher] };
        var index = Installed([.. Enumerable.Range(0, 500).Select(i => App($"p{i}", launcher, Web($"h{i}.org")))])
            .With(App("home", launcher with { Categories = [Intent.CategoryHome] }));
        Assert.Single(index.CandidateFilters(ComponentKind.Activity, View("https://H7.org/")));
        Assert.Single(
            index.CandidateFilters(ComponentKind.Activity, new(Intent.ActionMain) { Categories = [Intent.CategoryHome] }));
    }

    [Fact]
    public void The_index_finds_exactly_what_a_full_scan_finds()
    {
        var random = new Random(4);
        var index = PackageIndex.Empty;
        var hits = 0;
        for (var round = 0; round < 4000; round++)
        {
            var name = $"p{random.Next(60)}";
            index = random.Next(8) == 0 ? index.Without(name) : index.With(App(name, RandomFilter(), RandomFilter()));
            var uri = One(null, null, "s://a.h/x", "s://H/y", "t:part", "content://h/x", "/x", ":x", "s://other");
            var intent = new Intent(One(null, "a", "b"), uri is null ? null : AndroidUri.Parse(uri))
            {
                Type = One(null, null, null, "x/y", "x/*", "*/*", "z/y", "x", "*/y"),
                Categories = Some("c"),
            };
            var scanned = index.Packages
                .Where(package => package.Info.Activities[0].Filters.Any(filter => FilterMatcher.Accepts(filter, intent)));
            var found = IntentResolver.Query(index, ComponentKind.Activity, intent, defaultOnly: false);
            Assert.Equal(
                scanned.Select(package => package.Name).Order(), found.Select(info => info.Component.Name.Package).Order());
            var explained = ResolutionExplainer.Explain(index, ComponentKind.Receiver, intent, []);
            Assert.Equal(found.IsEmpty, explained[0].StartsWith("No receiver matches", StringComparison.Ordinal));
            hits += found.Length;
        }
        Assert.True(hits > 1000, $"only {hits} matches were exercised");

        string? One(params string?[] values) => values[random.Next(values.Length)];
        ImmutableArray<T> Some<T>(params T[] values) => [.. values.Where(_ => random.Next(4) == 0)];
        IntentFilter RandomFilter() => new()
        {
            Actions = ["a", .. Some("b")],
            Categories = Some("c"),
            Types = Some("x/y", "x/*", "*/*"),
            Schemes = Some("s", "t", "content", ""),
            Authorities = Some<FilterAuthority>(new("h"), new("*.h"), new("a.h", 1)),
            Paths = Some(new DataPattern(PatternKind.Literal, "/x")),
            SchemeSpecificParts = Some(new DataPattern(PatternKind.SimpleGlob, ".*r.*")),
        };
    }

    private static InstalledPackage Claiming(string name) => new(
        new(name)
        {
            Permissions = [new("p", ProtectionLevel.Normal)],
            Providers = [new(ComponentName.Relative(name, ".Notes")) { Authorities = ["notes"] }],
            ProtectedBroadcasts = ["boot"],
        },
        Uid: 10000);
}
