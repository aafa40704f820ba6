using System.Security;
using Akka.Actor;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>A two-way call that waits for its reply. The subclass knows the type of the task.</summary>
internal abstract class PendingCall
{
    public IActorRef? Owner { get; set; }

    /// <summary>In a nested call, the looper that serves it, which may quit while its process lives.</summary>
    public IActorRef? NestedIn { get; set; }

    public abstract string Method { get; }

    public abstract Task Task { get; }

    public abstract PendingCall Begin(ProcessState process, BinderMethod method);

    public abstract object? ResultOf(Task finished);

    public abstract void Complete(Reply reply);

    /// <summary>What the caller is told of an exception in the callee.</summary>
    public static CallFailure Describe(Exception exception) => exception switch
    {
        StorageException => new(FailureKind.Storage, exception.Message),
        SecurityException => new(FailureKind.Security, exception.Message),
        ArgumentException => new(FailureKind.Argument, exception.Message),
        InvalidOperationException => new(FailureKind.State, exception.Message),
        NotSupportedException => new(FailureKind.NotSupported, exception.Message),
        _ => new(FailureKind.Remote, $"{exception.GetType().Name}: {exception.Message}"),
    };

    protected static Exception Recreate(CallFailure failure) => failure.Kind switch
    {
        FailureKind.Security => new SecurityException(failure.Message),
        FailureKind.Storage => new StorageException(failure.Message),
        FailureKind.Argument => new ArgumentException(failure.Message),
        FailureKind.State => new InvalidOperationException(failure.Message),
        FailureKind.NotSupported => new NotSupportedException(failure.Message),
        FailureKind.TooLarge => new TransactionTooLargeException(failure.Message),
        FailureKind.DeadObject => new DeadObjectException(failure.Message),
        _ => new RemoteException(failure.Message),
    };
}

internal sealed class PendingCall<T> : PendingCall
{
    private readonly TaskCompletionSource<T> _outcome = new();
    private ProcessState _process = null!;
    private BinderMethod _method = null!;

    public override string Method => _method.Name;

    public override Task Task => _outcome.Task;

    public override PendingCall Begin(ProcessState process, BinderMethod method) =>
        new PendingCall<T> { _process = process, _method = method };

    public override object? ResultOf(Task finished) => ((Task<T>)finished).GetAwaiter().GetResult();

    public override void Complete(Reply reply)
    {
        if (reply.Failure is { } failure)
        {
            _outcome.SetException(Recreate(failure));
            return;
        }
        object? result;
        try
        {
            result = _method.ReadResult(_process, reply.Value);
        }
        catch (ArgumentException unreadable)
        {
            _outcome.SetException(unreadable);
            return;
        }
        _outcome.SetResult(result is null ? default! : (T)result);
    }
}
