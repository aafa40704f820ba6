using System.Runtime.CompilerServices;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Users;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>
/// Calls between processes. Any C# interface will do: a method that returns a task is two-way, and a void method is oneway.
/// Use these members on a thread of the device, such as in a component's callback.
/// </summary>
public static class Binder
{
    private static readonly AsyncLocal<IncomingCall?> Incoming = new();

    /// <summary>The uid of the process whose call is being served; outside a call, this process's own.</summary>
    public static int CallingUid => Caller.Uid;

    /// <summary>
    /// The pid of the process whose call is being served, or 0 in a oneway call; outside a call, this process's own.
    /// </summary>
    public static int CallingPid => Caller.Pid;

    internal static CallingIdentity Caller => Incoming.Value?.Caller ?? BinderThread.Required.Process.AsCaller;

    /// <summary>The user that the call names. An app cannot name one.</summary>
    internal static int? RequestedUser => Incoming.Value?.User;

    /// <summary>
    /// The user that the call is for: the one that it names, or else the caller's. The shell's is the current one.
    /// </summary>
    internal static int TargetUser => RequestedUser ?? (CallingUid == Uids.Shell ? UserIds.Current : Uids.User(CallingUid));

    internal static CallFrame? Waiting => Incoming.Value?.Chain?.Value;

    /// <summary>Makes this process count as the caller, and returns who did before.</summary>
    public static CallingIdentity ClearCallingIdentity()
    {
        var caller = Caller;
        RestoreCallingIdentity(BinderThread.Required.Process.AsCaller);
        return caller;
    }

    /// <summary>Undoes <see cref="ClearCallingIdentity"/>.</summary>
    public static void RestoreCallingIdentity(CallingIdentity caller) =>
        Incoming.Value = new IncomingCall(caller, Incoming.Value?.Chain, RequestedUser);

    /// <summary>Makes an object callable from other processes through the interface <typeparamref name="T"/>.</summary>
    public static BinderHandle Export<T>(T target) where T : class => BinderThread.Required.Process.Export(target, typeof(T));

    /// <summary>A typed proxy for the handle, or the object itself if it lives in this process.</summary>
    public static T AsInterface<T>(BinderHandle handle) where T : class =>
        (T)BinderThread.Required.Process.Import(handle, typeof(T));

    /// <summary>
    /// Calls <paramref name="died"/> on this thread when the object's process dies. Dispose the result to unlink.
    /// </summary>
    /// <exception cref="DeadObjectException">It is known to be dead already.</exception>
    public static IDisposable LinkToDeath(BinderHandle handle, Action died)
    {
        var thread = BinderThread.Required;
        if (thread.Process.KnowsDead(handle.Owner))
            throw new DeadObjectException($"The process of {handle.Descriptor} has died");
        // A looper runs the notice as one of its messages, never in the middle of another.
        return thread.Looper is { } looper ? looper.LinkToDeath(thread, handle, died) : thread.LinkToDeath(handle.Owner, died);
    }

    /// <summary>Call only from an async method, whose end undoes it.</summary>
    /// <returns>The loopers that wait, if any. Empty it on replying, since later work is not nested in the call.</returns>
    internal static StrongBox<CallFrame?>? BeginServing(Transaction transaction)
    {
        var user = Uids.IsApp(transaction.Caller.Uid) ? null : transaction.Data.User;
        Incoming.Value = new IncomingCall(
            transaction.Caller, transaction.Waiting is null ? null : new(transaction.Waiting), user);
        return Incoming.Value.Chain;
    }

    /// <summary>The rest of the call that is being served is for this user.</summary>
    internal static void ServeForUser(int user) => Incoming.Value = Incoming.Value! with { User = user };

    private sealed record IncomingCall(CallingIdentity Caller, StrongBox<CallFrame?>? Chain, int? User);
}
