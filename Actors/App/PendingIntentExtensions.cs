using AndroidActors.Messages.Content;
using AndroidActors.Messages.PendingIntents;

namespace AndroidActors.Actors.App;

/// <summary>
/// Creating, sending and cancelling a <see cref="PendingIntent"/>. A request that differs from an earlier one only in its extras
/// gives the same one. The result is null only with <see cref="PendingIntentFlags.NoCreate"/>.
/// </summary>
public static class PendingIntentExtensions
{
    /// <summary>Gets one that starts an activity, in a new task.</summary>
    public static Task<PendingIntent?> GetActivityPendingIntentAsync(
        this Context context, int requestCode, Intent intent, PendingIntentFlags flags = 0) =>
        GetAsync(context, new(PendingIntentKind.Activity, requestCode, intent, flags));

    /// <summary>Gets one that sends a broadcast.</summary>
    public static Task<PendingIntent?> GetBroadcastPendingIntentAsync(
        this Context context, int requestCode, Intent intent, PendingIntentFlags flags = 0) =>
        GetAsync(context, new(PendingIntentKind.Broadcast, requestCode, intent, flags));

    /// <summary>Gets one that starts a service.</summary>
    public static Task<PendingIntent?> GetServicePendingIntentAsync(
        this Context context, int requestCode, Intent intent, PendingIntentFlags flags = 0) =>
        GetAsync(context, new(PendingIntentKind.Service, requestCode, intent, flags));

    /// <summary>Gets one that starts a service which must then go to the foreground.</summary>
    public static Task<PendingIntent?> GetForegroundServicePendingIntentAsync(
        this Context context, int requestCode, Intent intent, PendingIntentFlags flags = 0) =>
        GetAsync(context, new(PendingIntentKind.ForegroundService, requestCode, intent, flags));

    /// <summary>Has the system send it, with its creator's identity.</summary>
    /// <param name="pending">What to send.</param>
    /// <param name="context">The sender.</param>
    /// <param name="fillIn">Supplies the fields and extras that the creator left unset, unless it is immutable.</param>
    /// <exception cref="PendingIntentCanceledException">It has been cancelled, or its activity does not exist.</exception>
    public static async Task SendAsync(this PendingIntent pending, Context context, Intent? fillIn = null)
    {
        if (!await (await ManagerAsync(context)).SendAsync(pending.Id, fillIn, byUser: false))
            throw new PendingIntentCanceledException($"{pending} has been cancelled, or its activity does not exist");
    }

    /// <summary>Cancels it for all who hold it.</summary>
    /// <exception cref="System.Security.SecurityException">Another app created it.</exception>
    public static async Task CancelAsync(this PendingIntent pending, Context context) =>
        await (await ManagerAsync(context)).CancelAsync(pending.Id);

    /// <summary><c>app pending-intent</c>.</summary>
    internal static async Task<string> PerformAsync(Context context, PendingIntentCommand command)
    {
        var pending = await GetAsync(context, command.Request);
        if (pending is not null && command.ThenCancel)
            await pending.CancelAsync(context);
        return pending is null ? "null" : $"{pending.Id:x}";
    }

    internal static async Task<PendingIntent?> GetAsync(Context context, PendingIntentRequest request) =>
        await (await ManagerAsync(context)).GetIntentSenderAsync(
            request with { ResolvedType = (await context.ContentResolver.WithResolvedTypeAsync(request.Intent)).Type },
            context.PackageName);

    private static ValueTask<IPendingIntentManager> ManagerAsync(Context context) =>
        context.Package.Thread.Process.GetServiceAsync<IPendingIntentManager>();
}

/// <summary>A <see cref="PendingIntent"/> could not be sent.</summary>
/// <param name="message">Which one.</param>
public sealed class PendingIntentCanceledException(string message) : Exception(message);
