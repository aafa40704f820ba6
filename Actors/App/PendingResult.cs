using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Logging;

namespace AndroidActors.Actors.App;

/// <summary>A broadcast that its receiver has not finished yet. It may be handed to any thread.</summary>
public sealed class PendingResult
{
    private readonly IBroadcastManager _manager;
    private readonly ProcessLog _log;
    private BroadcastResult _result;
    private bool _abort;
    private int _finished;

    internal PendingResult(BroadcastDelivery delivery, IBroadcastManager manager, ProcessLog log) =>
        (Delivery, _result, _manager, _log) = (delivery, delivery.Result, manager, log);

    /// <summary>The result so far. A new one reaches later receivers and the sender only if the broadcast is ordered.</summary>
    public BroadcastResult Result
    {
        get => _result;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            WarnIfUnordered();
            _result = value;
        }
    }

    internal BroadcastDelivery Delivery { get; }

    /// <summary>Keeps an ordered broadcast from the receivers after this one.</summary>
    public void AbortBroadcast()
    {
        WarnIfUnordered();
        _abort = true;
    }

    /// <summary>Lets the broadcast go on.</summary>
    /// <exception cref="InvalidOperationException">It was finished before.</exception>
    public void Finish()
    {
        if (Interlocked.Exchange(ref _finished, 1) == 1)
            throw new InvalidOperationException("Broadcast already finished");
        if (Delivery.Token != 0)
            _manager.FinishReceiver(Delivery.Token, _result, _abort);
    }

    private void WarnIfUnordered()
    {
        if (Delivery is { Ordered: false, InitialSticky: false })
            _log.Write(LogBuffer.Main, LogPriority.Error, "BroadcastReceiver",
                "BroadcastReceiver trying to return result during a non-ordered broadcast");
    }
}
