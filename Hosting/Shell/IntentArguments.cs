using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Shell;

/// <summary>Reads an intent from a command line, as <c>am</c> does.</summary>
internal static class IntentArguments
{
    public const string Usage = """
        INTENT is any of these, then optionally a URI, a PACKAGE or a PACKAGE/CLASS:
          -a ACTION  -d URI  -t MIME_TYPE  -i IDENTIFIER  -c CATEGORY  -n COMPONENT  -p PACKAGE  -f FLAGS
          -e|--es KEY STRING  --esn KEY  --ez KEY BOOLEAN  --ei|--el|--ef KEY NUMBER  --eu KEY URI  --ecn KEY COMPONENT
          --eia|--ela|--efa|--esa KEY VALUE,...  (and --eial, --elal, --efal, --esal)
          --activity-clear-top, --activity-single-top, --receiver-foreground, --grant-read-uri-permission, ...
          --selector  (what follows describes the intent that is resolved)
        """;

    /// <summary>Reads the options and one further word. Anything after that stays in the reader.</summary>
    /// <param name="reader">The arguments.</param>
    /// <param name="commandOption">
    /// Is offered each other option, reads its values from the reader, and says if it knew it.
    /// </param>
    public static Intent Parse(ArgumentReader reader, Func<string, bool>? commandOption = null)
    {
        Intent? outer = null;
        var (intent, described) = (new Intent(), false);
        while (reader.NextOption() is { } option)
        {
            if (option == "--selector")
            {
                // Android carries -d and -t over into the selector.
                (outer, intent) = (outer ?? intent, new(Data: intent.Data) { Type = intent.Type });
            }
            else if (WithField(intent, option, reader) is { } changed)
            {
                (intent, described) = (changed, described || option[1] != 'f');
            }
            else if (WithExtra(intent, option, reader) is { } extended)
            {
                // On Android, these extras alone count as an intent, and the others do not.
                intent = extended;
                described |= option is "--ef" or "--ela" or "--elal" or "--efa" or "--efal" or "--esa" or "--esal";
            }
            else if (FlagOf(option) is { } flag)
            {
                intent = intent.WithFlags(flag);
            }
            else if (commandOption?.Invoke(option) != true)
            {
                throw JavaText.Failure($"Unknown option: {option}");
            }
        }
        if (outer is not null)
        {
            intent = outer.Package is null
                ? outer with { Selector = intent }
                : throw JavaText.Failure("Can't set selector when package name is already set");
        }

        var launch = new Intent(Intent.ActionMain).WithCategory(Intent.CategoryLauncher);
        return reader.Next() switch
        {
            null when outer is null => described ? intent : throw JavaText.Failure("No intent supplied"),
            null => FillIn(intent, launch),
            var uri when uri.Contains(':') => FillIn(intent, IntentUri.Parse(uri)),
            var name when name.Contains('/') => FillIn(intent, launch with { Component = ComponentName.Unflatten(name) }),
            var package => FillIn(intent, launch with { Package = package }),
        };
    }

    /// <summary>The last word supplies what the options left open. Only its component and selector override them.</summary>
    private static Intent FillIn(Intent intent, Intent word)
    {
        var data = intent is { Data: null, Type: null } ? word : intent;
        var package = intent.Package ?? (intent.Selector is null ? word.Package : null);
        return new(intent.Action ?? word.Action, data.Data)
        {
            Type = data.Type,
            Identifier = intent.Identifier ?? word.Identifier,
            Categories = intent is { Action: null, Categories.IsEmpty: true } ? word.Categories : intent.Categories,
            Package = package,
            Selector = package is null ? word.Selector ?? intent.Selector : null,
            Component = word.Component ?? intent.Component,
            Flags = intent.Flags | word.Flags,
            Extras = intent.Extras.Keys.Aggregate(word.Extras, (extras, key) => extras.With(key, intent.Extras.Get<object>(key))),
        };
    }

    private static Intent? WithField(Intent intent, string option, ArgumentReader reader)
    {
        return option[1] switch
        {
            'a' => intent with { Action = Value() },
            'd' => intent with { Data = AndroidUri.Parse(Value()) },
            't' => intent with { Type = Value() },
            'i' => intent with { Identifier = Value() },
            'c' => intent.WithCategory(Value()),
            'n' => intent with { Component = Component(Value()) },
            'p' => intent with { Package = Value() },
            // It replaces the flags that came before it.
            'f' => intent with { Flags = (IntentFlags)JavaText.DecodeInt(Value()) },
            _ => null,
        };

        // A short option's value may be attached, as in -f0x4.
        string Value() => option.Length > 2 ? option[2..] : Required(reader, option);
    }

