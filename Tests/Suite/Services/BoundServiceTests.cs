using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Tests.Broadcasts;
using static AndroidActors.Tests.Services.Workshop;

namespace AndroidActors.Tests.Services;

public sealed class BoundServiceTests
{
    private const string Isolated = "android:isolatedProcess='true'";

    private static readonly Intent ToService = Intent.For(new("a.b", "a.b.S"));

    public interface IProbe
    {
        Task<int> CallerUidAsync();

        Task<string> TryToStartAsync();
    }

    [Fact]
    public async Task Clients_with_equal_intents_share_one_onBind_and_the_last_to_leave_ends_the_service()
    {
        await using var device = await OpenAsync(App(), Radio.App(package: "c.d"));

        Assert.Equal("Create Bind", await device.ServiceAsync($"{Bind}; tap c.d; {Bind} --es k v"));
        Assert.Equal("Bind Unbind", await device.ServiceAsync($"{Bind} -a OTHER; app unbind"));
        Assert.Equal("Unbind Destroy", await device.ServiceAsync("tap a.b; app unbind -n a.b/.S"));
    }

    [Theory]
    [InlineData("true", "Rebind Unbind")]
    [InlineData("false", "")]
    public async Task A_started_service_hears_of_a_later_client_only_if_it_asked_to(string rebind, string calls)
    {
        await using var device = await OpenAsync();
        Assert.Equal("Create StartCommand Bind Unbind",
            await device.ServiceAsync($"app set a.b/.S rebind {rebind}; {Start}; {Bind}; app unbind"));

        Assert.Equal(calls, await device.ServiceAsync($"{Bind}; app unbind"));
        Assert.Contains("onServiceConnected", await device.LogAsync("StandIn"));
    }

    [Fact]
    public async Task A_stopped_service_lives_on_for_its_client()
    {
        await using var device = await OpenAsync();

        Assert.Equal("Create Bind StartCommand", await device.ServiceAsync($"{Bind}; {Start}; app stop-service -n a.b/.S"));
        Assert.Equal("Unbind Destroy", await device.ServiceAsync("app unbind"));
    }

    [Fact]
    public async Task A_client_sees_a_death_and_the_reconnect()
    {
        await using var device = await OpenAsync();

        Assert.Equal("ServiceConnected ServiceDisconnected", await device.ClientAsync($"{Bind}; {Kill}; clock advance 999ms"));
        Assert.Contains("a client is bound with BIND_AUTO_CREATE", await device.ShAsync("why"));
        Assert.Equal("ServiceConnected", await device.ClientAsync("clock advance 1ms"));
        Assert.Matches(@"vis .*BTOP.*a.b:remote.*\(service\)", await device.ShAsync("dumpsys activity oom"));
    }

    [Fact]
    public async Task A_force_stop_kills_the_binding_for_good()
    {
        await using var device = await OpenAsync(App(), Radio.App(package: "c.d"));
        await device.ShAsync($"tap c.d; {Bind}");

        Assert.Equal("ServiceDisconnected BindingDied NullBinding", await device.ClientAsync("am force-stop a.b; sleep 100"));
        Assert.Equal("ServiceConnected", await device.ClientAsync($"app unbind; {Bind}"));
    }

    [Fact]
    public async Task Without_auto_create_a_client_waits_for_the_service_and_does_not_keep_it()
    {
        await using var device = await OpenAsync();

        Assert.Equal("", await device.ServiceAsync("app bind --no-auto-create -n a.b/.S"));
        Assert.Equal("Create Bind StartCommand", await device.ServiceAsync(Start));
        Assert.Equal("Unbind Destroy", await device.ServiceAsync("app stop-service -n a.b/.S"));
    }

    [Fact]
    public async Task A_null_binder_is_a_null_binding()
    {
        await using var device = await OpenAsync();

        Assert.Equal("NullBinding", await device.ClientAsync($"app set a.b/.S null-binding true; {Bind}"));
    }

    [Theory]
    [InlineData("android:process=':remote'", "app finish", "Unbind Destroy")]
    [InlineData("android:process=':remote'", "kill $(pidof a.b)", "Unbind Destroy")]
    [InlineData("", "kill $(pidof a.b)", "")]
    public async Task A_binding_ends_with_its_client(string attributes, string end, string calls)
    {
        await using var device = await OpenAsync(App(attributes: attributes));
        await device.ShAsync(Bind);

        Assert.Equal(calls, await device.ServiceAsync($"{end}; sleep 100"));
        Assert.Contains("(nothing)", await device.ShAsync("dumpsys activity services a.b"));
    }

