using System.Security;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Os;

public sealed class BinderCallTests : BinderTest
{
    internal interface IOther
    {
        Task<object?> CallAsync(object? value);
    }

    internal interface IIllegal
    {
        int Count();
    }

    [Fact]
    public async Task Neither_side_sees_the_others_later_changes()
    {
        int[][] sent = [[1]], kept = [];
        var proxy = await ServeAsync(new Remote(value =>
        {
            kept = (int[][])value!;
            kept[0][0] += 10;
            return kept;
        }));
        var returned = await CallAsync(B, async () =>
        {
            var call = proxy.CallAsync(sent);
            sent[0][0] = 2;
            return (int[][])(await call)!;
        });
        kept[0][0] = 99;
        Assert.Equal((2, 11), (sent[0][0], returned[0][0]));
    }

    [Fact]
    public async Task A_value_that_cannot_be_copied_is_refused_in_either_direction()
    {
        var proxy = await ServeAsync(new Remote(_ => new List<int>()));
        foreach (var value in (object?[])[new List<int>(), null])
            Assert.Contains("unable to marshal",
                (await Assert.ThrowsAsync<ArgumentException>(() => CallAsync(B, () => proxy.CallAsync(value)))).Message);
    }

    [Fact]
    public async Task An_object_keeps_its_handle_and_is_itself_in_its_own_process()
    {
        var remote = new Remote(value => value);
        var proxy = await ServeAsync(remote);
        Assert.NotSame(remote, proxy);
        Assert.Equal("test.IRemote", Handle.Descriptor);
        Assert.Equal(Handle, await OnAsync(A, () => Binder.Export<IRemote>(remote)));
        Assert.Equal(Handle, await OnAsync(B, () => Binder.Export(proxy)));
        var back = (Bundle)(await CallAsync(B, () => proxy.CallAsync(Bundle.Empty.With("binder", Handle))))!;
        Assert.Same(remote, await OnAsync(A, () => Binder.AsInterface<IRemote>(back.Get<BinderHandle>("binder")!)));
    }

    [Fact]
    public async Task Transaction_codes_count_from_one_in_the_order_declared()
    {
        var proxy = await ServeAsync(new Remote(value => value));
        Device.Device.Kernel.Tap = delivery =>
        {
            if (delivery.Message is Transaction { Data.InterfaceToken: "test.IRemote" } call)
                Notes.Add($"{call.Code}:{call.Oneway}");
        };
        await OnAsync(B, () =>
        {
            proxy.Send(0);
            return Task.WhenAll(proxy.SendAsync(0), proxy.CallAsync(0));
        });
        Assert.Equal("3:True 2:True 1:False", TakeNotes());
    }

    [Fact]
    public async Task A_proxy_of_another_interface_is_stopped_by_the_token()
    {
        await ServeAsync(new Remote(_ => throw new FormatException("reached")));
        var refusal = await Assert.ThrowsAsync<SecurityException>(() =>
            CallAsync(B, () => Binder.AsInterface<IOther>(Handle).CallAsync(1)));
        Assert.Equal("Binder invocation to an incorrect interface", refusal.Message);
        Assert.Contains("IIllegal.Count",
            (await Assert.ThrowsAsync<ArgumentException>(() => OnAsync(B, () => Binder.AsInterface<IIllegal>(Handle)))).Message);
    }

    [Fact]
    public async Task Oneway_calls_to_one_object_run_singly_and_in_order_while_other_calls_pass()
    {
        var (first, second) = (await ServeAsync(Slow(10)), await ServeAsync(Slow(15)));
        await CallAsync(B, async () =>
        {
            await first.SendAsync("a");
            await first.SendAsync("b");
            await first.SendAsync("c");
            await second.SendAsync("other");
            _ = second.CallAsync("twoway");
        });
        Assert.Equal("+a +other +twoway", TakeNotes());
        await AdvanceAsync(30);
        Assert.Equal("-a +b -other -twoway -b +c -c", TakeNotes());
    }

    [Fact]
    public async Task A_two_way_call_holds_the_callers_looper()
    {
        var proxy = await ServeAsync(Slow(10));
        await OnAsync(B, () =>
        {
            var main = new Handler(Looper.MyLooper!);
            main.Post(() => proxy.CallAsync("call"));
            main.Post(Note("next"));
        });
        await AdvanceAsync(10);
        Assert.Equal("+call -call next", TakeNotes());
    }

    [Fact]
    public async Task The_calling_identity_is_the_callers_until_cleared_and_has_no_pid_when_oneway()
    {
        var (server, client) = (await Device.ShAsync($"pidof {A}"), await Device.ShAsync($"pidof {B}"));
        var proxy = await ServeAsync(new Remote(async (_, _) =>
        {
            NoteCaller();
            var caller = Binder.ClearCallingIdentity();
            await Task.Yield();
            NoteCaller();
            Binder.RestoreCallingIdentity(caller);
            NoteCaller();
            return null;
        }));
        await CallAsync(B, () => proxy.CallAsync(0));
        Assert.Equal($"10002/{client} 10001/{server} 10002/{client}", TakeNotes());
        await CallAsync(B, () => proxy.SendAsync(0));
        Assert.Equal($"10002/0 10001/{server} 10002/0", TakeNotes());
        await OnAsync(A, NoteCaller);
        Assert.Equal($"10001/{server}", TakeNotes());

        void NoteCaller() => Notes.Add($"{Binder.CallingUid}/{Binder.CallingPid}");
    }

