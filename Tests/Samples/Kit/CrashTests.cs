using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.TestKit;

namespace AndroidActors.Tests.Samples.Kit;

public sealed class CrashTests() : DeviceTest(AppPackage.FromTypes("a.b", typeof(Brittle)))
{
    [Fact]
    public async Task A_crash_in_a_click_or_in_typing_is_recorded_and_does_not_fail_the_step()
    {
        await Device.OpenAsync();
        await Device.ClickAsync("pay");
        Assert.Contains("cannot pay", Assert.Single(Device.Crashes), StringComparison.Ordinal);
        await Device.ExpectStacksAsync("none");

        await Device.OpenAsync();
        await Device.TypeAsync("this");
        Assert.Contains("cannot read this", Device.Crashes[1], StringComparison.Ordinal);
    }

    [Activity(MainLauncher = true)]
    private sealed class Brittle : Activity
    {
        protected override Task<bool> OnClickAsync(string target) => throw new FormatException($"cannot {target}");

        protected override Task OnTextInputAsync(string text) => throw new FormatException($"cannot read {text}");
    }
}
