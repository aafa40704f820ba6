using System.Reflection;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.TestKit.Xunit2;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Hosting.Device.Cluster;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Cluster;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Tests.Cluster;

/// <summary>
/// What crosses between nodes. The types are found by reflection, so a new message is covered as it is written.
/// </summary>
public sealed class SerializationTests : TestKit
{
    /// <summary>These pass only between the actors of system_server. So do the types nested in them.</summary>
    private static readonly ImmutableHashSet<Type> NodeLocal =
        [typeof(PackageIndex), typeof(FilterIndex), typeof(PackagesChanged)];

    private readonly MessageSerializer _serializer;
    private readonly Samples _samples;

    public SerializationTests() : base("akka.loglevel = OFF") =>
        (_serializer, _samples) = (new MessageSerializer((ExtendedActorSystem)Sys), new Samples(TestActor));

    public static TheoryData<string> ForeignValues => [.. Foreign.Keys];

    private static Dictionary<string, object> Foreign => new()
    {
        ["a class of the framework"] = new Version(1, 2),
        ["a class of another assembly"] = new Stranger("x"),
        ["a class of the product that is no message"] = new Endpoint("host", 1),
        ["inside a message"] = new Versioned(1, new Stranger("x")),
        ["as a type argument"] = new Blob<Stranger?>(null),
        ["as the element of an array"] = Array.Empty<Stranger>(),
        ["a mutable list"] = new List<string> { "x" },
        ["an exception"] = new InvalidOperationException("x"),
        ["a delegate"] = new Func<string>(Path.GetTempPath),
        ["a type"] = typeof(Stranger),
        ["a type inside a message"] = new Versioned(1, typeof(Stranger)),
        ["an allowed type as a value"] = new Versioned(1, typeof(Intent)),
    };

    [Fact]
    public void Every_message_arrives_as_it_was_sent()
    {
        var types = Samples.Messages.GetTypes().Where(IsMessage)
            .Select(type => type.IsGenericTypeDefinition
                ? type.MakeGenericType([.. type.GetGenericArguments().Select(_ => typeof(string))])
                : type)
            .ToArray();

        Assert.Contains(typeof(Transaction), types);
        AssertNone(types.Select(type => Fault($"{type}", () => Array.ForEach(_samples.Of(type), AssertRoundTrip))));
    }

    [Fact]
    public void Every_parameter_and_result_of_a_Binder_interface_fits_a_Parcel_and_arrives()
    {
        var interfaces = Directory.GetFiles(AppContext.BaseDirectory, "AndroidActors.*.dll")
            .Select(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)))
            .Where(assembly => assembly != GetType().Assembly)
            .SelectMany(assembly => assembly.GetTypes()).Where(type => type.IsDefined(typeof(BinderInterfaceAttribute)))
            .ToArray();

        Assert.Contains(typeof(IPackageManager), interfaces);
        AssertNone(interfaces.SelectMany(FaultsOf));
    }

    [Fact]
    public void The_check_finds_what_a_Parcel_would_refuse() =>
        Assert.Equal(typeof(IUnfit).GetMethods().Length, FaultsOf(typeof(IUnfit)).Count(fault => fault is not null));

    [Fact]
    public void Whatever_a_Bundle_takes_arrives()
    {
        var bundle = Bundle.Empty.With("null", null).With("nested", new int[]?[] { [1], null })
            .With("names", new[] { "a", null });
        foreach (var type in typeof(int).Assembly.GetTypes().Where(type => type.IsPrimitive).Append(typeof(TimeSpan))
            .Append(typeof(IntentFlags)))
        {
            // A Bundle may refuse a type, but it may not take one and then lose it.
            var values = Array.CreateInstance(type, 1);
            if (Record.Exception(() => Bundle.Empty.With("value", values)) is null)
                bundle = bundle.With(type.Name, values.GetValue(0)).With(type.Name + "[]", values);
        }

        Assert.True(bundle.ContainsKey("Double[]"));
        AssertRoundTrip(bundle);
    }

    [Theory]
    [MemberData(nameof(ForeignValues))]
    public void A_foreign_type_is_refused_even_after_other_code_has_read_it_with_Hyperion(string kind)
    {
        var plain = new Hyperion.Serializer();
        using var stream = new MemoryStream();
        plain.Serialize(Foreign[kind], stream);
        Assert.Throws<SerializationException>(() => _serializer.FromBinary(stream.ToArray(), typeof(object)));

        // Hyperion caches the type names that it has loaded. Another reader in the process must not open the filter.
        stream.Position = 0;
        plain.Deserialize(stream);

        Assert.Throws<SerializationException>(() => _serializer.FromBinary(stream.ToArray(), typeof(object)));
    }

    private static bool IsMessage(Type type) =>
        type is { IsAbstract: false, Namespace: { } space } && space.StartsWith("AndroidActors.", StringComparison.Ordinal)
        && !type.FullName!.Contains('<') && !type.IsAssignableTo(typeof(Exception)) && !type.IsAssignableTo(typeof(Attribute))
        && !NodeLocal.Contains(type) && !NodeLocal.Contains(type.DeclaringType!)
        // What a static class keeps to itself is no message.
        && type is not { IsNestedPrivate: true, DeclaringType: { IsAbstract: true, IsSealed: true } };

    private static string? Fault(string subject, Action check) =>
        Record.Exception(check) is { } failure ? $"{subject}: {failure.GetBaseException().Message}" : null;

    private static void AssertNone(IEnumerable<string?> faults)
    {
        var found = string.Join('\n', faults.OfType<string>());
        Assert.True(found.Length == 0,
            $"These cannot cross between nodes. Change them, or list them in {nameof(NodeLocal)}:\n{found}");
    }

    private IEnumerable<string?> FaultsOf(Type binder) =>
        from method in binder.GetInterfaces().Append(binder).SelectMany(face => face.GetMethods())
            .Where(method => !method.IsStatic)
        from type in method.GetParameters().Select(parameter => parameter.ParameterType)
            .Concat(method.ReturnType.GenericTypeArguments)
        select Fault($"{binder.Name}.{method.Name}, {type}", () =>
        {
            BinderContract.Of(binder);
            if (type.IsInterface)
            {
                Assert.True(type.IsDefined(typeof(BinderInterfaceAttribute)),
                    "an interface travels as a Binder object, and this is none");
                return;
            }
            foreach (var value in Samples.ConcreteKindsOf(type).SelectMany(_samples.Of))
                AssertRoundTrip(new Parcel("token", [value]));
        });

    private void AssertRoundTrip(object message) =>
        Assert.Equal(
            Samples.Spell(message), Samples.Spell(_serializer.FromBinary(_serializer.ToBinary(message), typeof(object))));

    private sealed record Stranger(string Text);

    private interface IUnfit
    {
        void Take(ImmutableArray<string> names);

        void Take(IReadOnlyList<string> names);

        void Take(Blob<Stranger> foreign);

        Task<NodeView> GiveAsync();
    }
}