    [Theory]
    [InlineData(typeof(SecurityException), typeof(SecurityException), "no")]
    [InlineData(typeof(ArgumentException), typeof(ArgumentException), "no")]
    [InlineData(typeof(InvalidOperationException), typeof(InvalidOperationException), "no")]
    [InlineData(typeof(NotSupportedException), typeof(NotSupportedException), "no")]
    [InlineData(typeof(FormatException), typeof(RemoteException), "FormatException: no")]
    [InlineData(typeof(DeadObjectException), typeof(RemoteException), "DeadObjectException: no")]
    public async Task An_exception_goes_back_to_the_caller_and_the_callee_lives_on(Type thrown, Type caught, string message)
    {
        var proxy = await ServeAsync(new Remote(value => value ?? throw (Exception)Activator.CreateInstance(thrown, "no")!));
        Assert.Equal(message, (await Assert.ThrowsAsync(caught, () => CallAsync(B, () => proxy.CallAsync(null)))).Message);
        await OnAsync(B, () => proxy.Send(null));
        Assert.Contains("Uncaught remote exception in Send", await Device.ShAsync("logcat -d -s JavaBinder"));
        Assert.Equal(1, await CallAsync(B, () => proxy.CallAsync(1)));
    }

    [Fact]
    public async Task Nested_calls_run_on_the_loopers_that_wait_for_them()
    {
        Remote server = null!, client = null!;
        (server, client) = (Bouncing(() => server), Bouncing(() => client));
        var proxy = await ServeAsync(server);
        Assert.Equal("bottom", await CallAsync(B, () => proxy.CallWithAsync(client, 3)));
        Assert.Equal("binder<10002 main<10001 binder<10002 main<10001", TakeNotes());

        Remote Bouncing(Func<IRemote> self) => new((depth, other) =>
        {
            Notes.Add($"{Looper.MyLooper!.Name}<{Binder.CallingUid}");
            return depth is 0 ? Task.FromResult<object?>("bottom") : other!.CallWithAsync(self(), (int)depth! - 1);
        });
    }

    [Fact]
    public async Task A_callback_made_after_the_call_has_returned_is_not_nested_in_it()
    {
        var proxy = await ServeAsync(new Remote((_, other) =>
        {
            _ = CallBackLaterAsync(other!);
            return Task.FromResult<object?>(null);
        }));
        await OnAsync(B, () =>
        {
            var thread = HandlerThread.Start("short-lived");
            new Handler(thread.Looper).Post(() => proxy.CallWithAsync(new Remote(_ => Looper.MyLooper!.Name), null));
            thread.QuitSafely();
        });
        await AdvanceAsync(5);
        Assert.Equal("binder", TakeNotes());

        async Task CallBackLaterAsync(IRemote callback)
        {
            await SystemClock.SleepAsync(Ms(5));
            Notes.Add($"{await callback.CallAsync(null)}");
        }
    }

    [Fact]
    public async Task A_parcel_must_fit_the_buffer_and_a_oneway_one_half_of_it()
    {
        const int Buffer = (1024 - 8) * 1024;
        var proxy = await ServeAsync(new Remote(value => value is int size ? new byte[size] : null));
        await CallAsync(B, () => proxy.CallAsync(new byte[Buffer - 100]));
        await CallAsync(B, () => proxy.SendAsync(new byte[(Buffer / 2) - 100]));
        Assert.Equal(Buffer - 100, ((byte[])(await CallAsync(B, () => proxy.CallAsync(Buffer - 100)))!).Length);
        await TooLargeAsync(() => proxy.CallAsync(new byte[Buffer]));
        await TooLargeAsync(() => proxy.CallAsync(new string('x', Buffer / 2)));
        await TooLargeAsync(() => proxy.CallAsync(new ulong[Buffer / 8]));
        await TooLargeAsync(() =>
            proxy.CallAsync(new Intent().WithExtra("nested", Bundle.Empty.With("bytes", new byte[Buffer]))));
        await TooLargeAsync(() => proxy.SendAsync(new byte[Buffer / 2]));
        await TooLargeAsync(() => proxy.CallAsync(Buffer));
    }

    [Fact]
    public async Task Calls_under_way_share_the_buffer()
    {
        var (proxy, large) = (await ServeAsync(Slow(10)), new byte[600_000]);
        var first = await OnAsync(B, () => proxy.CallAsync(large));
        await TooLargeAsync(() => proxy.CallAsync(large));
        await AdvanceAsync(10);
        var second = await OnAsync(B, () => proxy.CallAsync(large));
        await AdvanceAsync(10);
        Assert.True(first.IsCompletedSuccessfully && second.IsCompletedSuccessfully);
    }

    [Fact]
    public void Binder_says_so_when_it_is_used_off_the_device() =>
        Assert.Contains("not on a thread of the device",
            Assert.Throws<InvalidOperationException>(() => Binder.CallingUid).Message);

    private Task<TransactionTooLargeException> TooLargeAsync(Func<Task> call) =>
        Assert.ThrowsAsync<TransactionTooLargeException>(() => CallAsync(B, call));
}
