using Akka.Actor;

namespace AndroidActors.Messages.Binder;

/// <summary>A Binder call. Unless it is oneway, the receiver answers the sender with a <see cref="Reply"/>.</summary>
/// <param name="ObjectId">The target within the receiving actor.</param>
/// <param name="Code">The method's number in its interface, from 1.</param>
/// <param name="Method">The method's name, for probes and traces only.</param>
/// <param name="Data">The interface token and the arguments.</param>
/// <param name="Caller">Stamped by the Binder layer, never by the caller's code.</param>
/// <param name="CallId">Pairs the reply with the call; 0 for oneway.</param>
/// <param name="Waiting">The loopers that wait for this call, innermost first.</param>
internal sealed record Transaction(
    int ObjectId, int Code, string Method, Parcel Data, CallingIdentity Caller, long CallId, CallFrame? Waiting)
{
    public bool Oneway => CallId == 0;
}

/// <summary>The outcome of a two-way <see cref="Transaction"/>: a value, or a failure.</summary>
internal sealed record Reply(long CallId, object? Value, CallFailure? Failure);

/// <summary>An exception on its way back. Only its kind and message cross, as on Android.</summary>
internal sealed record CallFailure(FailureKind Kind, string Message);

internal enum FailureKind { Remote, Security, Argument, State, NotSupported, TooLarge, DeadObject, Storage }

/// <summary>
/// A looper that waits in a two-way call, and so serves calls that come back to objects of <paramref name="Owner"/>.
/// </summary>
internal sealed record CallFrame(IActorRef Owner, IActorRef Looper, CallFrame? Outer);

/// <summary>Who makes a Binder call.</summary>
/// <param name="Uid">The caller's uid.</param>
/// <param name="Pid">The caller's pid; 0 in a oneway call.</param>
public sealed record CallingIdentity(int Uid, int Pid);
