using System.Reflection;
using Akka.Actor;
using AndroidActors.Hosting.TestKit.Flows;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit;

/// <summary>A Binder call, or a message between the system's actors, as it reached its recipient.</summary>
public class DeviceMessage
{
    private const int SearchDepth = 4;

    private readonly object _message;

    internal DeviceMessage(IActorRef? sender, IActorRef recipient, object message) =>
        (From, To, _message) = (sender, recipient, message);

    /// <summary>A process, such as <c>sample.player:remote</c>, or a system service, such as <c>activity_task</c>.</summary>
    public string Sender => field ??= Names.Of(From);

    /// <summary>A name as for <see cref="Sender"/>.</summary>
    public string Recipient => field ??= Names.Of(To);

    /// <summary>The descriptor of the Binder interface, or null if this is no Binder call.</summary>
    public string? Interface => Call?.Data.InterfaceToken;

    /// <summary>The method's name without <c>Async</c>, or the name of the message's type.</summary>
    public string Method => Call?.Method ?? _message.GetType().Name;

    /// <summary>The arguments of a call. A value of one of the system's internal types appears as text.</summary>
    public IReadOnlyList<object?> Arguments =>
        [.. Values.Select(value => IsPublic(value) ? value : Names.Text(value))];

    internal IActorRef? From { get; }

    internal IActorRef To { get; }

    internal Transaction? Call => _message as Transaction;

    /// <summary>The C# interface, if the test has named it.</summary>
    internal Type? Contract { get; init; }

    private object?[] Values => Call is null ? [] : Interfaces.ArgumentsOf(Contract, Call);

    /// <summary>The first <typeparamref name="T"/> in the arguments, even inside an internal one.</summary>
    /// <exception cref="InvalidOperationException">There is none.</exception>
    public T Get<T>()
    {
        var level = Call is null ? [_message] : Values;
        for (var depth = 0; depth < SearchDepth; depth++, level = [.. level.SelectMany(PartsOf)])
        {
            foreach (var found in level.OfType<T>())
                return found is Array array ? (T)array.Clone() : found;
        }
        throw new InvalidOperationException($"There is no {typeof(T).Name} in {this}");
    }

    /// <summary>The line that flows are matched against: <c>sender &gt; recipient: Method(arguments)</c>.</summary>
    public override string ToString() =>
        $"{Sender} > {Recipient}: {Method}{(Call is null ? "" : $"({string.Join(", ", Values.Select(Names.Text))})")}";

    private static bool IsPublic(object? value) => value?.GetType() is not { } type || type.IsVisible || !IsOurs(type);

    private static bool IsOurs(Type type) => type.Assembly == typeof(Parcel).Assembly;

    private static IEnumerable<object?> PartsOf(object? value) => value switch
    {
        _ when value is null || value.GetType().IsVisible => [],
        System.Collections.IEnumerable items => items.Cast<object?>(),
        _ => value.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(property => property.CanWrite && property.GetIndexParameters().Length == 0)
            .Select(property => property.GetValue(value)),
    };
}
