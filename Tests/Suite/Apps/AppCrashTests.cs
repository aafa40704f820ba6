using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.Apps;

public sealed class AppCrashTests
{
    [Fact]
    public async Task A_click_that_crashes_the_app_names_the_exception()
    {
        await using var device = await TestDevice.StartAsync(AppPackage.FromTypes("a.b", typeof(Brittle)));

        var result = await device.TryAsync("tap a.b; app click pay");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("a.b/.Brittle crashed: System.FormatException: cannot pay", result.Error);
    }

    [Activity(MainLauncher = true)]
    private sealed class Brittle : Activity
    {
        protected internal override Task<bool> OnClickAsync(string target) => throw new FormatException($"cannot {target}");
    }
}
