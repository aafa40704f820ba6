using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App.SystemServices;

/// <summary>Calls a system service for the shell's <c>app</c> command, through the client that an app would use.</summary>
internal static class ManagerCommands
{
    public static async Task PerformAsync(Context context, ManagerCommand command)
    {
        switch (command)
        {
            case ManagerCommand.Alarm(null, var operation):
                await context.AlarmManager.CancelAsync(await GetAsync(context, operation));
                break;
            case ManagerCommand.Alarm({ } request, var operation):
                await context.AlarmManager.SetAsync(request, await GetAsync(context, operation));
                break;
            case ManagerCommand.Notify(var id, null, _):
                await context.NotificationManager.CancelAsync(id);
                break;
            case ManagerCommand.Notify(var id, { } notification, var onTap):
                var content = onTap is null ? null : await GetAsync(context, onTap);
                await context.NotificationManager.NotifyAsync(id, notification with { ContentIntent = content });
                break;
        }
    }

    private static async Task<PendingIntent> GetAsync(Context context, PendingIntentRequest request) =>
        await PendingIntentExtensions.GetAsync(context, request) ?? throw new RefusedException("there is no such PendingIntent");
}
