using Akka.Actor;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>The calls through an interface, or those that apps make to a system service; of one method, or of all.</summary>
internal sealed record CallFilter(Type? Interface, string? Service, string? Method)
{
    public static CallFilter For(Type type, string? method) =>
        new(BinderContract.Of(type).Type, null, Known(method, type.Name, [type]));

    public static CallFilter For(string service, string? method, IEnumerable<string> serviceActors)
    {
        var services = serviceActors.Concat(Interfaces.Services).Distinct().Order(StringComparer.Ordinal).ToArray();
        return services.Contains(service)
            ? new(null, service, Known(method, service, [.. Interfaces.OfService(service)]))
            : throw new ArgumentException($"There is no system service '{service}'. There are: {string.Join(", ", services)}.");
    }

    public bool Covers(IActorRef recipient, Transaction call) => (Method ?? call.Method) == call.Method && (Interface is not null
        ? BinderContract.Of(Interface).Descriptor == call.Data.InterfaceToken
        : Uids.IsApp(call.Caller.Uid)
            && (Interfaces.ServiceOf(call.Data.InterfaceToken) == Service || Names.Of(recipient) == Service));

    /// <summary>A mistyped name would match nothing, and the test would pass for the wrong reason.</summary>
    private static string? Known(string? method, string owner, Type[] interfaces)
    {
        var name = method is null ? null : Interfaces.WithoutAsync(method);
        var names = interfaces.SelectMany(Interfaces.MethodsOf).Select(each => Interfaces.WithoutAsync(each.Name)).Distinct();
        return name is null || interfaces.Length == 0 || names.Contains(name)
            ? name
            : throw new ArgumentException($"{owner} has no method '{method}'. It has: {string.Join(", ", names)}.");
    }
}
