using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using AndroidActors.Messages.Binder;
using Hyperion.ValueSerializers;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// Hyperion with an allow-list. Both of Akka's own ways to give it one fail: one refuses everything, the other is ignored.
/// </summary>
internal sealed class MessageSerializer : HyperionSerializer
{
    private const int TypeValueManifest = 16;

    // Hyperion loads the type that a System.Type value names without asking the filter, and has no setting against that.
    public MessageSerializer(ExtendedActorSystem system) : base(system, new HyperionSerializerSettings(
        preserveObjectReferences: false, versionTolerance: false, typeof(BinderTypes), [], [], disallowUnsafeType: true,
        new AllowedTypes())) => ReadersOf(HyperionOf(this))[TypeValueManifest] = new NoTypeValues();

    public override object FromBinary(byte[] bytes, Type type)
    {
        try
        {
            return base.FromBinary(bytes, type);
        }
        catch (Exception exception)
        {
            var cause = exception.GetBaseException();
            throw Refusal.Of(system, cause is Hyperion.Internal.EvilDeserializationException evil
                ? $"its type {evil.BadTypeString} is not allowed"
                : cause.Message);
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_serializer")]
    private static extern ref Hyperion.Serializer HyperionOf(HyperionSerializer wrapper);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_deserializerLookup")]
    private static extern ref ValueSerializer[] ReadersOf(Hyperion.Serializer serializer);

    private sealed class NoTypeValues : ValueSerializer
    {
        public override object ReadValue(Stream stream, Hyperion.DeserializerSession session) =>
            throw new SerializationException("a System.Type is not accepted as a value");

        public override Type GetElementType() => typeof(Type);

        public override void WriteManifest(Stream stream, Hyperion.SerializerSession session) =>
            throw new NotSupportedException();

        public override void WriteValue(Stream stream, object value, Hyperion.SerializerSession session) =>
            throw new NotSupportedException();
    }

    /// <summary>Nearly every message has these. They cross as a number, in place of their names.</summary>
    private sealed class BinderTypes : IKnownTypesProvider
    {
        public IEnumerable<Type> GetKnownTypes() =>
            [typeof(Transaction), typeof(Parcel), typeof(CallingIdentity), typeof(Reply)];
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

/// <summary>
/// Takes the place of the serializer of Akka's remote deployment, by which a peer could create an actor of any class.
/// </summary>
internal sealed class NoDeploymentSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override int Identifier => 3;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException("Actors are not deployed remotely.");

    public override object FromBinary(byte[] bytes, Type type) => throw Refusal.Of(system, "remote deployment is not accepted");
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