    [Fact]
    public async Task An_isolated_service_gets_a_new_uid_for_each_life_and_its_process_ends_with_it()
    {
        await using var device = await OpenAsync(App(attributes: Isolated));

        Assert.Contains("u0_i0", await device.ShAsync($"{Bind}; ps | grep a.b:a.b.S"));
        Assert.Contains("u0_i1", await device.ShAsync("kill $(pidof a.b:a.b.S); sleep 1; ps | grep a.b:a.b.S"));
        Assert.Equal("Unbind Destroy", await device.ServiceAsync("app unbind"));
        Assert.Contains("isolated not needed", await device.LogAsync("am_kill"));
    }

    [Theory]
    [InlineData("", "started")]
    [InlineData("android:process=':remote'", "started")]
    [InlineData(Isolated, "Isolated process not allowed to call startService")]
    public async Task A_client_calls_a_plain_interface_and_gets_the_object_itself_in_the_same_process(
        string attributes, string outcome)
    {
        await using var device = await OpenAsync(App(attributes: attributes).WithCode<ProbeService>(".S"));
        var connection = new Connection();
        await device.InAppAsync("a.b", app => app.BindServiceAsync(ToService, connection, BindFlags.AutoCreate));

        await device.InAppAsync("a.b", async _ =>
        {
            var probe = Binder.AsInterface<IProbe>(connection.Service!);
            Assert.Equal(attributes.Length == 0, probe is ProbeService);
            Assert.Equal(Binder.CallingUid, await probe.CallerUidAsync());
            Assert.Equal(outcome, await probe.TryToStartAsync());
        });
    }

    [Fact]
    public async Task Messengers_carry_a_message_to_the_main_looper_of_a_service_and_its_answer_back()
    {
        await using var device = await OpenAsync(App().WithCode<Adder>(".S"));
        var connection = new Connection();
        List<int> sums = [];
        await device.InAppAsync("a.b", app => app.BindServiceAsync(ToService, connection, BindFlags.AutoCreate));

        await device.InAppAsync("a.b", app =>
        {
            var inbox = new Inbox(app.MainLooper, answer => sums.Add(answer.Arg1));
            Assert.Equal(new Messenger(inbox), new Messenger(inbox));
            new Messenger(connection.Service!).Send(new Message { Arg1 = 2, Arg2 = 3, ReplyTo = new Messenger(inbox) });
            Assert.Throws<ArgumentException>(() => new Messenger(connection.Service!).Send(new Message(obj: new object())));
            return Task.CompletedTask;
        });

        Assert.Equal([5], sums);
    }

    [Fact]
    public async Task An_activity_that_forgets_to_unbind_is_told_of_the_leak()
    {
        await using var device = await OpenAsync(App().WithCode<Forgetful>(".Main"));

        Assert.Equal("Unbind Destroy", await device.ServiceAsync("app finish"));
        Assert.Contains("has leaked ServiceConnection", await device.LogAsync("ActivityThread"));
    }

    private sealed class Connection : ServiceConnection
    {
        public BinderHandle? Service { get; private set; }

        protected internal override Task OnServiceConnectedAsync(ComponentName name, BinderHandle service) =>
            Task.FromResult(Service = service);
    }

    private sealed class Forgetful : Activity
    {
        protected internal override Task OnCreateAsync(Bundle? savedState) =>
            BindServiceAsync(ToService, new Connection(), BindFlags.AutoCreate);
    }

    private sealed class ProbeService : Service, IProbe
    {
        public Task<int> CallerUidAsync() => Task.FromResult(Binder.CallingUid);

        public async Task<string> TryToStartAsync()
        {
            try
            {
                await StartServiceAsync(ToService);
                return "started";
            }
            catch (SecurityException refusal)
            {
                return refusal.Message;
            }
        }

        protected internal override Task<BinderHandle?> OnBindAsync(Intent intent) =>
            Task.FromResult<BinderHandle?>(Binder.Export<IProbe>(this));
    }

    private sealed class Inbox(Looper looper, Action<Message> handle) : Handler(looper)
    {
        protected override Task HandleMessageAsync(Message message)
        {
            handle(message);
            return Task.CompletedTask;
        }
    }

    private sealed class Adder : Service
    {
        protected internal override Task<BinderHandle?> OnBindAsync(Intent intent) => Task.FromResult<BinderHandle?>(
            new Messenger(new Inbox(MainLooper, sum => sum.ReplyTo!.Send(new Message { Arg1 = sum.Arg1 + sum.Arg2 }))).Binder);
    }
}
