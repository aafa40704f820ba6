using System.Security;
using AndroidActors.Actors.App;
using AndroidActors.Actors.App.Providers;
using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Providers;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>content</c> as the shell, and <c>app content</c> as the resumed activity's app.</summary>
internal static class ContentVerbs
{
    private const string Bind = "--bind COLUMN:b|s|i|l|f|d|n:VALUE...";

    private static readonly ImmutableArray<Form> Androids =
    [
        new(ContentAction.Query, "[--projection A:B] [--where SELECTION] [--sort ORDER]", "Prints the rows at a URI"),
        new(ContentAction.Insert, Bind, "Adds a row"),
        new(ContentAction.Update, $"{Bind} [--where SELECTION]", "Changes rows"),
        new(ContentAction.Delete, "[--where SELECTION]", "Removes rows"),
        new(ContentAction.Call, "--method METHOD [--arg ARG] [--extra KEY:TYPE:VALUE...]", "Runs a method of a provider"),
        new(ContentAction.GetType, "", "Prints a URI's MIME type"),
    ];

    private static readonly ImmutableArray<Form> ForApps =
    [
        new(ContentAction.Hold, "[--unstable]", "Keeps a reference to a provider. With a stable one, the app dies with it"),
        new(ContentAction.Release, "", "Gives that reference back"),
        new(ContentAction.Observe, "[--descendants]", "Registers an observer, which logs changes under the tag StandIn"),
        new(ContentAction.Grant, "--to PACKAGE [--mode r|w|rw] [--prefix] [--persistable]", "Calls grantUriPermission"),
        new(ContentAction.Revoke, "[--mode r|w|rw]", "Calls revokeUriPermission"),
        new(ContentAction.Take, "[--mode r|w|rw]", "Calls takePersistableUriPermission"),
    ];

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        .. Androids.Select(form =>
            new Verb($"content {form.Word}", form.Usage, form.Summary, call => RunAsync(call, Read(call, form)))),
        .. Androids.Concat(ForApps)
        .Select(form => AppVerbs.Of($"content {form.Word}", form.Usage, form.Summary, call => Read(call, form))),
    ];

    /// <summary>The intent as it is resolved: an implicit one without a type gets that of its content.</summary>
    public static async Task<Intent> WithResolvedTypeAsync(Call call, Intent intent) => intent.UntypedContent is { } uri
        ? intent with { Type = await (await call.ServiceAsync<IProviderManager>()).GetProviderMimeTypeAsync(uri) }
        : intent;

    /// <summary>As on Android, a provider's refusal is printed, and the command still exits with 0.</summary>
    private static async Task RunAsync(Call call, ContentCommand command)
    {
        var authority = command.Uri.Authority ?? "null";
        var manager = await call.ServiceAsync<IProviderManager>();
        try
        {
            await using var client =
                await ContentProviderClient.AcquireAsync(call.Shell.Process, manager, authority, stable: false)
                ?? throw new InvalidOperationException($"Could not find provider: {authority}");
            if (await ContentCommands.RunAsync(client, command) is { Length: > 0 } output)
                call.Print(output);
        }
        catch (Exception refusal) when (ContentCommands.IsRefusal(refusal))
        {
            call.Warn($"Error while accessing provider:{authority}\n{JavaName(refusal)}: {refusal.Message}");
        }
    }

    private static string JavaName(Exception exception) => exception switch
    {
        SecurityException => "java.lang.SecurityException",
        ArgumentException => "java.lang.IllegalArgumentException",
        NotSupportedException => "java.lang.UnsupportedOperationException",
        RemoteException => $"android.os.{exception.GetType().Name}",
        _ => "java.lang.IllegalStateException",
    };

    private static ContentCommand Read(Call call, Form form)
    {
        var none = AndroidUri.Parse("");
        var command = new ContentCommand(form.Action, none);
        var known = form.Usage.Split(' ', '[', ']').Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .Append("--user").ToArray();
        while (call.Args.Next() is { } option)
        {
            string Value() => call.Args.Next() is { Length: > 0 } and not ['-', '-', ..] and var value
                ? value
                : throw Error($"No value for argument: {option}");
            command = (known.Contains(option) ? option : null) switch
            {
                "--uri" => command with { Uri = AndroidUri.Parse(Value()) },
                "--user" when call.ReadUser() => command,
                "--projection" => command with { Projection = [.. Value().Split(':', StringSplitOptions.TrimEntries)] },
                "--where" => command with { Where = Value() },
                "--sort" => command with { Sort = Value() },
                "--bind" or "--extra" => command with { Values = WithBinding(command.Values, call.Args.Next()) },
                "--method" => command with { Method = Value() },
                "--arg" => command with { Arg = Value() },
                "--to" => command with { Target = Value() },
                "--mode" => command with { Modes = (command.Modes & ~Modes("rw")) | Modes(Value()) },
                "--prefix" => command with { Modes = command.Modes | IntentFlags.GrantPrefixUriPermission },
                "--persistable" => command with { Modes = command.Modes | IntentFlags.GrantPersistableUriPermission },
                "--unstable" => command with { Unstable = true },
                "--descendants" => command with { Descendants = true },
                _ => throw Error($"Unsupported argument: {option}"),
            };
        }
        return command switch
        {
            _ when command.Uri == none => throw Error("Content provider URI not specified. Did you specify --uri argument?"),
            { Action: ContentAction.Insert or ContentAction.Update, Values.Count: 0 } =>
                throw Error("Bindings not specified. Did you specify --bind argument(s)?"),
            { Action: ContentAction.Call, Method: null } => throw Error("Content provider method not specified."),
            { Action: ContentAction.Grant, Target: null } => throw Error("Package not specified. Did you specify --to argument?"),
            _ => command,
        };
    }

    private static IntentFlags Modes(string text) => text switch
    {
        "r" => IntentFlags.GrantReadUriPermission,
        "w" => IntentFlags.GrantWriteUriPermission,
        "rw" => IntentFlags.GrantReadUriPermission | IntentFlags.GrantWriteUriPermission,
        _ => throw Error($"Unsupported mode: {text}"),
    };

    private static Bundle WithBinding(Bundle values, string? binding) =>
        binding?.Split(':', 3) is [var column, var type, var text]
        ? values.With(column, type.ToLowerInvariant() switch
        {
            "s" => text,
            "b" => text.Equals("true", StringComparison.OrdinalIgnoreCase),
            "i" or "l" => (object)JavaText.Integer<long>(text),
            "f" or "d" => JavaText.Real<double>(text),
            "n" => null,
            _ => throw Error($"Unsupported type: {type}"),
        })
        : throw Error($"Binding not well formed: {binding}");

    private static ShellException Error(string message) => new($"[ERROR] {message}");

    private sealed record Form(ContentAction Action, string Options, string Summary)
    {
        public string Word => Action.ToString().ToLowerInvariant();

        public string Usage => $"--uri URI {Options}".TrimEnd();
    }
}
