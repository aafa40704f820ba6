using Akka.Actor;
using Akka.Configuration;

namespace AndroidActors.Benchmarks.Speed;

/// <summary>Akka.NET as it comes, but for its log.</summary>
internal static class Bare
{
    public static Config Quiet { get; } = "akka { loglevel = OFF, stdout-loglevel = OFF, log-dead-letters = off }";

    public static ActorSystem Start() => ActorSystem.Create("bare", Quiet);

    /// <summary>Completes once they have all started.</summary>
    public static async Task<IActorRef> SpawnAsync(ActorSystem system, int actors)
    {
        var parent = system.ActorOf(Props.Create<Parent>());
        await parent.Ask(actors);
        return parent;
    }

    public sealed class Echo : UntypedActor
    {
        protected override void OnReceive(object message) => Sender.Tell(message);
    }

    public sealed class Counter(Countdown countdown) : UntypedActor
    {
        protected override void OnReceive(object message) => countdown.Step();
    }

    private sealed class Parent : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            var countdown = new Countdown();
            _ = countdown.Reset((int)message).PipeTo(Sender, success: () => true);
            var child = Props.Create<Child>(countdown);
            for (var i = 0; i < (int)message; i++)
                Context.ActorOf(child);
        }
    }

    private sealed class Child(Countdown countdown) : UntypedActor
    {
        protected override void PreStart() => countdown.StepOnAnyThread();

        protected override void OnReceive(object message)
        {
        }
    }
}

internal sealed class Countdown
{
    private TaskCompletionSource _done = new();
    private int _left;

    public Task Reset(int steps)
    {
        (_left, _done) = (steps, new(TaskCreationOptions.RunContinuationsAsynchronously));
        return _done.Task;
    }

    public void Step()
    {
        if (--_left == 0)
            _done.SetResult();
    }

    public void StepOnAnyThread()
    {
        if (Interlocked.Decrement(ref _left) == 0)
            _done.SetResult();
    }
}
