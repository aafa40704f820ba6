using Akka.Actor;

namespace AndroidActors.Messages.Binder;

/// <summary>A reference to a Binder object, valid in every process and on every node.</summary>
public sealed record BinderHandle : IParcelable
{
    internal BinderHandle(IActorRef owner, int id, string descriptor, IActorRef? server = null) =>
        (Owner, Id, Descriptor, Server) = (owner, id, descriptor, server ?? owner);

    /// <summary>The name of the interface that the object implements.</summary>
    public string Descriptor { get; }

    /// <summary>The actor that the object dies with: its process, or its system service.</summary>
    internal IActorRef Owner { get; }

    /// <summary>
    /// The actor that serves its transactions. In an app that is a looper, which can outlast a kill by blocking.
    /// </summary>
    internal IActorRef Server { get; }

    internal int Id { get; }

    int IParcelable.ParcelSize => 24;
}
