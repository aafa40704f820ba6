using AndroidActors.Actors.Packages.Resolution;
using AndroidActors.Messages.Content;
using static AndroidActors.Tests.Packages.Resolution.Declared;

namespace AndroidActors.Tests.Packages.Resolution;

public sealed class FilterMatcherTests
{
    [Theory]
    [InlineData("/.*/end", "/x/end", true)]
    [InlineData("/.*/end", "/x/y/end", false)]
    [InlineData(@".*\.zip", "/v1.zip", true)]
    [InlineData(@".*\.zip", "/v1.2.zip", false)]
    [InlineData(@".*\..*\.zip", "/v1.2.zip", true)]
    [InlineData("/xo*o", "/xoo", false)]
    [InlineData("/xo*", "/x", false)]
    [InlineData("/x.*", "/x", true)]
    [InlineData("/..*", "/", false)]
    [InlineData(@"/x\.y", "/x-y", true)]
    [InlineData("/.*.y", "/x-y", false)]
    [InlineData("/*", "/x", false)]
    [InlineData("", "", true)]
    public void A_simple_glob_never_backtracks(string pattern, string path, bool matches) =>
        Assert.Equal(matches, new DataPattern(PatternKind.SimpleGlob, pattern).Matches(path));

    [Theory]
    [InlineData("/[0-9]+", "/2024", true)]
    [InlineData("/[0-9]+", "/", false)]
    [InlineData("/[^/]*/x", "/ab/x", true)]
    [InlineData("/[a-cx]{2,3}", "/axcb", false)]
    [InlineData("/[a-cx]{2,3}", "/axc", true)]
    [InlineData("/a{2}b{1,}", "/aabbb", true)]
    [InlineData("/[a-]*", "/-a", true)]
    [InlineData(@"/[\]\\]+", @"/]\", true)]
    [InlineData(@"/x\.y", "/x-y", false)]
    [InlineData("/xo*", "/x", true)]
    [InlineData("/.*x", "/ax", false)]
    public void An_advanced_glob_is_greedy(string pattern, string path, bool matches) =>
        Assert.Equal(matches, new DataPattern(PatternKind.AdvancedGlob, pattern).Matches(path));

    [Theory]
    [InlineData("*a")]
    [InlineData("a**")]
    [InlineData("[a")]
    [InlineData("[]")]
    [InlineData("a{3,1}")]
    [InlineData("a{x}")]
    [InlineData(@"a\")]
    public void A_malformed_advanced_glob_matches_nothing(string pattern)
    {
        Assert.NotNull(AdvancedGlob.Parse(pattern).Problem);
        Assert.False(AdvancedGlob.Parse(pattern).Matches(""));
    }

    [Fact]
    public void A_more_specific_filter_has_a_higher_value()
    {
        var link = View("https://ex.org:8/a.pdf");
        Assert.Equal(0x108000, FilterMatcher.Match(Filter(), new("go")).Value);
        Assert.Equal(0x208000, FilterMatcher.Match(Web(), link).Value);
        Assert.Equal(0x308000, FilterMatcher.Match(Web("EX.org"), link).Value);
        Assert.Equal(0x408000, FilterMatcher.Match(Web() with { Authorities = [new("ex.org", 8)] }, link).Value);
        Assert.Equal(0x508000, FilterMatcher.Match(Web("*", new DataPattern(PatternKind.Suffix, ".pdf")), link).Value);
        var parts = Web("other") with { SchemeSpecificParts = [new(PatternKind.Prefix, "//ex")] };
        Assert.Equal(0x588000, FilterMatcher.Match(parts, link).Value);
        Assert.Equal(0x608000, FilterMatcher.Match(Web() with { Types = ["a/*"] }, link with { Type = "a/b" }).Value);
    }

    [Theory]
    [InlineData("HTTPS://no/no", null, nameof(FilterTest.Scheme))]
    [InlineData("https://ex.org:8/a", null, nameof(FilterTest.Host))]
    [InlineData("https://w.ex.org/no", null, nameof(FilterTest.Port))]
    [InlineData("https://w.ex.org:8/no", "a/b", nameof(FilterTest.Path))]
    [InlineData("https://w.ex.org:8/a", "a/b", nameof(FilterTest.Type))]
    [InlineData("https://w.ex.org:8/a", null, nameof(FilterTest.Category))]
    public void A_miss_names_the_first_test_that_failed(string uri, string? type, string test)
    {
        var filter = Web(null, new DataPattern(PatternKind.Literal, "/a")) with { Authorities = [new("*.ex.org", 8)] };
        Assert.Equal(test, FilterMatcher.Match(filter, View(uri).WithCategory("other") with { Type = type }).Failed.ToString());
    }

    [Fact]
    public void A_path_counts_only_with_a_host() =>
        Assert.True(FilterMatcher.Match(Web(null, new DataPattern(PatternKind.Literal, "/a")), View("https://h/b")).IsMatch);

    [Theory]
    [InlineData("content://a/b", true)]
    [InlineData("/no/scheme", true)]
    [InlineData("https://a/b", false)]
    public void A_filter_with_only_types_takes_local_data(string uri, bool matches) => Assert.Equal(
        matches, FilterMatcher.Accepts(Filter(Intent.ActionView) with { Types = ["a/b"] }, View(uri) with { Type = "a/*" }));
}