    private static Intent? WithExtra(Intent intent, string option, ArgumentReader reader)
    {
        if (option == "--esn")
            return intent.WithExtra(Required(reader, option), null);
        // A Bundle has no lists, so the list forms give arrays too.
        Func<string, object>? read = option switch
        {
            "-e" or "--es" => text => text,
            "--ez" => text => Boolean(text.ToLowerInvariant()),
            "--ei" => text => JavaText.DecodeInt(text),
            "--el" => text => JavaText.Integer<long>(text),
            "--ef" => text => JavaText.Real<float>(text),
            "--eu" => AndroidUri.Parse,
            "--ecn" => Component,
            "--eia" or "--eial" => text => Array.ConvertAll(JavaText.Items(text), JavaText.DecodeInt),
            "--ela" or "--elal" => text => Array.ConvertAll(JavaText.Items(text), JavaText.Integer<long>),
            "--efa" or "--efal" => text => Array.ConvertAll(JavaText.Items(text), JavaText.Real<float>),
            "--esa" or "--esal" => JavaText.Items,
            _ => null,
        };
        if (read is null)
            return null;
        var key = Required(reader, option);
        return intent.WithExtra(key, read(Required(reader, key)));
    }

    private static string Required(ArgumentReader reader, string after) =>
        reader.Next() ?? throw JavaText.Failure($"Argument expected after \"{after}\"");

    private static ComponentName Component(string text) =>
        ComponentName.Unflatten(text) ?? throw JavaText.Failure($"Bad component name: {text}");

    private static bool Boolean(string text)
    {
        try
        {
            return text is "true" or "t" || (text is not ("false" or "f") && JavaText.DecodeInt(text) != 0);
        }
        catch (ShellException)
        {
            throw JavaText.Failure($"Invalid boolean value: {text}");
        }
    }

    private static IntentFlags? FlagOf(string option) => option switch
    {
        "--grant-read-uri-permission" => IntentFlags.GrantReadUriPermission,
        "--grant-write-uri-permission" => IntentFlags.GrantWriteUriPermission,
        "--grant-persistable-uri-permission" => IntentFlags.GrantPersistableUriPermission,
        "--grant-prefix-uri-permission" => IntentFlags.GrantPrefixUriPermission,
        "--exclude-stopped-packages" => IntentFlags.ExcludeStoppedPackages,
        "--include-stopped-packages" => IntentFlags.IncludeStoppedPackages,
        "--debug-log-resolution" => IntentFlags.DebugLogResolution,
        "--activity-brought-to-front" => IntentFlags.ActivityBroughtToFront,
        "--activity-clear-top" => IntentFlags.ActivityClearTop,
        "--activity-clear-when-task-reset" => IntentFlags.ActivityNewDocument,
        "--activity-exclude-from-recents" => IntentFlags.ActivityExcludeFromRecents,
        "--activity-launched-from-history" => IntentFlags.ActivityLaunchedFromHistory,
        "--activity-multiple-task" => IntentFlags.ActivityMultipleTask,
        "--activity-no-animation" => IntentFlags.ActivityNoAnimation,
        "--activity-no-history" => IntentFlags.ActivityNoHistory,
        "--activity-no-user-action" => IntentFlags.ActivityNoUserAction,
        "--activity-previous-is-top" => IntentFlags.ActivityPreviousIsTop,
        "--activity-reorder-to-front" => IntentFlags.ActivityReorderToFront,
        "--activity-reset-task-if-needed" => IntentFlags.ActivityResetTaskIfNeeded,
        "--activity-single-top" => IntentFlags.ActivitySingleTop,
        "--activity-clear-task" => IntentFlags.ActivityClearTask,
        "--activity-task-on-home" => IntentFlags.ActivityTaskOnHome,
        "--activity-match-external" => IntentFlags.ActivityMatchExternal,
        "--receiver-registered-only" => IntentFlags.ReceiverRegisteredOnly,
        "--receiver-replace-pending" => IntentFlags.ReceiverReplacePending,
        "--receiver-foreground" => IntentFlags.ReceiverForeground,
        "--receiver-no-abort" => IntentFlags.ReceiverNoAbort,
        "--receiver-include-background" => IntentFlags.ReceiverIncludeBackground,
        _ => null,
    };
}
