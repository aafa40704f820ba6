using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc.Marshalling;

/// <summary>Chooses the marshallers for one method of an app's interface, and refuses a type that cannot travel.</summary>
internal sealed class MarshallerFactory(MethodInfo method)
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ImmutableArray<Type> Lists =
    [
        typeof(IEnumerable<>), typeof(ICollection<>), typeof(IReadOnlyCollection<>), typeof(List<>), typeof(IList<>),
        typeof(IReadOnlyList<>), typeof(HashSet<>), typeof(ISet<>), typeof(IReadOnlySet<>), typeof(ImmutableArray<>),
        typeof(ImmutableList<>), typeof(IImmutableList<>), typeof(ImmutableHashSet<>), typeof(IImmutableSet<>),
    ];

    private static readonly ImmutableArray<Type> Dictionaries =
    [
        typeof(Dictionary<,>), typeof(IDictionary<,>), typeof(IReadOnlyDictionary<,>), typeof(ImmutableDictionary<,>),
        typeof(IImmutableDictionary<,>),
    ];

    private readonly Dictionary<Type, RecordMarshaller> _records = [];

    /// <param name="type">The declared type.</param>
    /// <param name="path">Where it stands, such as <c>track.Cover</c>.</param>
    /// <param name="depth">How many types it is inside of.</param>
    /// <exception cref="ArgumentException">It cannot travel.</exception>
    public Marshaller For(Type type, string path, int depth = 0)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(object) || ParcelValue.IsSupported(type))
            return new PlainMarshaller(type);
        if (Scalar(type) is { } scalar)
            return scalar;
        if (++depth > Marshaller.MaxDepth)
            throw Refusal(type, path, "it is nested too deeply");
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        if (type.IsSZArray || Lists.Contains(definition))
        {
            var item = type.GetElementType() ?? type.GenericTypeArguments[0];
            return Create(typeof(CollectionMarshaller<>), For(item, path + "[]", depth), [item]);
        }
        if (Dictionaries.Contains(definition))
        {
            var entry = For(typeof(KeyValuePair<,>).MakeGenericType(type.GenericTypeArguments), path + "[]", depth);
            return Create(typeof(DictionaryMarshaller<,>), entry, type.GenericTypeArguments);
        }
        if (type.IsAssignableTo(typeof(Delegate)))
            throw Refusal(type, path, "use an interface for a callback");
        if (definition == typeof(IAsyncEnumerable<>)
            || (type.IsAssignableTo(typeof(IEnumerable)) && (type.IsInterface || !IsApps(type))))
            throw Refusal(type, path, "use an array, a List, a HashSet or a Dictionary");
        if (type.IsInterface)
            return new ObjectMarshaller(type);
        var isTuple = definition == typeof(KeyValuePair<,>) || (type.IsAssignableTo(typeof(ITuple)) && type.IsValueType);
        return isTuple || IsApps(type)
            ? Record(type, path, depth)
            : throw Refusal(type, path, "use numbers, text, enums, records of your own, collections of these, or an interface");

        Marshaller Create(Type kind, Marshaller items, Type[] arguments) =>
            (Marshaller)Activator.CreateInstance(kind.MakeGenericType(arguments), type, items)!;
    }

    /// <summary>The fields of the framework's classes and of the device's are no data that a copy could stand for.</summary>
    private static bool IsApps(Type type) =>
        !type.HasElementType && !type.IsByRefLike && !type.IsFunctionPointer && !type.IsDefined(typeof(InlineArrayAttribute))
        && type.Namespace?.Split('.')[0] is not ("System" or "Microsoft" or "Akka")
        && type.Assembly != typeof(Binder).Assembly && type.Assembly != typeof(Parcel).Assembly
        && (type.IsValueType || type.BaseType == typeof(object) || IsApps(type.BaseType!));

    private static ScalarMarshaller? Scalar(Type type)
    {
        var invariant = CultureInfo.InvariantCulture;
        if (type.IsEnum && Enum.GetUnderlyingType(type) is var number)
            return new(type, number, value => Convert.ChangeType(value, number, invariant), value => Enum.ToObject(type, value));
        return type == typeof(Guid) ? ScalarMarshaller.Of<Guid, string>(id => id.ToString(), Guid.Parse)
            : type == typeof(decimal)
                ? ScalarMarshaller.Of<decimal, string>(value => value.ToString(invariant), text => decimal.Parse(text, invariant))
            : type == typeof(DateTime) ? ScalarMarshaller.Of<DateTime, long>(time => time.ToBinary(), DateTime.FromBinary)
            : type == typeof(DateTimeOffset) ? ScalarMarshaller.Of<DateTimeOffset, string>(
                time => time.ToString("O", invariant), text => DateTimeOffset.ParseExact(text, "O", invariant))
            : type == typeof(DateOnly) ? ScalarMarshaller.Of<DateOnly, int>(day => day.DayNumber, DateOnly.FromDayNumber)
            : type == typeof(TimeOnly) ? ScalarMarshaller.Of<TimeOnly, long>(time => time.Ticks, ticks => new(ticks))
            : type == typeof(Uri)
                ? ScalarMarshaller.Of<Uri, string>(uri => uri.OriginalString, text => new(text, UriKind.RelativeOrAbsolute))
            : null;
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : FieldsOf(type.BaseType).Concat(type.GetFields(OwnFields).OrderBy(field => field.MetadataToken));

    private RecordMarshaller Record(Type type, string path, int depth)
    {
        // It is registered before its fields are looked at, since they may have its own type.
        if (_records.TryGetValue(type, out var known))
            return known;
        var record = _records[type] = new RecordMarshaller(type);
        foreach (var field in FieldsOf(type))
            record.Fields.Add((field, For(field.FieldType, $"{path}.{field.Name.TrimStart('<').Split('>')[0]}", depth)));
        foreach (var subclass in type.IsSealed ? [] : type.Assembly.GetTypes())
        {
            if (subclass is { IsAbstract: false, ContainsGenericParameters: false } && subclass.IsSubclassOf(type))
                record.Subclasses[subclass.ToString()] = Record(subclass, $"({path} as {subclass.Name})", depth);
        }
        return record;
    }

    private ArgumentException Refusal(Type type, string path, string advice) => new(
        $"{method.DeclaringType}.{method.Name} cannot be a Binder method. "
        + $"{path} is a {type}, which cannot cross processes: {advice}.");
}
