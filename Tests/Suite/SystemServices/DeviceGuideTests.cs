using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class DeviceGuideTests
{
    [Theory]
    [InlineData("docs/users.md")]
    [InlineData("docs/device-services.md")]
    public Task The_manuals_examples_print_what_it_shows(string page) => DocExamples.RunAsync(page);
}
