using AndroidActors.Messages.App;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.PendingIntents;

namespace AndroidActors.Messages.SystemServices;

/// <summary>What the shell's <c>app</c> command has an activity ask of a system service.</summary>
internal abstract record ManagerCommand : AppCommand
{
    /// <summary>With no request, the alarm is cancelled.</summary>
    internal sealed record Alarm(AlarmRequest? Request, PendingIntentRequest Operation) : ManagerCommand;

    /// <summary>With no notification, it is cancelled.</summary>
    internal sealed record Notify(int Id, Notification? Notification, PendingIntentRequest? OnTap) : ManagerCommand;
}
