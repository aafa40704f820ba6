using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Tests.Support;
using CsCheck;

namespace AndroidActors.Tests.Os;

/// <summary>Holds a real looper against a sorted list that follows Android's rules in the plainest way.</summary>
public sealed class MailboxPropertyTests : TwoAppsTest
{
    private enum Kind { Send, SendAsynchronous, SendAtTime, Front, Barrier, RemoveBarrier, RemoveWhat, RemoveToken }

    [Fact]
    public Task The_mailbox_delivers_what_the_model_does()
    {
        var kinds = Gen.OneOf(Gen.Enum<Kind>(), Gen.Const(Kind.Send), Gen.Const(Kind.SendAsynchronous));
        var steps = Gen.Select(kinds, Gen.Int[0, 3], Gen.OneOf(Gen.Const(0), Gen.Int[1, 5]),
            (kind, key, delay) => new Step(kind, key, delay));
        var rounds = Gen.Select(steps.Array[0, 12], Gen.Int[0, 3], (batch, pause) => new Round(batch, pause));
        return new Seeded<Round[]>(rounds.Array[1, 8], seed: 29).SampleAsync(CompareAsync, iter: 300, threads: 1);
    }

    private async Task CompareAsync(Round[] rounds)
    {
        var real = new Real(await OnAsync(A, () => HandlerThread.Start("checked").Looper));
        var model = new Model(real.Now);
        foreach (var (steps, pause) in rounds)
        {
            real.Run(steps);
            await AdvanceAsync(pause);
            model.Run(steps, pause);
            Assert.Equal(model.Delivered, real.Delivered);
        }
        real.Looper.Quit();
    }

    private sealed record Step(Kind Kind, int Key, int Delay);

    /// <summary>The steps of one message, and the milliseconds that then pass.</summary>
    private sealed record Round(Step[] Steps, int Pause)
    {
        public override string ToString() => $"{string.Join(", ", Steps.AsEnumerable())}, then {Pause} ms";
    }

    private sealed class Real(Looper looper) : Handler(looper)
    {
        private readonly object[] _tokens = [new(), new()];
        private readonly Queue<int> _barriers = new();
        private int _steps;

        public List<string> Delivered { get; } = [];

        public long Now => (long)Looper.Clock.Uptime.TotalMilliseconds;

        public void Run(Step[] steps) => new Handler(Looper).PostAtFrontOfQueue(() =>
        {
            Looper.Queue.RemoveIdleHandler(OnIdle);
            Looper.Queue.AddIdleHandler(OnIdle);
            Array.ForEach(steps, Apply);
        });

        protected override Task HandleMessageAsync(Message message)
        {
            Delivered.Add($"{message.Arg1}@{Now}");
            return Task.CompletedTask;
        }

        private bool OnIdle()
        {
            Delivered.Add($"idle@{Now}");
            return true;
        }

        private void Apply(Step step)
        {
            var passes = step.Kind == Kind.SendAsynchronous;
            var message = new Message(step.Key, _tokens[step.Key % 2]) { Arg1 = ++_steps, IsAsynchronous = passes };
            switch (step.Kind)
            {
                case Kind.Send or Kind.SendAsynchronous: SendMessage(message, Ms(step.Delay)); break;
                case Kind.SendAtTime: SendMessageAtTime(message, TimeSpan.FromMilliseconds(Now + step.Delay - 2)); break;
                case Kind.Front: SendMessageAtFrontOfQueue(message); break;
                case Kind.Barrier: _barriers.Enqueue(Looper.Queue.PostSyncBarrier()); break;
                case Kind.RemoveBarrier when _barriers.TryDequeue(out var token): Looper.Queue.RemoveSyncBarrier(token); break;
                case Kind.RemoveWhat: RemoveMessages(step.Key); break;
                case Kind.RemoveToken: RemoveCallbacksAndMessages(_tokens[step.Key % 2]); break;
            }
        }
    }

    private sealed class Model(long now)
    {
        private readonly List<Entry> _queue = [];
        private int _steps;

        public List<string> Delivered { get; } = [];

        public void Run(Step[] steps, int pause)
        {
            Array.ForEach(steps, Apply);
            Drain(busy: true);
            for (var i = 0; i < pause; i++)
            {
                now++;
                Drain(busy: false);
            }
        }

        private void Apply(Step step)
        {
            var entry = new Entry(++_steps, step.Kind, step.Key, now);
            switch (step.Kind)
            {
                case Kind.Send or Kind.SendAsynchronous: Insert(entry with { When = now + step.Delay }); break;
                case Kind.SendAtTime: Insert(entry with { When = Math.Max(now + step.Delay - 2, 0) }); break;
                case Kind.Front: _queue.Insert(0, entry with { When = -1 }); break;
                case Kind.Barrier: Insert(entry); break;
                case Kind.RemoveBarrier: _queue.Remove(_queue.Find(other => other.IsBarrier)!); break;
                case Kind.RemoveWhat: _queue.RemoveAll(other => !other.IsBarrier && other.Key == step.Key); break;
                case Kind.RemoveToken: _queue.RemoveAll(other => !other.IsBarrier && other.Key % 2 == step.Key % 2); break;
            }
        }

        private void Insert(Entry entry) => _queue.Insert(_queue.Count(other => other.When <= entry.When), entry);

        private void Drain(bool busy)
        {
            while (_queue.Find(entry => !_queue[0].IsBarrier || entry.Kind == Kind.SendAsynchronous) is { } next
                && next.When <= now)
            {
                _queue.Remove(next);
                Delivered.Add($"{next.Id}@{now}");
                busy = true;
            }
            if (busy && _queue is not [{ IsBarrier: true }, ..])
                Delivered.Add($"idle@{now}");
        }

        private sealed record Entry(int Id, Kind Kind, int Key, long When)
        {
            public bool IsBarrier => Kind == Kind.Barrier;
        }
    }
}
