using System.Reflection;
using AndroidActors.Actors.Os.Ipc.Marshalling;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>One method of a Binder interface, and how its values go into a Parcel and come out of one.</summary>
internal sealed class BinderMethod
{
    private readonly MethodInfo _method;
    private readonly Type[] _parameters;
    private readonly Type? _result;

    // Null for the system's own interfaces, whose values are Parcel values already.
    private readonly Marshaller[]? _argumentMarshallers;
    private readonly Marshaller? _resultMarshaller;
    private PendingCall? _prototype;

    public BinderMethod(MethodInfo method, int code)
    {
        var returns = method.ReturnType;
        _result = returns.IsGenericType && returns.GetGenericTypeDefinition() == typeof(Task<>)
            ? returns.GenericTypeArguments[0]
            : null;
        _parameters = Array.ConvertAll(method.GetParameters(), parameter => parameter.ParameterType);
        (_method, Code) = (method, code);
        Name = method.Name.EndsWith("Async", StringComparison.Ordinal) ? method.Name[..^5] : method.Name;
        Oneway = returns == typeof(void) || method.IsDefined(typeof(OnewayAttribute));
        var legalResult = _result is null ? returns == typeof(void) || returns == typeof(Task) : !Oneway;
        if (!legalResult || method.IsGenericMethod || Array.Exists(_parameters, type => type.IsByRef))
        {
            throw new ArgumentException(
                $"{method.DeclaringType}.{method.Name} cannot be a Binder method. It must return void, Task "
                + "or Task<T> (not when oneway), and have no type, ref or out parameters.");
        }
        if (method.DeclaringType!.Assembly == typeof(Parcel).Assembly)
            return;
        var marshallers = new MarshallerFactory(method);
        _argumentMarshallers = Array.ConvertAll(method.GetParameters(), each => marshallers.For(each.ParameterType, each.Name!));
        _resultMarshaller = _result is null ? null : marshallers.For(_result, "result");
    }

    public int Code { get; }

    public string Name { get; }

    public bool Oneway { get; }

    public Type? ResultType => _result;

    public bool ReturnsVoid => _method.ReturnType == typeof(void);

    private PendingCall Prototype => _prototype ??=
        (PendingCall)Activator.CreateInstance(typeof(PendingCall<>).MakeGenericType(_result ?? typeof(object)))!;

    public Parcel WriteArguments(ProcessState process, string descriptor, object?[] arguments, int? user = null)
    {
        for (var i = 0; i < arguments.Length; i++)
            arguments[i] = Flatten(process, arguments[i], _parameters[i], _argumentMarshallers?[i]);
        return new Parcel(descriptor, arguments) { User = user };
    }

    public Transaction OnewayTransaction(ProcessState process, BinderHandle target, Parcel data) =>
        new(target.Id, Code, Name, data, new CallingIdentity(process.Identity.Uid, 0), 0, null);

    public string? ParameterName(int index) => _method.GetParameters().ElementAtOrDefault(index)?.Name;

    public PendingCall NewCall(ProcessState process) => Prototype.Begin(process, this);

    /// <summary>Calls the implementation. Null for a void method.</summary>
    public Task? Invoke(ProcessState process, object target, Parcel data)
    {
        if (data.Values.Length != _parameters.Length)
            throw new ArgumentException($"{Name} got {data.Values.Length} arguments. Do both sides have the same interface?");
        var arguments = new object?[_parameters.Length];
        for (var i = 0; i < arguments.Length; i++)
            arguments[i] = Unflatten(process, data.Values[i], _parameters[i], _argumentMarshallers?[i]);
        return (Task?)_method.Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);
    }

    public object? WriteResult(ProcessState process, Task? finished) =>
        _result is null ? null : ParcelValue.Copy(Flatten(process, Prototype.ResultOf(finished!), _result, _resultMarshaller));

    public object? ReadResult(ProcessState process, object? value) =>
        _result is null ? null : Unflatten(process, value, _result, _resultMarshaller);

    /// <summary>The arguments as an observer outside any process sees them. A Binder object stays a handle.</summary>
    public object?[] InspectArguments(Parcel data) =>
    [
        .. data.Values.ToArray().Select((value, i) =>
            _argumentMarshallers is null || value is BinderHandle ? value : _argumentMarshallers[i].Read(null, value)),
    ];

    /// <summary>A result that comes from outside any process.</summary>
    public object? InjectResult(object? value) =>
        ParcelValue.Copy(_resultMarshaller is null ? value : _resultMarshaller.Write(null, value));

    // A value of an interface type is a Binder object: its handle travels.
    private static object? Flatten(ProcessState process, object? value, Type type, Marshaller? marshaller) =>
        marshaller is not null ? marshaller.Write(process, value)
        : value is not null && type.IsInterface ? process.Export(value, type) : value;

    private static object? Unflatten(ProcessState process, object? value, Type type, Marshaller? marshaller) =>
        marshaller is not null ? marshaller.Read(process, value)
        : value is BinderHandle handle && type.IsInterface ? process.Import(handle, type) : value;
}
