using AndroidActors.Tests.Support;
using Xunit.Sdk;

namespace AndroidActors.Tests.Activities;

public sealed class GuideTests
{
    [Fact]
    public Task The_guide_to_back_stacks_shows_what_its_examples_print() => DocExamples.RunAsync("docs/back-stacks.md");

    [Theory]
    [InlineData("$ echo one\ntwo")]
    [InlineData("$ echo one")]
    [InlineData("$ false")]
    [InlineData("$ echo one; echo two\no...")]
    public async Task An_example_that_shows_something_else_is_reported_with_its_line(string example)
    {
        var page = $"Text\n```console device\n{example}\n```\n";

        var failure = await Assert.ThrowsAnyAsync<XunitException>(() => DocExamples.RunTextAsync("page.md", page));

        Assert.Contains("page.md:3: $ ", failure.Message);
    }
}
