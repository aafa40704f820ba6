using System.Collections.Concurrent;
using System.Reflection;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>What AIDL would generate for a C# interface: its descriptor, and a transaction code per method.</summary>
internal sealed class BinderContract
{
    // Both hold facts about types, which are the same for every device.
    private static readonly ConcurrentDictionary<Type, BinderContract> ByInterface = new();
    private static readonly ConcurrentDictionary<(Type, string), BinderContract?> ByImplementation = new();

    private readonly BinderMethod[] _byCode;
    private readonly Dictionary<MethodInfo, BinderMethod> _byMethod = [];

    private BinderContract(Type type)
    {
        if (!type.IsInterface)
            throw new ArgumentException($"{type} is not an interface. Binder objects are called through interfaces.");
        var attribute = type.GetCustomAttribute<BinderInterfaceAttribute>();
        (Type, Descriptor, Service) = (type, attribute?.Descriptor ?? type.FullName!, attribute?.Service);
        var methods = new List<MethodInfo>();
        foreach (var declaring in type.GetInterfaces().OrderBy(other => other.FullName, StringComparer.Ordinal).Prepend(type))
            methods.AddRange(
                declaring.GetMethods(BindingFlags.Instance | BindingFlags.Public).OrderBy(method => method.MetadataToken));
        _byCode = [.. methods.Select((method, index) => _byMethod[method] = new BinderMethod(method, index + 1))];
    }

    public Type Type { get; }

    public string Descriptor { get; }

    public string? Service { get; }

    public static BinderContract Of(Type type) => ByInterface.GetOrAdd(type, static key => new BinderContract(key));

    public static BinderContract? ImplementedBy(Type implementation, string descriptor) =>
        ByImplementation.GetOrAdd((implementation, descriptor), static key => key.Item1.GetInterfaces()
            .Where(type => type.GetCustomAttribute<BinderInterfaceAttribute>()?.Descriptor == key.Item2)
            .Select(Of)
            .FirstOrDefault());

    /// <summary>For traces.</summary>
    public static string ParameterName(Transaction call, int index, ProcessState receiver) =>
        receiver.ContractOf(call)?._byCode.ElementAtOrDefault(call.Code - 1)?.ParameterName(index) ?? $"argument {index + 1}";

    public BinderMethod Method(MethodInfo method) => _byMethod[method];

    public BinderMethod Method(int code) => code >= 1 && code <= _byCode.Length
        ? _byCode[code - 1]
        : throw new RemoteException($"{Descriptor} has no transaction code {code}");
}
