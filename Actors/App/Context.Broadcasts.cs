using AndroidActors.Actors.App.Broadcasts;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;

namespace AndroidActors.Actors.App;

public abstract partial class Context
{
    /// <summary>Sends a broadcast. Completes once it is queued, not when it has been received.</summary>
    /// <param name="intent">What has happened.</param>
    /// <param name="receiverPermission">What a receiver's app must hold.</param>
    /// <exception cref="System.Security.SecurityException">The action is protected.</exception>
    /// <exception cref="InvalidOperationException">Too many broadcasts of this app are waiting.</exception>
    public Task SendBroadcastAsync(Intent intent, string? receiverPermission = null) =>
        Package.Thread.Receivers.SendAsync(this, new BroadcastRequest(intent, receiverPermission), null);

    /// <summary>Sends a broadcast to one receiver after another, by priority. Each may change the result or abort it.</summary>
    /// <param name="intent">What has happened.</param>
    /// <param name="receiverPermission">What a receiver's app must hold.</param>
    /// <param name="resultReceiver">Gets the last result, even after an abort.</param>
    /// <param name="initial">The first result; by default code -1.</param>
    /// <exception cref="System.Security.SecurityException">The action is protected.</exception>
    /// <exception cref="InvalidOperationException">Too many broadcasts of this app are waiting.</exception>
    public Task SendOrderedBroadcastAsync(
        Intent intent, string? receiverPermission = null, BroadcastReceiver? resultReceiver = null,
        BroadcastResult? initial = null)
    {
        var first = initial ?? new(ActivityResult.Ok);
        var request = new BroadcastRequest(intent, receiverPermission) { Ordered = true, Initial = first };
        return Package.Thread.Receivers.SendAsync(this, request, resultReceiver);
    }

    /// <summary>
    /// Sends a broadcast that also stays for receivers that register later. Needs the permission BROADCAST_STICKY.
    /// </summary>
    public Task SendStickyBroadcastAsync(Intent intent) =>
        Package.Thread.Receivers.SendAsync(this, new BroadcastRequest(intent) { Sticky = true }, null);

    /// <summary>Withdraws a sticky broadcast. Needs the permission BROADCAST_STICKY.</summary>
    public async Task RemoveStickyBroadcastAsync(Intent intent)
    {
        ArgumentNullException.ThrowIfNull(intent);
        await (await Package.Thread.Process.GetServiceAsync<IBroadcastManager>()).RemoveStickyAsync(intent);
    }

    /// <summary>Registers a receiver until it is unregistered, or this component is destroyed.</summary>
    /// <param name="receiver">The receiver; null only asks for the sticky broadcast.</param>
    /// <param name="filter">What it receives. Register it again to add a filter.</param>
    /// <param name="broadcastPermission">What a sender must hold.</param>
    /// <param name="scheduler">Where it runs; by default the main looper.</param>
    /// <returns>The first sticky broadcast that matches, or null.</returns>
    /// <exception cref="InvalidOperationException">
    /// This is a manifest receiver's context, or the process has too many.
    /// </exception>
    public Task<Intent?> RegisterReceiverAsync(
        BroadcastReceiver? receiver, IntentFilter filter, string? broadcastPermission = null, Handler? scheduler = null) =>
        this is ReceiverRestrictedContext && receiver is not null
            ? throw new InvalidOperationException("BroadcastReceiver components are not allowed to register to receive intents")
            : Package.Thread.Receivers.RegisterAsync(this, receiver, filter, broadcastPermission, scheduler);

    /// <summary>Removes all the filters of a receiver that this context registered.</summary>
    /// <exception cref="ArgumentException">It is not registered.</exception>
    public Task UnregisterReceiverAsync(BroadcastReceiver receiver) => Package.Thread.Receivers.UnregisterAsync(this, receiver);

    /// <summary>After onDestroy: ends what the component has left registered or bound, as Android does.</summary>
    internal async Task ReleaseAsync(string kind)
    {
        await Package.Thread.Receivers.ReleaseAsync(this, kind);
        await Package.Thread.Connections.ReleaseAsync(this, kind);
    }
}
