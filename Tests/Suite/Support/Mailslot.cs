using Akka.Actor;

namespace AndroidActors.Tests.Support;

/// <summary>
/// An address that keeps what it is sent. It takes messages on the sender's thread, so they are there once settled.
/// </summary>
internal sealed class Mailslot : MinimalActorRef
{
    private readonly List<(object Message, IActorRef Sender)> _held = [];
    private IActorRef? _target;

    public override ActorPath Path { get; } = new RootActorPath(Address.AllSystems) / $"mailslot-{Guid.NewGuid():N}";

    public override IActorRefProvider Provider => throw new NotSupportedException();

    public object[] Messages
    {
        get
        {
            lock (_held)
                return [.. _held.Select(held => held.Message)];
        }
    }

    /// <summary>Passes on what it holds, and from now on all that comes.</summary>
    public void OpenTo(IActorRef target)
    {
        lock (_held)
        {
            _target = target;
            _held.ForEach(held => target.Tell(held.Message, held.Sender));
        }
    }

    protected override void TellInternal(object message, IActorRef sender)
    {
        lock (_held)
        {
            _held.Add((message, sender));
            _target?.Tell(message, sender);
        }
    }
}
