using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Akka.Actor;
using AndroidActors.Messages.Binder;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>Turns calls on an interface into transactions, with the identity of the process that holds it.</summary>
[SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it at run time.")]
internal class BinderProxy : DispatchProxy
{
    private const int FewCalls = 16;

    private ProcessState _process = null!;
    private BinderContract _contract = null!;

    public BinderHandle Handle { get; private set; } = null!;

    public static object Create(ProcessState process, BinderHandle handle, BinderContract contract)
    {
        var proxy = (BinderProxy)Create(contract.Type, typeof(BinderProxy));
        (proxy._process, proxy._contract, proxy.Handle) = (process, contract, handle);
        return proxy;
    }

    /// <summary>Asked at each call which user it is for.</summary>
    public Func<int?>? User { get; private set; }

    /// <summary>
    /// A proxy for the same object, whose calls are for that user. An object of this process is returned as is.
    /// </summary>
    public static T ForUser<T>(T service, Func<int?>? user) where T : class
    {
        if (user is null || service is not BinderProxy plain)
            return service;
        var proxy = Create(plain._process, plain.Handle, plain._contract);
        ((BinderProxy)proxy).User = user;
        return (T)proxy;
    }

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        var method = _contract.Method(targetMethod!);
        var data = method.WriteArguments(_process, _contract.Descriptor, args ?? [], User?.Invoke());
        var thread = BinderThread.Current is { } current && current.Process == _process ? current : null;
        var room = method.Oneway ? _process.Kernel.BinderBuffer / 2 : _process.Kernel.BinderBuffer;
        if (data.Size > room)
            throw new TransactionTooLargeException($"data parcel size {data.Size} bytes");
        // A thread that waits for each reply, or for a few at a time, limits itself.
        if ((method.Oneway || thread is not { OpenCalls: < FewCalls }) && _process.IsLimited(data.Size)
            && !_process.Limits.Outgoing.TryTake(Handle.Server, data.Size, room, out _))
        {
            throw new TransactionTooLargeException($"data parcel size {data.Size} bytes, with {room} bytes of this process's "
                + "earlier calls not yet read by the receiver (android.binder.buffer)");
        }

        return method.Oneway ? SendOneway(thread, method, data) : Call(thread, method, data);
    }

    private Task? SendOneway(BinderThread? thread, BinderMethod method, Parcel data)
    {
        if (_process.KnowsDead(Handle.Owner))
            throw new DeadObjectException($"{method.Name} failed: its process has died");
        if (!_process.IsDead)
        {
            if (thread is not null)
                thread.SendOneway(Handle, method, data);
            else
                Handle.Server.Tell(method.OnewayTransaction(_process, Handle, data), _process.Endpoint);
        }
        return method.ReturnsVoid ? null : Task.CompletedTask;
    }

    private Task Call(BinderThread? thread, BinderMethod method, Parcel data)
    {
        var call = method.NewCall(_process);
        if (_process.IsDead)
            return call.Task;
        if (thread is not null)
            thread.Call(Handle, method, data, call);
        else
            CallFromEndpoint(method, data, call);
        return call.Task;
    }

    /// <summary>A thread that is not the device's has no mailbox for the reply.</summary>
    private void CallFromEndpoint(BinderMethod method, Parcel data, PendingCall call) =>
        _process.Endpoint.Tell(
            new Continuation(() => BinderThread.Required.Call(Handle, method, data, call)), ActorRefs.NoSender);
}
