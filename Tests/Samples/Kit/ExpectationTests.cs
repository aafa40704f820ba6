using AndroidActors.Hosting.TestKit;
using AndroidActors.Messages.Content;
using Xunit.Abstractions;

namespace AndroidActors.Tests.Samples.Kit;

public sealed class ExpectationTests(ITestOutputHelper output) : DeviceTest(output, Lab.Package)
{
    [Fact]
    public async Task Every_kind_of_failure_prints_the_stacks_the_screen_and_the_messages()
    {
        await Device.OpenAsync();
        await Device.ClickAsync("Visits");
        var silent = Device.Tap("power");
        (string Summary, Func<Task> Fail)[] failures =
        [
            ("Expected the screen to show 'visit 2'", () => Device.ExpectScreenAsync("visit 2")),
            ("Expected the stacks [Main], but they are [Visits Main]", () => Device.ExpectStacksAsync("[Main]")),
            ("MISSING a.lab > power", () => Device.ExpectFlowAsync("a.lab > activity_task: StartActivity", "a.lab > power")),
            ("Timeout", async () => await silent.ExpectMsgAsync<DeviceMessage>(TimeSpan.FromMilliseconds(1))),
            ("Cannot click 'nothing'", () => Device.ClickAsync("nothing")),
            ("exit code 127", () => Device.ShellAsync("nonsense")),
            ("is not installed", () => Device.OpenAsync("no.such'; app")),
            ("IntentNotResolved", () => Device.StartActivityAsync(new Intent("no.such.ACTION"))),
        ];

        foreach (var (summary, fail) in failures)
        {
            var message = (await Assert.ThrowsAsync<ExpectationException>(fail)).Message;
            Assert.Contains(summary, message, StringComparison.Ordinal);
            Assert.Matches(
                @"(?s)Stacks:\s+\[Visits:RESUMED Main:STOPPED\] \[home\]\s+Screen:\s+visit 1\s+Messages:"
                    + @".*2\. click 'Visits'.*a\.lab > activity_task: StartActivity\(Intent", message);
        }
    }

    [Fact]
    public async Task A_flow_is_matched_in_order_by_whole_words_and_only_once()
    {
        await Device.OpenAsync();
        string[] start = ["* > zygote: ForkRequest", "a.lab > activity: AttachApplication", "activity > a.lab: BindApplication"];

        await Assert.ThrowsAsync<ExpectationException>(() => Device.ExpectFlowAsync(start[2], start[1]));
        await Assert.ThrowsAsync<ExpectationException>(() => Device.ExpectFlowAsync("a.lab > activity: Attach"));
        await Device.ExpectFlowAsync(start);
        await Assert.ThrowsAsync<ExpectationException>(() => Device.ExpectFlowAsync(start));
    }

    [Fact]
    public async Task Looking_at_the_device_leaves_no_trace()
    {
        await Device.OpenAsync();
        var (all, count) = (Device.Tap(), Device.Messages.Count);

        await Device.ReportAsync();

        Assert.False(all.HasMessages);
        Assert.Equal(count, Device.Messages.Count);
    }

    [Fact]
    public async Task Typed_text_arrives_as_it_is()
    {
        await Device.OpenAsync();
        await Device.ClickAsync("Once");

        await Device.TypeAsync("it's 100%s; $(reboot)");

        await Device.ExpectScreenAsync("text: it's 100%s; $(reboot)");
    }

    [Fact]
    public async Task Code_in_the_app_starts_its_process_and_throws_in_the_test()
    {
        Assert.Equal("a.lab", await Device.RunInAppAsync(context => Task.FromResult(context.PackageName)));
        await Assert.ThrowsAsync<FormatException>(() => Device.RunInAppAsync(_ => throw new FormatException()));
        Assert.Empty(Device.Crashes);
    }

    [Fact]
    public async Task Devices_run_side_by_side_and_share_nothing()
    {
        var stacks = await Task.WhenAll(new[] { "Visits", "Slow", "Once", "Dice" }.Select(screen => Task.Run(async () =>
        {
            var device = await StartDeviceAsync();
            await device.OpenAsync();
            await device.ClickAsync(screen);
            return await device.StacksAsync();
        })));

        Assert.Equal(["[Visits Main]", "[Slow Main]", "[Once Main]", "[Dice Main]"], stacks);
        Assert.Equal("none", await Device.StacksAsync());
    }
}
