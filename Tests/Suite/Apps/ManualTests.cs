using System.Text.RegularExpressions;
using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Apps;

public sealed partial class ManualTests
{
    [Theory]
    [InlineData("docs/writing-apps.md", "Tests/Examples")]
    [InlineData("docs/hosting.md", "Tests/Suite/Apps")]
    public void Each_piece_of_code_is_part_of_a_file_that_is_compiled_and_tested(string page, string folder)
    {
        var sources = Directory.GetFiles(Checkout.PathOf(folder), "*.cs", SearchOption.AllDirectories).Select(Unindented)
            .ToList();

        var pieces = Code().Matches(Unindented(Checkout.PathOf(page)));

        Assert.NotEmpty(pieces);
        Assert.All(pieces, piece => Assert.Contains(sources, source => source.Contains(piece.Groups[1].Value)));
    }

    [Fact]
    public Task The_example_app_does_what_the_page_shows() =>
        DocExamples.RunAsync("docs/writing-apps.md", AppPackage.FromAssembly(typeof(Shopping.ListScreen).Assembly));

    private static string Unindented(string path) => string.Concat(File.ReadLines(path).Select(line => line.Trim() + "\n"));

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Code();
}
