using AndroidActors.Messages.App;
using AndroidActors.Messages.Broadcasts;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>am broadcast</c>, and an app's own broadcasts and receivers.</summary>
internal static class BroadcastVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("am broadcast", "[--receiver-permission PERMISSION] [--user USER] INTENT",
            "Sends an ordered broadcast, and prints its result", BroadcastAsync),
        AppVerbs.Of(
            "broadcast", "[--ordered] [--sticky] [--receiver-permission PERMISSION] INTENT", "It sends a broadcast", Send),
        AppVerbs.Of(
            "register-receiver", "[--priority N] [--permission PERMISSION] [--set KEY VALUE]... INTENT",
            "It registers a stand-in receiver for the intent's action, categories, scheme and type", Register),
        AppVerbs.Of(
            "unregister-receiver", "[INTENT]", "It unregisters the receivers that would get the intent, or all",
            call => new BroadcastCommand.Unregister(call.Args.IsEmpty ? null : call.ReadIntent())),
    ];

    private static async Task BroadcastAsync(Call call)
    {
        string? permission = null;
        var intent = call.ReadIntent(option => option == "--receiver-permission" && Read(call, out permission))
            .WithFlags(IntentFlags.ReceiverFromShell);
        call.Print($"Broadcasting: {intent}");
        var result = await (await call.ServiceAsync<IBroadcastManager>()).BroadcastAndWaitAsync(new(intent, permission));
        call.Print($"Broadcast completed: {result}");
    }

    private static BroadcastCommand.Send Send(Call call)
    {
        var (permission, ordered, sticky) = ((string?)null, false, false);
        var intent = call.ReadIntent(option => option switch
        {
            "--ordered" => ordered = true,
            "--sticky" => sticky = true,
            _ => option == "--receiver-permission" && Read(call, out permission),
        });
        return new(intent, permission, ordered, sticky);
    }

    private static BroadcastCommand.Register Register(Call call)
    {
        var (permission, priority, behaviour) = ((string?)null, 0, ImmutableDictionary<string, string>.Empty);
        var intent = call.ReadIntent(option =>
        {
            if (option == "--priority")
            {
                priority = call.Args.NextInt("N");
                return true;
            }
            if (option != "--set")
                return option == "--permission" && Read(call, out permission);
            var (key, value) = (call.Args.NextRequired("KEY"), call.Args.NextRequired("VALUE"));
            StandInKeys.Check(ComponentKind.Receiver, key, value);
            behaviour = behaviour.SetItem(key, value);
            return true;
        });
        if (intent is not { Component: null, Package: null, Action: { } action })
            throw call.Error("a filter needs an action (-a), and has no package or component");
        var filter = new IntentFilter
        {
            Actions = [action],
            Categories = intent.Categories,
            Schemes = intent.Data?.Scheme is { } scheme ? [scheme] : [],
            Types = intent.Type is { } type ? [type] : [],
            Priority = priority,
        };
        return new(filter, permission, behaviour);
    }

    private static bool Read(Call call, out string? permission)
    {
        permission = call.Args.NextRequired("PERMISSION");
        return true;
    }
}
