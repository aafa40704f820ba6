using System.Security;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Hosting.Device;
using AndroidActors.Hosting.TestKit;
using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Samples.Kit;

public sealed class BinderCallsTests() : DeviceTest(Lab.Package)
{
    private readonly List<int> _tuned = [];

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await Device.OpenAsync();
    }

    [Fact]
    public async Task A_probe_answers_fails_and_passes_on_the_calls_to_a_system_service()
    {
        var power = Device.CallsTo("power").Intercept();

        await (await ClickAsync("power", power)).ReplyAsync(false);
        await Device.ExpectScreenAsync("answer: False");
        await (await ClickAsync("power", power)).FailAsync(new SecurityException("no"));
        await Device.ExpectScreenAsync("answer: SecurityException: no");
        await (await ClickAsync("power", power)).PassAsync();
        await Device.ExpectScreenAsync("answer: True");
    }

    [Fact]
    public async Task A_probe_stands_in_for_missing_hardware_which_otherwise_refuses()
    {
        var radio = Device.CallsTo("bluetooth_manager").Intercept();

        await (await ClickAsync("radio", radio)).ReplyAsync(7);
        await Device.ExpectScreenAsync("answer: 7");
        await (await ClickAsync("radio", radio)).PassAsync();
        await Device.ExpectScreenAsync("NotSupportedException: bluetooth_manager: no hardware");
    }

    [Fact]
    public async Task A_wrong_or_second_answer_fails_the_test_and_not_the_app()
    {
        var call = await ClickAsync("radio", Device.CallsTo("bluetooth_manager").Intercept());

        await Assert.ThrowsAsync<ArgumentException>(() => call.ReplyAsync("seven"));
        await Assert.ThrowsAsync<ArgumentException>(() => call.ReplyAsync());
        await call.ReplyAsync(7);
        await Assert.ThrowsAsync<InvalidOperationException>(call.PassAsync);
        await Device.ExpectScreenAsync("answer: 7");
    }

    [Fact]
    public async Task An_internal_request_shows_its_public_parts_and_an_internal_enum_goes_by_name()
    {
        var call = await ClickAsync("Visits", Device.CallsTo("activity_task", "StartActivity").Intercept());

        Assert.Equal(("a.lab", "activity_task"), (call.Sender, call.Recipient));
        Assert.Equal("android.app.IActivityTaskManager", call.Interface);
        Assert.Equal("a.lab.Visits", call.Get<Intent>().Component!.ClassName);
        Assert.IsType<string>(Assert.Single(call.Arguments));
        await call.ReplyAsync("ClassNotFound");
        await Device.ExpectScreenAsync("ActivityNotFoundException");
    }

    [Fact]
    public async Task The_latest_rule_counts_and_the_system_is_not_subject_to_it()
    {
        Device.CallsTo("power").Fail(new InvalidOperationException("broken"));
        await Device.ShellAsync("input keyevent SLEEP WAKEUP");
        await Device.ClickAsync("power");
        await Device.ExpectScreenAsync("InvalidOperationException: broken");

        Device.CallsTo("power", "IsInteractiveAsync").Restore();
        await Device.ClickAsync("power");
        await Device.ExpectScreenAsync("answer: True");
    }

    [Fact]
    public async Task A_delayed_oneway_call_arrives_on_the_device_clock_and_is_not_overtaken()
    {
        Device.CallsTo<IRadio>().Delay(TimeSpan.FromSeconds(2));
        await TuneAsync(1);
        Device.CallsTo<IRadio>().Restore();
        await TuneAsync(2);

        await Device.AdvanceAsync(TimeSpan.FromMilliseconds(1999));
        Assert.Empty(_tuned);
        await Device.AdvanceAsync(TimeSpan.FromMilliseconds(1));
        Assert.Equal([1, 2], _tuned);
    }

    [Fact]
    public async Task A_service_of_ones_own_goes_by_its_name_and_a_failed_oneway_call_is_dropped()
    {
        var tapped = Device.CallsTo("radio").Tap();
        Device.CallsTo("radio").Fail(new TimeoutException());

        await TuneAsync(5);

        Assert.Equal("a.lab > radio: Tune(5)", $"{await tapped.ExpectMsgAsync<DeviceMessage>()}");
        Assert.Empty(_tuned);
    }

    [Fact]
    public void A_mistyped_name_is_an_error_that_lists_the_right_ones()
    {
        Assert.Matches("'powr'.* power,", Assert.Throws<ArgumentException>(() => Device.CallsTo("powr")).Message);
        Assert.Matches("IsInteractive", Assert.Throws<ArgumentException>(() => Device.CallsTo("power", "IsOn")).Message);
        Assert.Matches("Strength, Tune", Assert.Throws<ArgumentException>(() => Device.CallsTo<IRadio>("Scan")).Message);
        Assert.Matches("'powr'", Assert.Throws<ArgumentException>(() => Device.Tap("powr")).Message);
    }

    protected override void Configure(DeviceBuilder builder) => builder.AddSystemService("radio", () => new Radio(_tuned));

    private async Task<BinderCall> ClickAsync(string target, Akka.TestKit.TestProbe probe)
    {
        await Device.ClickAsync(target);
        return await probe.ExpectMsgAsync<BinderCall>();
    }

    private Task TuneAsync(int channel) =>
        Device.RunInAppAsync(async _ => (await ServiceManager.GetServiceAsync<IRadio>("radio"))!.Tune(channel));

    private sealed class Radio(List<int> tuned) : CustomSystemService, IRadio
    {
        public Task<int> StrengthAsync() => Task.FromResult(tuned.Count);

        public void Tune(int channel) => tuned.Add(channel);

        protected override Task OnStartAsync() => PublishBinderServiceAsync<IRadio>(this);
    }
}
