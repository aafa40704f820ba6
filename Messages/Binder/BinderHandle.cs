using Akka.Actor;

namespace AndroidActors.Messages.Binder;

/// <summary>A reference to a Binder object, valid in every process and on every node.</summary>
public sealed record BinderHandle : IParcelable
{
    internal BinderHandle(IActorRef owner, int id, string descriptor) => (Owner, Id, Descriptor) = (owner, id, descriptor);

    /// <summary>The name of the interface that the object implements.</summary>
    public string Descriptor { get; }

    /// <summary>The actor that serves the object's transactions. The object dies with it.</summary>
    internal IActorRef Owner { get; }

    internal int Id { get; }

    int IParcelable.ParcelSize => 24;
}
