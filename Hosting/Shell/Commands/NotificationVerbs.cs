using System.Text.Json.Nodes;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.PendingIntents;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Posts notifications as the shell or as an app, and lists and touches them as the user.</summary>
internal static class NotificationVerbs
{
    /// <summary>The id of all that the shell posts on Android 10. Their tags tell them apart.</summary>
    private const int ShellId = 1138;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("notifications", "[--json]", "Lists the notifications, the newest first", ListAsync),
        new("notifications tap", "ID", "Taps one, which sends its content intent",
            call => TouchAsync(call, (shell, id) => shell.TapAsync(id))),
        new("notifications dismiss", "ID", "Swipes one away", call => TouchAsync(call, (shell, id) => shell.DismissAsync(id))),
        new("cmd notification post", "[-t TITLE] [-c activity|broadcast|service INTENT] TAG TEXT",
            "Posts a notification. The intent must end with its URI, package or component", PostAsync),
        AppVerbs.Of("notify", "[--id N] [--auto-cancel] [--ongoing] TITLE TEXT [activity|broadcast|service INTENT]",
            "It posts a notification, whose tap sends the intent", ReadNotify),
        AppVerbs.Of("cancel-notification", "[--id N]", "It removes that notification",
            call => new ManagerCommand.Notify(call.Args.Take("--id") ? call.Args.NextInt("N") : 1, null, null)),
    ];

    private static async Task ListAsync(Call call)
    {
        var json = Json.IsWanted(call);
        var views = (await (await call.ServiceAsync<INotificationShell>()).ListAsync()).Value;
        if (!json)
        {
            call.Print(views.Select(view => $"{view.Number} {view.Package}  "
                + string.Join(": ", new[] { view.Notification.Title, view.Notification.Text }.Where(text => text.Length > 0))));
            return;
        }
        call.Print(Json.Text(Json.Array(views, view => new JsonObject
        {
            ["id"] = view.Number,
            ["key"] = view.Key,
            ["package"] = view.Package,
            ["title"] = view.Notification.Title,
            ["text"] = view.Notification.Text,
            ["tappable"] = view.Notification.ContentIntent is not null,
            ["auto_cancel"] = view.Notification.AutoCancel,
            ["ongoing"] = view.IsOngoing,
        })));
    }

    private static async Task TouchAsync(Call call, Func<INotificationShell, int, Task> touch)
    {
        var id = call.Args.NextInt("ID");
        call.Args.End();
        await touch(await call.ServiceAsync<INotificationShell>(), id);
    }

    private static async Task PostAsync(Call call)
    {
        var (title, onTap) = ("", default(PendingIntentRequest));
        while (call.Args.NextOption() is { } option)
        {
            if (option is "-t" or "--title")
                title = call.Args.NextRequired("TITLE");
            else if (option is "-c" or "--content-intent")
                onTap = new(
                    PendingIntentVerbs.ReadKind(call), 0, IntentArguments.Parse(call.Args), PendingIntentFlags.UpdateCurrent);
            else if (option is "-i" or "--icon" or "-I" or "--large-icon" or "-S" or "--style" or "-v" or "--verbose")
                throw call.Error($"{option} is not modelled", 255);
            else
                throw call.Args.UnknownOption(option);
        }
        var (tag, text) = (call.Args.NextRequired("TAG"), call.Args.NextRequired("TEXT"));
        call.Args.End();
        var content = onTap is null
            ? null
            : await (await call.ServiceAsync<IPendingIntentManager>()).GetIntentSenderAsync(onTap, AppFacingService.ShellPackage);
        call.Print("posting:\n  Notification(channel=shell_cmd pri=0 contentView=null vibrate=null sound=null defaults=0x0 "
            + "flags=0x0 color=0x00000000 vis=PRIVATE)");
        await (await call.ServiceAsync<INotificationManager>())
            .EnqueueAsync(AppFacingService.ShellPackage, tag, ShellId, new(title, text) { ContentIntent = content });
    }

    private static ManagerCommand.Notify ReadNotify(Call call)
    {
        var (id, autoCancel, ongoing) = (1, false, false);
        while (call.Args.NextOption() is { } option)
        {
            if (option == "--id")
                id = call.Args.NextInt("N");
            else if (option == "--auto-cancel")
                autoCancel = true;
            else
                ongoing = option == "--ongoing" ? true : throw call.Args.UnknownOption(option);
        }
        var notification = new Notification(call.Args.NextRequired("TITLE"), call.Args.NextRequired("TEXT"))
        {
            AutoCancel = autoCancel,
            Ongoing = ongoing,
        };
        return new(id, notification, call.Args.IsEmpty ? null : PendingIntentVerbs.ReadRequest(call));
    }
}
