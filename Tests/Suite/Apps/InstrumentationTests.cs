using AndroidActors.Actors.App;
using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Support;
using Extras;

namespace AndroidActors.Tests.Apps;

public sealed class InstrumentationTests
{
    private static AppPackage App => TestDevice.App($"""
        <activity android:name=".Main">{TestDevice.Icon}</activity><activity android:name=".Other"/>
        <service android:name=".Work"/><receiver android:name=".Ear"/><provider android:name=".Data" android:authorities="a"/>
        """);

    [Fact]
    public async Task It_sees_each_creation_and_start_of_its_own_package()
    {
        var recorder = new Recorder();
        await using var device = await TestDevice.StartAsync(builder => builder.Instrument("a.b", recorder), App);

        await device.ShAsync(
            "tap a.b; app start-service -n a.b/.Work; app bind -n a.b/.Work; app broadcast -n a.b/.Ear; app start -n a.b/.Other");

        Assert.Equal(
            "new Application, new Data, new Main, start Work, new Work, bind Work, send Ear, new Ear, start Other, new Other",
            string.Join(", ", recorder.Seen));
    }

    [Fact]
    public async Task It_can_swap_a_class_redirect_a_start_and_answer_a_bind()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Instrument("a.b", new Meddler()), App);

        Assert.Equal("Signed in", await device.ShAsync("tap a.b; app start -a NO_SUCH_ACTION; app screen"));
        Assert.False(await device.InAppAsync("a.b", async app =>
        {
            var connection = new Connection();
            var bound = await app.BindServiceAsync(Intent.For(new("a.b", "a.b.Work")), connection, BindFlags.AutoCreate);
            await app.UnbindServiceAsync(connection);
            return bound;
        }));
        Assert.DoesNotContain(".Work", await device.ShAsync("dumpsys activity services a.b"));
    }

    [Fact]
    public async Task A_made_up_result_arrives_as_a_real_one_does()
    {
        await using var device = await TestDevice.StartAsync(builder => builder.Instrument("a.b", new FakeCamera()), App);
        await device.ShAsync("tap a.b");

        var callbacks = await device.CallbacksAsync("app start --for-result 7 -a android.media.action.IMAGE_CAPTURE");

        Assert.Equal(["Main.onPause", "Main.onActivityResult", "Main.onResume"], callbacks[1..^1]);
        Assert.Equal("[Main]", await device.StacksAsync());
    }

    private sealed class Connection : ServiceConnection
    {
        protected internal override Task OnServiceConnectedAsync(ComponentName name, BinderHandle service) => Task.CompletedTask;
    }

    private sealed class Meddler : Instrumentation
    {
        protected internal override Activity NewActivity(ComponentName name, Intent intent, Func<Activity> create) =>
            name.ClassName == "a.b.Other" ? new FakeLogin() : create();

        protected internal override Task<ActivityResult?> ExecStartActivityAsync(
            Context who, Intent intent, int requestCode, Func<Intent, Task> start) =>
            base.ExecStartActivityAsync(who, Intent.For(new("a.b", "a.b.Other")), requestCode, start);

        protected internal override Task<bool> ExecBindServiceAsync(Context who, Intent intent, Func<Intent, Task<bool>> bind) =>
            Task.FromResult(false);
    }

    private sealed class Recorder : Instrumentation
    {
        public List<string> Seen { get; } = [];

        protected internal override Application NewApplication(ComponentName name, Func<Application> create) =>
            See("new", name, create);

        protected internal override Activity NewActivity(ComponentName name, Intent intent, Func<Activity> create) =>
            See("new", name, create);

        protected internal override Service NewService(ComponentName name, Func<Service> create) => See("new", name, create);

        protected internal override BroadcastReceiver NewReceiver(ComponentName name, Intent intent,
            Func<BroadcastReceiver> create) =>
            See("new", name, create);

        protected internal override ContentProvider NewProvider(ComponentName name, Func<ContentProvider> create) =>
            See("new", name, create);

        protected internal override Task<ActivityResult?> ExecStartActivityAsync(
            Context who, Intent intent, int requestCode, Func<Intent, Task> start) =>
            See("start", intent.Component, () => base.ExecStartActivityAsync(who, intent, requestCode, start));

        protected internal override Task<ComponentName?> ExecStartServiceAsync(
            Context who, Intent intent, Func<Intent, Task<ComponentName?>> start) =>
                See("start", intent.Component, () => start(intent));

        protected internal override Task<bool> ExecBindServiceAsync(Context who, Intent intent, Func<Intent, Task<bool>> bind) =>
            See("bind", intent.Component, () => bind(intent));

        protected internal override Task ExecSendBroadcastAsync(Context who, Intent intent, Func<Intent, Task> send) =>
            See("send", intent.Component, () => send(intent));

        private T See<T>(string what, ComponentName? name, Func<T> go)
        {
            Seen.Add($"{what} {name?.SimpleName}");
            return go();
        }
    }
}
