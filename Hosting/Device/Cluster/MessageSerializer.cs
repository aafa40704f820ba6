using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>Hyperion with an allow-list. Both of Akka's own ways to give it one fail: one refuses everything, the other is ignored.</summary>
internal sealed class MessageSerializer(ExtendedActorSystem system) : HyperionSerializer(system, new HyperionSerializerSettings(
    preserveObjectReferences: false, versionTolerance: false, typeof(NoKnownTypes), [], [], disallowUnsafeType: true, new AllowedTypes()))
{
    public override object FromBinary(byte[] bytes, Type type)
    {
        try
        {
            return base.FromBinary(bytes, type);
        }
        catch (Exception exception)
        {
            var cause = exception.GetBaseException();
            throw Refusal.Of(system, cause is Hyperion.Internal.EvilDeserializationException evil ? $"its type {evil.BadTypeString} is not allowed" : cause.Message);
        }
    }

    private sealed class NoKnownTypes : IKnownTypesProvider
    {
        public IEnumerable<Type> GetKnownTypes() => [];
    }
}

/// <summary>Takes the place of Akka's JSON serializer, which would read any type that a peer names.</summary>
internal sealed class NoJsonSerializer(ExtendedActorSystem system) : Serializer(system)
{
    /// <summary>Akka passes the JSON serializer's settings, whichever class has its name.</summary>
    public NoJsonSerializer(ExtendedActorSystem system, Akka.Configuration.Config _) : this(system)
    {
    }

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} is not sent as JSON.");

    public override object FromBinary(byte[] bytes, Type type) => throw Refusal.Of(system, "JSON is not accepted");
}

/// <summary>Published on the node's event stream for a message that was not read.</summary>
internal sealed record Refusal(string Cause)
{
    /// <summary>For this exception, Akka drops the one message and keeps the connection.</summary>
    public static SerializationException Of(ActorSystem system, string cause)
    {
        system.EventStream.Publish(new Refusal(cause));
        return new SerializationException(cause);
    }
}
