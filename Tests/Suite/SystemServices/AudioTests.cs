using AndroidActors.Tests.Support;

namespace AndroidActors.Tests.SystemServices;

public sealed class AudioTests
{
    [Theory]
    [InlineData(29, "a.b gain; c.d gain; c.d abandon", "a.b LOSS")]
    [InlineData(29, "a.b gain; c.d transient; c.d abandon", "a.b LOSS_TRANSIENT, a.b GAIN")]
    [InlineData(29, "a.b gain; c.d exclusive; c.d dies", "a.b LOSS_TRANSIENT, a.b GAIN")]
    [InlineData(29, "a.b gain; c.d may-duck; c.d abandon", "")]
    [InlineData(25, "a.b gain; c.d may-duck; c.d abandon", "a.b LOSS_TRANSIENT_CAN_DUCK, a.b GAIN")]
    [InlineData(29, "a.b --pause-when-ducked gain; c.d may-duck", "a.b LOSS_TRANSIENT_CAN_DUCK")]
    [InlineData(25, "a.b gain; c.d transient; e.f may-duck", "a.b LOSS_TRANSIENT, c.d LOSS_TRANSIENT_CAN_DUCK")]
    [InlineData(29, "a.b gain; c.d transient; e.f gain", "a.b LOSS_TRANSIENT, a.b LOSS, c.d LOSS")]
    [InlineData(29, "a.b gain; c.d transient; e.f transient; c.d abandon", "a.b LOSS_TRANSIENT, c.d LOSS_TRANSIENT")]
    public async Task Each_holder_is_told_what_a_request_means_for_it(int sdk, string steps, string told)
    {
        await using var device = await TestDevice.StartAsync(
            [.. "a.b c.d e.f".Split(' ').Select(package => Gadget.App(package: package, targetSdk: sdk))]);
        var commands = steps.Split("; ").Select(step =>
            step[4..] == "dies" ? $"am force-stop {step[..3]}" : $"tap {step[..3]}; app audio-focus {step[4..]}");
        var heard = await device.HeardAsync(".*onAudioFocusChange.*", string.Join("; ", commands));
        Assert.Equal(told, heard.Replace("/.Main onAudioFocusChange", ""));
    }
}
