using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using Akka.Actor;
using AndroidActors.Messages.Content;

namespace AndroidActors.Tests.Cluster;

/// <summary>Makes values of any message type by reflection, and spells values out so that two can be compared.</summary>
internal sealed class Samples(IActorRef actor)
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly Stack<Type> _making = [];
    private readonly NullabilityInfoContext _nullability = new();
    private int _counter;

    private enum Shape
    {
        /// <summary>Every field has a value of its own, and every collection has items.</summary>
        Full,

        /// <summary>What may be null is null, and collections are empty.</summary>
        Bare,

        /// <summary>As its constructor leaves it, which shows a default ImmutableArray or a custom comparer.</summary>
        Constructed,
    }

    public static Assembly Messages => typeof(ComponentName).Assembly;

    public static IEnumerable<Type> ConcreteKindsOf(Type type) => !type.IsAbstract
        ? [type]
        : Messages.GetTypes().Where(kind => !kind.IsAbstract && !kind.ContainsGenericParameters && kind.IsAssignableTo(type));

    /// <summary>Equal for two values only if their types and all their fields are.</summary>
    public static string Spell(object? value) => value switch
    {
        null => "null",
        IActorRef reference => reference.Path.ToStringWithUid(),
        string text => $"\"{text}\"",
        DateTimeOffset time => time.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
        IConvertible or TimeSpan or Guid or nint or nuint => $"{value.GetType().Name} {value}",
        IList items => $"{value.GetType()}[{string.Join(", ", items.Cast<object?>().Select(Spell))}]",
        IEnumerable items when value.GetType().Assembly != Messages =>
            $"{value.GetType()} by {value.GetType().GetProperty("KeyComparer")?.GetValue(value)?.GetType()}"
            + $"[{string.Join(", ", items.Cast<object?>().Select(Spell).Order(StringComparer.Ordinal))}]",
        _ => $"{value.GetType()}({string.Join(", ", FieldsOf(value.GetType()).Select(field => Spell(field.GetValue(value))))})",
    };

    /// <exception cref="NotSupportedException">The type holds something that no message may hold.</exception>
    public object[] Of(Type type) => [.. Enum.GetValues<Shape>().Select(shape => Make(type, shape))];

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(Instance | BindingFlags.DeclaredOnly).Concat(FieldsOf(type.BaseType));

    private object Make(Type type, Shape shape)
    {
        var number = (++_counter % 100) + 1;
        // A type that contains itself ends in a bare one.
        shape = _making.Count(outer => outer == type) > 1 ? Shape.Bare : shape;
        var underlying = Nullable.GetUnderlyingType(type);
        return type switch
        {
            _ when underlying is not null => Make(underlying, shape),
            _ when type == typeof(string) => $"tëxt 😀 {_counter}",
            _ when type == typeof(object) => new ComponentName("any", $"{number}"),
            _ when type == typeof(IActorRef) => actor,
            _ when type == typeof(TimeSpan) => TimeSpan.FromTicks(number),
            _ when type == typeof(DateTime) => DateTime.UnixEpoch.AddTicks(number),
            _ when type == typeof(DateTimeOffset) => DateTimeOffset.UnixEpoch.AddTicks(number),
            _ when type == typeof(Guid) => new Guid(number, 1, 2, new byte[8]),
            { IsEnum: true } => Enum.GetValues(type).Cast<object>().Last(),
            { IsPrimitive: true } => Convert.ChangeType(number, type, CultureInfo.InvariantCulture),
            { IsSZArray: true } => Items(type.GetElementType()!, shape),
            { Namespace: "System.Collections.Immutable", IsInterface: false } => Collection(type, shape),
            { IsAbstract: true } when type.Assembly == Messages => Make(ConcreteKindsOf(type).First(), shape),
            _ when type.Assembly == Messages || type is { IsValueType: true, IsGenericType: true, IsByRefLike: false } =>
                Composite(type, shape),
            _ => throw new NotSupportedException(
                $"it holds a {type}; use an array, an immutable collection or a type of Messages"),
        };
    }

    private Array Items(Type type, Shape shape)
    {
        var made = Enumerable.Range(0, shape == Shape.Bare ? 0 : 2).Select(_ => Make(type, shape)).ToArray();
        var items = Array.CreateInstance(type, made.Length);
        Array.Copy(made, items, made.Length);
        return items;
    }

    private object Collection(Type type, Shape shape)
    {
        var collection = type.GetField("Empty")!.GetValue(null)!;
        var item = type.GetInterfaces().Single(face => face.Name == typeof(IEnumerable<>).Name).GenericTypeArguments[0];
        foreach (var value in Items(item, shape))
        {
            collection = type.GenericTypeArguments.Length == 1
                ? type.GetMethod("Add")!.Invoke(collection, [value])!
                : type.GetMethod("SetItem")!.Invoke(collection, [.. FieldsOf(item).Select(field => field.GetValue(value))])!;
        }
        return collection;
    }

    private object Composite(Type type, Shape shape)
    {
        _making.Push(type);
        try
        {
            if (shape == Shape.Constructed && type.Assembly == Messages && Construct(type) is { } constructed)
                return constructed;
            var value = RuntimeHelpers.GetUninitializedObject(type);
            foreach (var field in FieldsOf(type))
            {
                if (shape != Shape.Bare || _nullability.Create(field).ReadState != NullabilityState.Nullable)
                    field.SetValue(value, Make(field.FieldType, shape));
            }
            return value;
        }
        finally
        {
            _making.Pop();
        }
    }

    private object? Construct(Type type)
    {
        var constructor = type.GetConstructors(Instance)
            .FirstOrDefault(candidate => candidate.GetParameters() is not [var only] || only.ParameterType != type);
        try
        {
            var value = constructor?.Invoke([.. constructor.GetParameters()
                .Select(parameter => parameter.IsOptional ? Type.Missing : Make(parameter.ParameterType, Shape.Constructed))]);
            foreach (var property in type.GetProperties(Instance)
                .Where(property => property.IsDefined(typeof(RequiredMemberAttribute))))
                property.SetValue(value, Make(property.PropertyType, Shape.Constructed));
            return value;
        }
        catch (Exception exception) when (exception is TargetInvocationException or NotSupportedException)
        {
            // The constructor wants arguments that make sense, or that are no messages. Its fields are checked all the same.
            return null;
        }
    }
}
