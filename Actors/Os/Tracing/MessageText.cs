using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Os.Tracing;

/// <summary>A message as text. It is made at once, so that a trace keeps no large message and no dead actor alive.</summary>
internal static partial class MessageText
{
    private const int MaxText = 300;
    private const int MaxItems = 8;

    // A fact about types, which is the same for every device.
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Properties = new();

    public static (TraceKind Kind, string Name, ImmutableArray<TraceField> Fields) Describe(
        object message, BinderThread thread) =>
        message switch
        {
            Transaction call => (call.Oneway ? TraceKind.Oneway : TraceKind.Call, call.Method, FieldsOf(call, thread.Process)),
            Reply { Failure: { } failure } reply =>
                (TraceKind.Reply, thread.MethodOf(reply), [new("failure", Cut($"{failure.Kind}: {failure.Message}"))]),
            Reply reply => (TraceKind.Reply, thread.MethodOf(reply), reply.Value is null ? [] : [new("result", Of(reply.Value))]),
            Message post => (TraceKind.Post, Cut(post.Name), FieldsOf(post)),
            Continuation { Delay: { } delay } => (TraceKind.Timer, $"after {Of(delay)}", []),
            Terminated death => (TraceKind.Death, "died", death.AddressTerminated ? [new("cause", "its node was lost")] : []),
            Enum signal => (TraceKind.Message, signal.ToString(), []),
            _ => (TraceKind.Message, message.GetType().Name, FieldsOf(message)),
        };

    /// <summary>Never cuts between the halves of a surrogate pair.</summary>
    public static string Cut(string text) =>
        text.Length <= MaxText ? text : $"{text.AsSpan(0, char.IsLowSurrogate(text[MaxText]) ? MaxText - 1 : MaxText)}…";

    public static string Of(object? value) => Cut(value switch
    {
        null => "null",
        string text => text,
        TimeSpan time => string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.###} s"),
        IActorRef actor => Lanes.NameOf(actor),
        BinderHandle handle => $"{handle.Descriptor} in {Lanes.NameOf(handle.Owner)}",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Take(MaxItems + 1).Select(Item))}]",
        _ when value.GetType() is { Name: "Blob`1" } blob => Of(PropertiesOf(blob)[0].GetValue(value)),
        _ => WithoutTypeNames(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    });

    /// <summary>A record prints a collection among its members as the name of its type.</summary>
    private static string WithoutTypeNames(string text) =>
        text.Contains('`', StringComparison.Ordinal) ? TypeName().Replace(text, "…") : text;

    [GeneratedRegex(@"System\.[\w.]+`\d\[\S+\]")]
    private static partial Regex TypeName();

    private static string Item(object? item, int index) => index < MaxItems ? Of(item) : "…";

    private static ImmutableArray<TraceField> FieldsOf(Transaction call, ProcessState receiver) =>
    [
        new("interface", Cut(call.Data.InterfaceToken)),
        new("calling uid", Of(call.Caller.Uid)),
        .. call.Data.Values.ToArray().Select((value, index) =>
            new TraceField(BinderContract.ParameterName(call, index, receiver), Of(value))),
    ];

    /// <summary>An app's own object is shown by its type, since its ToString is app code.</summary>
    private static ImmutableArray<TraceField> FieldsOf(Message post) => post.Obj switch
    {
        null => [],
        string or IParcelable or ValueType => [new("obj", Of(post.Obj))],
        var other => [new("obj", other.GetType().Name)],
    };

    private static ImmutableArray<TraceField> FieldsOf(object message) =>
        [.. PropertiesOf(message.GetType()).Select(property => new TraceField(property.Name, Of(property.GetValue(message))))];

    private static PropertyInfo[] PropertiesOf(Type type) => Properties.GetOrAdd(type, static key =>
        Array.FindAll(key.GetProperties(BindingFlags.Instance | BindingFlags.Public), property => property.CanWrite));
}
