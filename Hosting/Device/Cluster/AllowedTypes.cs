using System.Reflection.Metadata;
using Hyperion;

namespace AndroidActors.Hosting.Device.Cluster;

/// <summary>
/// The types that may be read from the network: the product's messages, actor references, and plain values and collections.
/// </summary>
internal sealed class AllowedTypes : ITypeFilter
{
    private const string MessagesAssembly = "AndroidActors.Messages";

    private static readonly TypeNameParseOptions Limits = new() { MaxNodes = 64 };

    private static readonly ImmutableHashSet<string> Plain =
    [
        .. new[]
        {
            typeof(object), typeof(string), typeof(bool), typeof(char), typeof(byte), typeof(sbyte), typeof(short),
            typeof(ushort), typeof(int), typeof(uint), typeof(long), typeof(ulong), typeof(float), typeof(double),
            typeof(TimeSpan), typeof(DateTime), typeof(DateTimeOffset), typeof(Guid), typeof(Nullable<>), typeof(KeyValuePair<,>),
            typeof(ValueTuple<,>), typeof(ValueTuple<,,>),
            typeof(ImmutableArray<>), typeof(ImmutableList<>), typeof(ImmutableHashSet<>), typeof(ImmutableDictionary<,>),
            typeof(Akka.Actor.IActorRef), typeof(Akka.Actor.ActorRefBase.Surrogate), typeof(Akka.Actor.Nobody.NobodySurrogate),
        }.Select(type => type.FullName!),
    ];

    /// <summary>Hyperion shortens the name of the core library to something that is no assembly name.</summary>
    public bool IsAllowed(string typeName) =>
        TypeName.TryParse(typeName.Replace(",%core%", "", StringComparison.Ordinal), out var name, Limits) && IsAllowed(name);

    private static bool IsAllowed(TypeName name) => name switch
    {
        { IsSZArray: true } => IsAllowed(name.GetElementType()),
        { IsConstructedGenericType: true } =>
            IsAllowed(name.GetGenericTypeDefinition()) && name.GetGenericArguments().All(IsAllowed),
        { IsSimple: true } => Plain.Contains(name.FullName)
            || (name.FullName.StartsWith(MessagesAssembly + ".", StringComparison.Ordinal)
                && name.AssemblyName?.Name is MessagesAssembly or null),
        _ => false,
    };
}
