namespace AndroidActors.Messages.Binder;

/// <summary>A Binder call failed for a reason other than the callee's own refusal.</summary>
/// <param name="message">The cause.</param>
public class RemoteException(string message) : Exception(message);

/// <summary>The process that had the Binder object is gone.</summary>
/// <param name="message">Which call failed.</param>
public sealed class DeadObjectException(string message) : RemoteException(message);

/// <summary>The arguments or the result do not fit into the receiver's Binder buffer.</summary>
/// <param name="message">The size that did not fit.</param>
public sealed class TransactionTooLargeException(string message) : RemoteException(message);
