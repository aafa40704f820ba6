using System.Text;
using Akka.Actor;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Loopers;

/// <summary>What a <see cref="Handler"/> sends to its looper. A message is sent once, and stays in its process.</summary>
/// <param name="what">The code that tells the handler what this is.</param>
/// <param name="obj">A value for the handler, and the token by which the message can be removed.</param>
public sealed class Message(int what = 0, object? obj = null) : INoSerializationVerificationNeeded
{
    /// <summary>The code that tells the handler what this is.</summary>
    public int What => what;

    /// <summary>A value for the handler, and the token by which the message can be removed.</summary>
    public object? Obj => obj;

    /// <summary>A number for the handler.</summary>
    public int Arg1 { get; init; }

    /// <summary>Another number for the handler.</summary>
    public int Arg2 { get; init; }

    /// <summary>Further values for the handler.</summary>
    public Bundle Data { get; init; } = Bundle.Empty;

    /// <summary>Where the handler may send an answer.</summary>
    public Messenger? ReplyTo { get; init; }

    /// <summary>Whether it passes sync barriers.</summary>
    public bool IsAsynchronous { get; init; }

    /// <summary>Asynchronous by its own flag or by its handler.</summary>
    internal bool PassesBarriers { get; set; }

    /// <summary>Null for a sync barrier.</summary>
    internal Handler? Target { get; set; }

    /// <summary>An <see cref="Action"/> or a function that returns a task, which runs in place of the handler.</summary>
    internal Delegate? Callback { get; set; }

    /// <summary>The uptime in ticks at which it is due; <see cref="long.MinValue"/> at the front of the queue.</summary>
    internal long When { get; set; }

    /// <summary>Orders messages that are due at the same time.</summary>
    internal long Sequence { get; set; }

    internal bool IsDelayed { get; set; }

    internal Cause? Cause { get; set; }

    /// <summary>What a trace calls it.</summary>
    internal string Name => Target?.NameOf(this) ?? "barrier";

    internal bool Precedes(Message other) => When != other.When ? When < other.When : Sequence < other.Sequence;

    /// <summary>What it is and where it goes.</summary>
    public override string ToString()
    {
        if (Target is null)
            return $"{{ barrier={Arg1} }}";
        var text = new StringBuilder("{ ").Append(Callback is null ? $"what={What}" : $"callback={Callback.Method.Name}");
        if (Obj is not null)
            text.Append(" obj=").Append(Obj);
        return text.Append(" target=").Append(Target.GetType().Name).Append(" }").ToString();
    }
}
