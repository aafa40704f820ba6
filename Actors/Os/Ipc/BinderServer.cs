using System.Security;
using Akka.Actor;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Os.Ipc;

/// <summary>Serves the transactions that reach one actor. A method that awaits lets others in, as a thread pool would.</summary>
internal sealed class BinderServer(BinderThread thread)
{
    private readonly ProcessState _process = thread.Process;

    /// <summary>An object has an entry while one of its oneway calls runs; the rest wait in it.</summary>
    private Dictionary<int, Queue<(Transaction Call, IActorRef Caller)>>? _oneway;
    private int _bytes;
    private int _onewayBytes;

    public void Serve(Transaction transaction, IActorRef caller)
    {
        if (!TryReserve(transaction))
            Refuse(transaction, caller);
        else if (!transaction.Oneway)
            thread.Detach(RunAsync(transaction, caller));
        else if (_oneway is not null && _oneway.TryGetValue(transaction.ObjectId, out var waiting))
            waiting.Enqueue((transaction, caller));
        else if (RunAsync(transaction, caller) is { IsCompletedSuccessfully: false } running)
            thread.Detach(RunOnewayInOrderAsync(transaction.ObjectId, running));
    }

    private bool TryReserve(Transaction transaction)
    {
        var (size, buffer) = (transaction.Data.Size, _process.Kernel.BinderBuffer);
        if (_bytes + size > buffer || (transaction.Oneway && _onewayBytes + size > buffer / 2))
            return false;
        Account(transaction, size);
        return true;
    }

    private void Account(Transaction transaction, int bytes)
    {
        _bytes += bytes;
        _onewayBytes += transaction.Oneway ? bytes : 0;
    }

    private void Refuse(Transaction transaction, IActorRef caller)
    {
        var cause = $"data parcel size {transaction.Data.Size} bytes, with {_bytes} bytes of the receiver's buffer in use";
        if (transaction.Oneway)
            LogError($"!!! FAILED BINDER TRANSACTION !!! {transaction.Method} dropped: {cause}");
        else
            thread.Send(caller, new Reply(transaction.CallId, null, new CallFailure(FailureKind.TooLarge, cause)));
    }

    private async Task RunOnewayInOrderAsync(int objectId, Task first)
    {
        var waiting = new Queue<(Transaction Call, IActorRef Caller)>();
        (_oneway ??= []).Add(objectId, waiting);
        await first;
        while (waiting.TryDequeue(out var next))
            await RunAsync(next.Call, next.Caller);
        _oneway.Remove(objectId);
    }

    private async Task RunAsync(Transaction transaction, IActorRef caller)
    {
        var chain = Binder.BeginServing(transaction);
        var cause = thread.Cause;
        object? value = null;
        CallFailure? failure = null;
        try
        {
            if (_process.Kernel.BinderHook is { } hook && await hook.InterceptAsync(thread, caller, transaction) is { } answer)
            {
                (value, failure) = (answer.Value, answer.Failure);
            }
            else
            {
                var (target, contract) = _process.Resolve(transaction);
                var method = contract.Method(transaction.Code);
                var running = method.Invoke(_process, target, transaction.Data);
                if (running is not null)
                    await running;
                value = method.WriteResult(_process, running);
            }
            if (ParcelValue.SizeOf(value) is var size && size > _process.Kernel.BinderBuffer)
                (value, failure) = (null, new CallFailure(FailureKind.TooLarge, $"reply parcel size {size} bytes"));
        }
        catch (Exception exception) when (IsSurvivable(exception, transaction))
        {
            failure = PendingCall.Describe(exception);
            if (transaction.Oneway || failure.Kind == FailureKind.Remote)
                LogError($"*** Uncaught remote exception in {transaction.Method}: {exception}");
        }
        // What ended the wait may have come from outside the device, such as a database.
        thread.Cause ??= cause;
        chain?.Value = null;
        Account(transaction, -transaction.Data.Size);
        if (!transaction.Oneway && !_process.IsDead)
            thread.Send(caller, new Reply(transaction.CallId, value, failure));
    }

    private void LogError(string text) => new ProcessLog(_process).Error("JavaBinder", text);

    /// <summary>An app survives any exception in a Binder method. A system actor survives refusals, not its own faults.</summary>
    private bool IsSurvivable(Exception exception, Transaction transaction) =>
        _process.Host is not null
        || exception is SecurityException or ArgumentException or NotSupportedException or RemoteException or StorageException
        || (exception is InvalidOperationException && !transaction.Oneway);
}
