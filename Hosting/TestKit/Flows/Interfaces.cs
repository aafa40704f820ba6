using System.Reflection;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Hosting.TestKit.Flows;

/// <summary>Finds Binder interfaces by the names that a test or a transaction has for them.</summary>
internal static class Interfaces
{
    /// <summary>A service's parts, such as <c>activity/broadcasts</c>, are one service on Android and so to a test.</summary>
    private static readonly ImmutableDictionary<string, (Type Type, string? Service)> OfSystem = typeof(Parcel).Assembly
        .GetTypes().Where(type => type.IsInterface)
        .Select(type => (Type: type, Name: type.GetCustomAttribute<BinderInterfaceAttribute>()))
        .Where(entry => entry.Name is not null)
        .DistinctBy(entry => entry.Name!.Descriptor)
        .ToImmutableDictionary(entry => entry.Name!.Descriptor, entry => (entry.Type, entry.Name!.Service?.Split('/')[0]));

    public static IEnumerable<string> Services => OfSystem.Values.Select(entry => entry.Service).OfType<string>();

    public static string? ServiceOf(string descriptor) => OfSystem.GetValueOrDefault(descriptor).Service;

    public static IEnumerable<Type> OfService(string service) => OfSystem.Values
        .Where(entry => entry.Service == service).Select(entry => entry.Type).OrderBy(type => type.Name, StringComparer.Ordinal);

    public static IEnumerable<MethodInfo> MethodsOf(Type type) =>
        type.GetInterfaces().Prepend(type).SelectMany(each => each.GetMethods(BindingFlags.Instance | BindingFlags.Public));

    public static string WithoutAsync(string method) =>
        method.EndsWith("Async", StringComparison.Ordinal) ? method[..^5] : method;

    /// <summary>A test's value as a call's result. One of the wrong type would crash the caller, far from the mistake.</summary>
    public static object? AsResult(Type? known, Transaction call, object? value)
    {
        if ((known ?? Find(call.Data.InterfaceToken)) is not { } type)
            return ParcelValue.Copy(value);
        var method = BinderContract.Of(type).Method(call.Code);
        return method.ResultType switch
        {
            null when value is null => null,
            null => throw new ArgumentException($"{call.Method} returns nothing.", nameof(value)),
            { IsEnum: true } result when value is string name => Enum.IsDefined(result, name)
                ? Enum.Parse(result, name)
                : throw new ArgumentException($"{call.Method} returns one of {string.Join(", ", Enum.GetNames(result))}."),
            { IsInterface: true } when value is BinderHandle => value,
            var result when value is null && (!result.IsValueType || Nullable.GetUnderlyingType(result) is not null) => null,
            var result when result.IsInstanceOfType(value) => method.InjectResult(value),
            { IsVisible: false, IsEnum: false } result when result.Assembly == typeof(Parcel).Assembly =>
                throw new ArgumentException($"{call.Method} returns an internal value. Fail the call, or pass it on."),
            var result => throw new ArgumentException(
                $"{call.Method} returns {result.Name}, not {value?.GetType().Name ?? "null"}.", nameof(value)),
        };
    }

    /// <summary>Copies of a call's arguments, in which an app's records, enums and lists have their own types again.</summary>
    public static object?[] ArgumentsOf(Type? known, Transaction call) =>
        !OfSystem.ContainsKey(call.Data.InterfaceToken) && (known ?? Find(call.Data.InterfaceToken)) is { } type
            ? BinderContract.Of(type).Method(call.Code).InspectArguments(call.Data)
            : [.. call.Data.Values.ToArray().Select(ParcelValue.Copy)];

    private static Type? Find(string descriptor) => OfSystem.GetValueOrDefault(descriptor).Type
        ?? AppDomain.CurrentDomain.GetAssemblies().Where(_ => descriptor != "" && !descriptor.Contains(','))
            .Select(assembly => assembly.GetType(descriptor)).FirstOrDefault(type => type?.IsInterface == true);
}
