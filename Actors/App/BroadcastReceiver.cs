using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

/// <summary>
/// Receives broadcasts: declared in the manifest, with a new instance for each, or registered by a running component.
/// </summary>
public abstract class BroadcastReceiver
{
    /// <summary>The result so far. A new one reaches later receivers and the sender only if the broadcast is ordered.</summary>
    /// <exception cref="InvalidOperationException">
    /// Used outside <see cref="OnReceiveAsync"/>, or after <see cref="GoAsync"/>.
    /// </exception>
    public BroadcastResult Result
    {
        get => Current.Result;
        set => Current.Result = value;
    }

    /// <summary>Whether the current broadcast is ordered.</summary>
    public bool IsOrderedBroadcast => Pending?.Delivery.Ordered == true;

    /// <summary>Whether the current broadcast is a sticky one from before this receiver was registered.</summary>
    public bool IsInitialStickyBroadcast => Pending?.Delivery.InitialSticky == true;

    internal PendingResult? Pending { get; set; }

    private PendingResult Current => Pending ?? throw new InvalidOperationException("Call while result is not pending");

    /// <summary>Keeps an ordered broadcast from the receivers after this one.</summary>
    public void AbortBroadcast() => Current.AbortBroadcast();

    /// <summary>
    /// Keeps the broadcast open after <see cref="OnReceiveAsync"/> has ended and freed the looper, until
    /// <see cref="PendingResult.Finish"/>. The timeout still runs.
    /// </summary>
    public PendingResult GoAsync()
    {
        (var pending, Pending) = (Current, null);
        return pending;
    }

    /// <summary>Handles one broadcast. The looper is held until the task ends.</summary>
    protected internal abstract Task OnReceiveAsync(Context context, Intent intent);
}
