using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Actors.Os.Scheduling;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Audit;

/// <summary>
/// Visits every record that an actor holds. It goes by the fields, so a new table is audited without anyone listing it.
/// </summary>
/// <param name="visit">Gets each record once, with the name of the field that it was first found in.</param>
/// <param name="census">If given, the entries of each field's collections are added up in it.</param>
internal sealed class RecordWalk(Action<object, string> visit, Dictionary<string, int>? census)
{
    /// <summary>What other threads use too.</summary>
    private static readonly ImmutableArray<Type> Shared =
    [
        typeof(Kernel), typeof(Clock), typeof(Clock.Alarm), typeof(ProcessState), typeof(SystemContext), typeof(BinderProxy),
        typeof(BinderContract), typeof(Looper), typeof(LooperMailbox), typeof(Arrivals), typeof(ActorBase), typeof(Delegate),
    ];

    /// <summary>Values that are passed around whole, and cannot refer to a process.</summary>
    private static readonly ImmutableArray<string> PlainNamespaces =
        ["Content", "Packages", "Logging", "Boot", "Binder", "Users"];

    // Facts about types, which are the same for every device.
    private static readonly ConcurrentDictionary<Type, Shape?> Shapes = new();
    private static readonly ConcurrentDictionary<Type, Shape> Roots = new();

    private readonly HashSet<object> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly Stack<(object Value, Shape Shape, string Field)> _open = new();

    /// <summary>Runs work as a message of an actor of this node, which may then read its own state.</summary>
    public static Task<T> OnActorAsync<T>(IActorRef actor, Func<BinderThread, T> work)
    {
        // Were its continuations asynchronous, a WhenAll would go on in the thread pool, which "settled" does not see.
        var outcome = new TaskCompletionSource<T>();
        actor.Tell(new Continuation(() =>
        {
            try
            {
                outcome.SetResult(work(BinderThread.Required));
            }
            catch (Exception exception)
            {
                outcome.SetException(new InvalidOperationException($"The audit of {actor.Path.Name} failed: {exception}"));
            }
        }));
        return outcome.Task;
    }

    public void From(object root)
    {
        _seen.Add(root);
        _open.Push(
            (root, Roots.GetOrAdd(root.GetType(), type => new(FieldsOf(type), IsCollection: false, HasRecords: true)), ""));
        while (_open.TryPop(out var next))
        {
            var (value, shape, field) = next;
            if (shape.IsCollection)
            {
                AddEntries((IEnumerable)value, shape, field);
                continue;
            }

            visit(value, field);
            foreach (var (info, name) in shape.Fields)
                Add(info.GetValue(value), name ?? field);
        }
    }

    private static Shape? Describe(Type type) =>
        IsPlain(type) ? null
        : type.IsArray ? new([], IsCollection: true, !IsPlain(type.GetElementType()!))
        : IsOurs(type) || IsPair(type) ? new(FieldsOf(type), IsCollection: false, HasRecords: true)
        : type.IsAssignableTo(typeof(IEnumerable)) ? new([], IsCollection: true, !type.GenericTypeArguments.All(IsPlain))
        : null;

    private static bool IsOurs(Type type) =>
        type.Assembly == typeof(RecordWalk).Assembly || type.Assembly == typeof(AppProcess).Assembly;

    private static bool IsPair(Type type) => type.IsAssignableTo(typeof(ITuple))
        || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(KeyValuePair<,>));

    private static bool IsPlain(Type type) =>
        type.IsPrimitive || type.IsEnum || type == typeof(string) || type == typeof(TimeSpan) || type == typeof(ProcessKey)
        || Shared.Any(type.IsAssignableTo)
        || (type.Assembly == typeof(AppProcess).Assembly && PlainNamespaces.Contains(type.Namespace!.Split('.')[^1]));

    /// <summary>A pair's fields have no name of their own.</summary>
    private static (FieldInfo, string?)[] FieldsOf(Type type)
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        List<(FieldInfo, string?)> fields = [];
        for (var level = type; level is not null && (level == type || IsOurs(level)); level = level.BaseType)
        {
            foreach (var field in level.GetFields(Own).Where(field => !IsPlain(field.FieldType)))
            {
                if (!field.IsDefined(typeof(HistoryAttribute)))
                    fields.Add((field, IsPair(type) ? null : $"{level.Name}.{field.Name.TrimStart('<', '_').Split('>')[0]}"));
            }
        }

        return [.. fields];
    }

    private void Add(object? value, string field)
    {
        if (value is not null && Shapes.GetOrAdd(value.GetType(), Describe) is { } shape
            && (value is ValueType || _seen.Add(value)))
            _open.Push((value, shape, field));
    }

    private void AddEntries(IEnumerable collection, Shape shape, string field)
    {
        // An ImmutableArray that was never set cannot be enumerated, and is the only collection that is a value.
        if ((census is null && !shape.HasRecords) || (collection is ValueType && collection.GetHashCode() == 0))
            return;
        var count = 0;
        foreach (var entry in collection)
        {
            count++;
            Add(entry, field);
        }

        if (count > 0)
            census?[field] = census.GetValueOrDefault(field) + count;
    }

    private sealed record Shape((FieldInfo Info, string? Name)[] Fields, bool IsCollection, bool HasRecords);
}
