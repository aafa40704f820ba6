using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Loopers;

namespace AndroidActors.Tests.Os;

public sealed class LooperTests : TwoAppsTest
{
    [Fact]
    public async Task Messages_run_by_due_time_and_then_in_the_order_sent()
    {
        await OnLooperAsync(handler =>
        {
            handler.Post(Note("late"), Ms(20));
            handler.Post(Note("soon1"), Ms(10));
            handler.Post(Note("now1"));
            handler.SendMessageAtTime(new Message(2), Ms(10));
            handler.Post(Note("now2"), Ms(-5));
            handler.Post(Note("never"), TimeSpan.MaxValue);
        });
        Assert.Equal("now1 now2", TakeNotes());
        await AdvanceAsync(9);
        Assert.Equal("", TakeNotes());
        await AdvanceAsync(1);
        Assert.Equal("soon1 2", TakeNotes());
        await AdvanceAsync(1000);
        Assert.Equal("late", TakeNotes());
    }

    [Fact]
    public async Task The_latest_post_to_the_front_runs_first_and_passes_a_barrier()
    {
        await OnLooperAsync(handler =>
        {
            handler.Post(Note("plain"));
            handler.Looper.Queue.PostSyncBarrier();
            handler.PostAtFrontOfQueue(Note("front"));
            handler.SendMessageAtFrontOfQueue(new Message(1));
        });
        Assert.Equal("1 front plain", TakeNotes());
    }

    [Fact]
    public async Task Removal_goes_by_what_token_or_callback_and_spares_other_handlers()
    {
        await OnLooperAsync(handler =>
        {
            var (token, callback) = (new object(), Note("callback"));
            new NotingHandler(handler.Looper, Notes).SendMessage(new Message(1, token));
            foreach (var message in (Message[])[new(1), new(2, token), new(2), new(3, token), new(4)])
                handler.SendMessage(message);
            handler.Post(callback);
            handler.Post(callback, Ms(1));
            Assert.True(handler.HasMessages(2, token) && handler.HasCallbacks(callback));

            handler.RemoveMessages(1);
            handler.RemoveMessages(2, token);
            handler.RemoveCallbacks(callback);
            handler.RemoveCallbacksAndMessages(token);
            Assert.False(handler.HasMessages(1) || handler.HasMessages(3) || handler.HasCallbacks(callback));
        });
        await AdvanceAsync(1);
        Assert.Equal("1 2 4", TakeNotes());
    }

    [Fact]
    public async Task A_barrier_holds_later_ordinary_messages_and_idle_handlers_until_it_is_removed()
    {
        var barrier = 0;
        var looper = await OnLooperAsync(handler =>
        {
            handler.Post(Note("before"));
            barrier = handler.Looper.Queue.PostSyncBarrier();
            handler.Post(Note("held"));
            handler.SendMessage(new Message(1) { IsAsynchronous = true }, Ms(5));
            new Handler(handler.Looper, asynchronous: true).Post(Note("async"));
            handler.Looper.Queue.AddIdleHandler(Idle("idle", keep: false));
        });
        await AdvanceAsync(100);
        Assert.Equal("before async 1", TakeNotes());

        await OnAsync(B, () => looper.Queue.RemoveSyncBarrier(barrier));
        Assert.Equal("held idle", TakeNotes());
        Assert.Throws<InvalidOperationException>(() => looper.Queue.RemoveSyncBarrier(barrier));
    }

    [Fact]
    public async Task Idle_handlers_run_once_each_time_that_nothing_is_due_until_they_decline_or_throw()
    {
        await OnLooperAsync(handler =>
        {
            var (queue, removed) = (handler.Looper.Queue, Idle("removed", keep: true));
            queue.AddIdleHandler(Idle("once", keep: false));
            queue.AddIdleHandler(() => throw new FormatException("from idle"));
            queue.AddIdleHandler(Idle("always", keep: true));
            queue.AddIdleHandler(removed);
            queue.RemoveIdleHandler(removed);
            handler.Post(Note("now"));
            handler.Post(Note("later"), Ms(10));
        });
        await AdvanceAsync(100);
        Assert.Equal("now once always later always", TakeNotes());
        Assert.Equal("1", await Device.ShAsync($"pidof {A} >/dev/null; logcat -d | grep -c 'IdleHandler threw.*from idle'"));
    }

    [Theory]
    [InlineData(false, "current")]
    [InlineData(true, "current due")]
    public async Task Quit_drops_what_waits_and_quitSafely_only_what_is_not_due(bool safely, string expected)
    {
        var thread = await OnAsync(A, () => HandlerThread.Start("worker"));
        var handler = new Handler(thread.Looper);
        await OnAsync(A, () => handler.Post(() =>
        {
            handler.Post(Note("due"));
            handler.Post(Note("later"), Ms(1));
            (safely ? thread.QuitSafely : (Action)thread.Quit)();
            Notes.Add(handler.Post(Note("after")) ? "accepted" : "current");
        }));
        await AdvanceAsync(10);
        Assert.Equal(expected, TakeNotes());
        Assert.True(((Akka.Actor.ActorRefWithCell)thread.Looper.Actor).Underlying.IsTerminated);
        await Device.ShAsync($"pidof {A}");
    }

