using System.Globalization;
using AndroidActors.Messages.PendingIntents;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Has an app create a pending intent, and sends it as whoever it was given to would.</summary>
internal static class PendingIntentVerbs
{
    private const string Kinds = "activity|broadcast|service|foreground-service";

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        AppVerbs.Of(
            "pending-intent",
            $"{Kinds} [--request N] [--update-current] [--cancel-current] [--no-create] [--one-shot] [--immutable] "
                + "[--cancel] INTENT",
            "It gets a PendingIntent and prints its id, or null. --cancel then cancels it", Read),
        new("pending-intent send", "ID [INTENT]",
            "Sends a PendingIntent as a visible app would. The intent fills in what it leaves open", SendAsync),
    ];

    /// <summary>The remaining arguments, as <c>app pending-intent</c> takes them.</summary>
    public static PendingIntentRequest ReadRequest(Call call) =>
        Read(call) is { ThenCancel: false } command ? command.Request : throw call.Args.UnknownOption("--cancel");

    public static PendingIntentKind ReadKind(Call call)
    {
        var word = call.Args.NextRequired(Kinds);
        return Array.IndexOf(Kinds.Split('|'), word) is >= 0 and var index
            ? (PendingIntentKind)index
            : throw call.Error($"'{word}' is not {Kinds}");
    }

    private static PendingIntentCommand Read(Call call)
    {
        var (kind, code, flags, cancel) = (ReadKind(call), 0, PendingIntentFlags.None, false);
        var intent = call.ReadIntent(option =>
        {
            switch (option)
            {
                case "--request":
                    code = call.Args.NextInt("N");
                    return true;
                case "--cancel":
                    return cancel = true;
                case "--update-current" or "--cancel-current" or "--no-create" or "--one-shot" or "--immutable":
                    flags |= Enum.Parse<PendingIntentFlags>(option.Replace("-", ""), ignoreCase: true);
                    return true;
                default:
                    return false;
            }
        });
        return new(new(kind, code, intent, flags), cancel);
    }

    private static async Task SendAsync(Call call)
    {
        var text = call.Args.NextRequired("ID");
        if (!int.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var id))
            throw call.Error($"'{text}' is not an id. 'dumpsys activity intents' lists them");
        var fillIn = call.Args.IsEmpty ? null : call.ReadIntent();
        if (!await (await call.ServiceAsync<IPendingIntentManager>()).SendAsync(id, fillIn, byUser: true))
            throw call.Error($"CanceledException: {text} has been cancelled, or it or its activity does not exist");
    }
}
