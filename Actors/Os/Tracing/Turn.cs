using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Tracing;

/// <summary>An actor's handling of one message while a trace is on. It gives what the actor sends its cause.</summary>
internal readonly struct Turn(Tracer? tracer, TraceEvent? handling) : IDisposable
{
    /// <param name="thread">The actor.</param>
    /// <param name="cause">What came with the message.</param>
    /// <param name="sender">Its sender.</param>
    /// <param name="message">Null for the actor's start.</param>
    public static Turn Begin(BinderThread thread, Cause? cause, IActorRef? sender, object? message)
    {
        var kernel = thread.Process.Kernel;
        if (kernel.Tracer is not { } tracer || cause?.Action < 0)
        {
            thread.Cause = kernel.Tracer is null ? null : Tracer.Unrecorded;
            return default;
        }
        var lane = thread.Lane ??= LaneOf(thread);
        // The rest of an await belongs to the message that ended the wait, and the log has its own record.
        if (message is Continuation { Delay: null } or LogEntry)
        {
            thread.Cause = cause is null ? null : cause with { Lane = lane.Name };
            return default;
        }
        var (kind, name, fields) = message is null ? (TraceKind.Start, "start", []) : MessageText.Describe(message, thread);
        var time = new DateTimeOffset(Math.Max(tracer.Now.UtcTicks, (cause?.Time ?? 0) + 1), TimeSpan.Zero);
        var dead = (message as Terminated)?.ActorRef;
        var from = cause?.Lane ?? (kind is TraceKind.Timer ? lane.Name : Lanes.NameOf(dead ?? sender));
        var handling = new TraceEvent(
            tracer.NextId(), cause?.Event ?? 0, cause?.Action ?? 0, time, from, lane, kind, name, fields)
        {
            Uptime = kernel.Clock.Uptime,
            Dead = dead?.Path.Uid ?? 0,
        };
        thread.Cause = new Cause(handling.ActionId, handling.Id, time.UtcTicks, lane.Name);
        return new Turn(tracer, handling);
    }

    public void Dispose() =>
        tracer?.Record(handling! with { Duration = TimeSpan.FromTicks(Math.Max(0, (tracer.Now - handling.Time).Ticks)) });

    private static Lane LaneOf(BinderThread thread)
    {
        var (kernel, (pid, _, process)) = (thread.Process.Kernel, thread.Process.Identity);
        var name = Lanes.NameOf(thread.Self);
        var isOneOfMany = kernel.IsClustered && name != "shell" && Lanes.IsOnEveryNode(thread.Self);
        return new Lane(isOneOfMany ? $"{name}@{kernel.Node}" : name, process, pid, kernel.Node);
    }
}
