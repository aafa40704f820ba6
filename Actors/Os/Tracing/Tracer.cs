using System.Diagnostics;
using Akka.Actor;
using Akka.Configuration;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Tracing;

/// <summary>One node's trace, from its start on. Safe on any thread.</summary>
internal sealed class Tracer(Config settings)
{
    private const int EventsPerPart = 2000;

    private readonly Ring<TraceEvent> _events = new(settings.GetInt("trace.max-messages"));
    private readonly Ring<Ending> _endings = new(settings.GetInt("trace.max-messages"));
    private readonly Ring<TraceAction> _actions = new(settings.GetInt("trace.max-actions"));
    private readonly (DateTimeOffset Date, long Stamp) _began = (DateTimeOffset.UtcNow, Stopwatch.GetTimestamp());

    // Nodes number their events from random points, so that they need not agree on anything.
    private long _lastId = (long)Random.Shared.Next(1, int.MaxValue) << 32;

    /// <summary>The cause of what only looks at the device, such as a page that refreshes. It leaves no record.</summary>
    public static Cause Unrecorded { get; } = new(-1, 0, 0, "");

    public DateTimeOffset Now => _began.Date + Stopwatch.GetElapsedTime(_began.Stamp);

    public long NextId() => Interlocked.Increment(ref _lastId);

    public Cause BeginAction(string label)
    {
        var action = new TraceAction(NextId(), MessageText.Cut(label), Now);
        _actions.Add(action);
        return new Cause(action.Id, 0, action.Time.UtcTicks, "");
    }

    public void Record(TraceEvent handled) => _events.Add(handled);

    public void RecordEnding(IActorRef actor, Cause cause) => _endings.Add(new Ending(actor.Path.Uid, cause));

    /// <summary>Only the last part has the actions and the endings.</summary>
    public NodeTrace Read(long skip)
    {
        var (events, first, recorded) = _events.Read(skip, EventsPerPart);
        return first + events.Length < recorded
            ? new NodeTrace([], events, [], first, recorded)
            : new NodeTrace(_actions.Read().Items, events, _endings.Read().Items, first, recorded);
    }
}