    [Fact]
    public async Task The_main_looper_may_not_quit() => Assert.Equal(
        "Main thread not allowed to quit.",
        (await Assert.ThrowsAsync<InvalidOperationException>(() => OnAsync(A, () => Looper.MyLooper!.Quit()))).Message);

    [Fact]
    public async Task A_waiting_message_cannot_be_sent_again()
    {
        var (handler, message) = (new Handler(await OnLooperAsync(_ => { })), new Message(1));
        handler.SendMessage(message, Ms(1));
        Assert.EndsWith("This message is already in use.",
            Assert.Throws<InvalidOperationException>(() => handler.SendMessage(message)).Message);
    }

    [Fact]
    public async Task Message_logging_brackets_each_message()
    {
        var looper = await OnLooperAsync(_ => { });
        looper.MessageLogging = Notes.Add;
        var handler = new NotingHandler(looper, Notes);
        await OnAsync(A, () => handler.SendMessage(new Message(7)));
        Assert.Equal([$">>>>> Dispatching to {handler} null: 7", "7", $"<<<<< Finished to {handler} null"], Notes);
    }

    [Fact]
    public async Task An_await_holds_its_looper_and_no_other()
    {
        await OnLooperAsync(handler =>
        {
            handler.Post(async () =>
            {
                await SystemClock.SleepAsync(Ms(50));
                Notes.Add($"woke@{SystemClock.Uptime.TotalMilliseconds}:{Looper.MyLooper!.Name}");
            });
            handler.Post(Note("next"), Ms(1));
        });
        await AdvanceAsync(49);
        await OnAsync(A, Note("main"));
        await AdvanceAsync(1);
        Assert.Equal("main woke@50:worker next", TakeNotes());
    }

    [Fact]
    public async Task A_sleep_without_end_holds_the_looper_and_crashes_nothing()
    {
        await AdvanceAsync(1);
        await OnLooperAsync(handler =>
        {
            handler.Post(() => SystemClock.SleepAsync(TimeSpan.MaxValue));
            handler.Post(Note("next"));
        });
        await Device.ShAsync($"sleep 1; pidof {A}");
        Assert.Empty(Notes);
    }

    [Fact]
    public async Task The_device_has_not_settled_while_a_message_awaits_something_foreign()
    {
        var outside = new TaskCompletionSource();
        new Handler(await OnLooperAsync(_ => { })).Post(async () =>
        {
            await outside.Task;
            Notes.Add(Looper.MyLooper!.Name);
        });
        var settled = Device.Device.SettleAsync();
        await Device.Device.Shell.Processes.ListAsync();
        Assert.False(settled.IsCompleted);
        outside.SetResult();
        Assert.True(await settled);
        Assert.Equal("worker", TakeNotes());
    }

    [Fact]
    public async Task An_exception_on_a_HandlerThread_crashes_its_process_and_ends_its_other_loopers()
    {
        var main = new Handler(await OnAsync(A, () => Looper.MyLooper!));
        main.Post(Note("survived"), Ms(1));
        await OnLooperAsync(handler => handler.Post(async () =>
        {
            await Task.Yield();
            throw new FormatException("broken");
        }));
        await AdvanceAsync(1);
        Assert.Contains("FATAL EXCEPTION: worker", await Device.ShAsync("logcat -d -b crash"));
        Assert.Equal(1, (await Device.TryAsync($"pidof {A}")).ExitCode);
        Assert.False(main.Post(Note("survived")));
        Assert.Empty(Notes);
    }

    [Fact]
    public async Task One_app_never_sees_the_ambient_state_that_another_left_on_a_thread()
    {
        var ambient = new AsyncLocal<string>();
        var (first, second) = (await OnAsync(A, () => Looper.MyLooper!), await OnAsync(B, () => Looper.MyLooper!));
        await OnAsync(A, () => new Handler(first).Post(() =>
        {
            ambient.Value = "leaked";
            Actors.Os.Ipc.Binder.ClearCallingIdentity();
            new Handler(second).Post(() => Notes.Add($"{ambient.Value}{Actors.Os.Ipc.Binder.CallingUid}"));
        }));
        Assert.Equal("10002", TakeNotes());
    }

    private Func<bool> Idle(string text, bool keep) => () =>
    {
        Notes.Add(text);
        return keep;
    };

    /// <summary>Runs code as one message of a new HandlerThread, so that nothing that it posts runs before it ends.</summary>
    private async Task<Looper> OnLooperAsync(Action<Handler> code)
    {
        var handler = new NotingHandler(await OnAsync(A, () => HandlerThread.Start("worker").Looper), Notes);
        Exception? failure = null;
        await OnAsync(A, () => handler.Post(() => failure = Record.Exception(() => code(handler))));
        Assert.Null(failure);
        return handler.Looper;
    }

    private sealed class NotingHandler(Looper looper, List<string> notes) : Handler(looper)
    {
        protected override Task HandleMessageAsync(Message message)
        {
            notes.Add($"{message.What}");
            return Task.CompletedTask;
        }
    }
}
