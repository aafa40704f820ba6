using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Tests.Os;

public sealed class BinderDeathTests : BinderTest
{
    private const string KillServer = $"kill -9 $(pidof {A})";

    [Fact]
    public async Task A_death_fails_calls_under_way_and_all_later_ones()
    {
        var proxy = await ServeAsync(Slow(10));
        var underWay = await OnAsync(B, () => proxy.CallAsync("x"));
        await Device.ShAsync($"{KillServer}; sleep 1; am start -n {A}/.Main");

        Assert.IsType<DeadObjectException>(underWay.Exception?.InnerException);
        await Assert.ThrowsAsync<DeadObjectException>(() => CallAsync(B, () => proxy.CallAsync("y")));
        await Assert.ThrowsAsync<DeadObjectException>(() => OnAsync(B, () => proxy.Send("z")));
        await Assert.ThrowsAsync<DeadObjectException>(() => OnAsync(B, () => Binder.LinkToDeath(Handle, Note("late"))));
        Assert.Equal("+x", TakeNotes());
    }

    [Fact]
    public async Task Each_link_is_told_once_unless_it_was_undone()
    {
        await ServeAsync(Slow(0));
        await OnAsync(B, () =>
        {
            Binder.LinkToDeath(Handle, Note("first"));
            for (var i = 0; i < 100; i++)
                Binder.LinkToDeath(Handle, Note("unlinked")).Dispose();
            Binder.LinkToDeath(Handle, Note("second"));
        });
        await Device.ShAsync(KillServer);
        Assert.Equal("first second", TakeNotes());
    }

    [Fact]
    public async Task A_link_to_a_death_that_nobody_had_noticed_is_told_at_once()
    {
        await ServeAsync(Slow(0));
        await Device.ShAsync(KillServer);
        await OnAsync(B, () => Binder.LinkToDeath(Handle, Note("died")));
        Assert.Equal("died", TakeNotes());
    }

    [Fact]
    public async Task A_death_notice_waits_for_the_message_under_way()
    {
        await ServeAsync(Slow(0));
        await OnAsync(B, () => new Handler(Looper.MyLooper!).Post(async () =>
        {
            Binder.LinkToDeath(Handle, Note("died"));
            await SystemClock.SleepAsync(Ms(10));
            Notes.Add("done");
        }));
        await Device.ShAsync($"{KillServer}; sleep 10ms");
        Assert.Equal("done died", TakeNotes());
    }

    [Fact]
    public async Task A_callee_that_blocks_its_thread_is_seen_to_die_at_once()
    {
        using var blocker = new Blocker();
        var proxy = await ServeAsync(new Remote(_ => blocker.Block()));
        var (pid, died) = (int.Parse(await Device.ShAsync($"pidof {A}"), null), new TaskCompletionSource());
        await OnAsync(B, () => Binder.LinkToDeath(Handle, died.SetResult));
        var call = proxy.CallAsync(null);
        await blocker.BlockedAsync(1);

        await Device.Device.Shell.Processes.KillAsync(pid, 9);

        await Assert.ThrowsAsync<DeadObjectException>(() => call.WaitAsync(Blocker.Patience));
        await died.Task.WaitAsync(Blocker.Patience);
    }

    [Fact]
    public async Task A_callee_outlives_its_caller()
    {
        var proxy = await ServeAsync(Slow(10));
        var call = await OnAsync(B, () => proxy.CallAsync("x"));
        await Device.ShAsync($"am force-stop {B}; sleep 10ms; pidof {A}");
        Assert.Equal("+x -x", TakeNotes());
        Assert.False(call.IsCompleted);
    }
}
