using System.Security;
using AndroidActors.Actors.App.Broadcasts;
using AndroidActors.Actors.App.Providers;
using AndroidActors.Actors.App.Services;
using AndroidActors.Actors.App.SystemServices;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.Providers;
using AndroidActors.Messages.Services;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.App.Activities;

/// <summary>Does what the shell's <c>app</c> command asks, through the same calls that an app's own code would make.</summary>
internal static class AppCommands
{
    public static async Task<string> PerformAsync(ActivityClientRecord? record, AppCommand command)
    {
        var activity = record?.Activity ?? throw new RefusedException("the activity was destroyed before it could act");
        switch (command)
        {
            case AppCommand.Draw:
                return await activity.OnDrawAsync();
            case ContentCommand content:
                return await ContentCommands.PerformAsync(activity, content);
            case PendingIntentCommand pending:
                return await PendingIntentExtensions.PerformAsync(activity, pending);
            case AppCommand.ReportState:
                return record.State.ToString();
            case AppCommand.Click(var target):
                return await activity.OnClickAsync(target)
                    ? ""
                    : throw new RefusedException($"{record.Component} shows no '{target}'");
        }
        try
        {
            if (command is ListenerCommand.Locate)
                return (await activity.LocationManager.GetLastKnownLocationAsync())?.ToString() ?? "null";
            await CallSystemAsync(activity, command);
            return "";
        }
        catch (Exception refusal) when (refusal is not RefusedException
            and (ActivityNotFoundException or SecurityException or InvalidOperationException or ArgumentException))
        {
            throw new RefusedException($"{refusal.GetType().Name}: {refusal.Message}");
        }
    }

    private static async Task CallSystemAsync(Activity activity, AppCommand command)
    {
        switch (command)
        {
            case AppCommand.Start start:
                await activity.StartActivityForResultAsync(start.Intent, start.RequestCode);
                if (start.ThenFinish)
                    await activity.FinishAsync();
                break;
            case AppCommand.Finish(var resultCode):
                if (resultCode is { } code)
                    activity.SetResult(code);
                await activity.FinishAsync();
                break;
            case AppCommand.FinishAffinity:
                await activity.FinishAffinityAsync();
                break;
            case AppCommand.Recreate:
                activity.Recreate();
                break;
            case BroadcastCommand broadcast:
                await StandInReceiver.PerformAsync(activity, broadcast);
                break;
            case WakeLockCommand wakeLock:
                await activity.PowerManager.PerformAsync(wakeLock);
                break;
            case ManagerCommand manager:
                await ManagerCommands.PerformAsync(activity, manager);
                break;
            case ListenerCommand listener:
                await ListenerCommands.PerformAsync(activity, listener);
                break;
            case ServiceCommand service:
                await StandInConnection.PerformAsync(activity, service);
                break;
            default:
                throw new InvalidOperationException($"an activity cannot perform {command}");
        }
    }
}
