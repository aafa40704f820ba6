using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Content;

namespace AndroidActors.Hosting.Shell;

/// <summary>
/// Reads an intent that is written as a URI: <c>intent:...#Intent;...;end</c>, <c>android-app:</c>, or one to view.
/// </summary>
internal static class IntentUri
{
    private const string IntentScheme = "intent:";
    private const string AppScheme = "android-app:";
    private const string Marker = "#Intent;";

    public static Intent Parse(string uri)
    {
        var isApp = uri.StartsWith(AppScheme, StringComparison.Ordinal);
        var hash = uri.LastIndexOf('#');
        var hasFields = hash >= 0 && uri.AsSpan(hash).StartsWith(Marker);
        if (!isApp && !(hasFields && uri.StartsWith(IntentScheme, StringComparison.Ordinal)))
            return new(Intent.ActionView, AndroidUri.Parse(uri));

        var (intent, scheme) = hasFields ? ReadFields(uri, uri[(hash + Marker.Length)..]) : (new(), null);
        var body = (hasFields ? uri[..hash] : uri)[(isApp ? AppScheme : IntentScheme).Length..];
        if (isApp)
            return ForApp(intent, scheme, body);
        var data = scheme is null ? body : $"{scheme}:{body}";
        return intent with { Action = intent.Action ?? Intent.ActionView, Data = data == "" ? null : AndroidUri.Parse(data) };
    }

    /// <summary>The body is <c>//PACKAGE[/SCHEME[/HOST/PATH]]</c>.</summary>
    private static Intent ForApp(Intent intent, string? scheme, string body)
    {
        if (body is not ['/', '/', .. var rest])
            return intent with { Action = intent.Action ?? Intent.ActionView };
        var parts = rest.Split('/', 4);
        var data = parts switch
        {
            [_, var name, var host, var path] => $"{name}://{host}/{path}",
            [_, ""] when scheme is not null => $"{scheme}:",
            [_] or [_, ""] => null,
            _ => $"{parts[1]}:",
        };
        return intent with
        {
            Action = intent.Action ?? (data is null ? Intent.ActionMain : Intent.ActionView),
            Data = data is null ? null : AndroidUri.Parse(data),
            Package = parts[0],
        };
    }

    private static (Intent Intent, string? Scheme) ReadFields(string uri, string text)
    {
        var (intent, outer, scheme) = (new Intent(), (Intent?)null, (string?)null);
        var fields = text.Split(';');
        var end = Array.FindIndex(fields, field => field.StartsWith("end", StringComparison.Ordinal));
        foreach (var field in end >= 0 ? fields[..end] : throw Malformed("illegal Intent URI format", uri))
        {
            var parts = field.Split('=', 2);
            var value = AndroidUri.Decode(parts.ElementAtOrDefault(1) ?? "");
            if (field == "SEL")
                (outer, intent) = (outer ?? intent, new());
            else if (parts[0] == "scheme" && outer is null)
                scheme = value;
            else
                intent = With(intent, parts[0], value) ?? throw Malformed("unknown EXTRA type", uri);
        }
        return (outer is null ? intent : outer with { Selector = outer.Package is null ? intent : null }, scheme);
    }

    private static Intent? With(Intent intent, string key, string value) => key switch
    {
        "action" => intent with { Action = value },
        "category" => intent.WithCategory(value),
        "type" => intent with { Type = value },
        "identifier" => intent with { Identifier = value },
        "launchFlags" => intent with { Flags = (IntentFlags)JavaText.DecodeInt(value) },
        "package" => intent with { Package = value },
        "component" => intent with { Component = ComponentName.Unflatten(value) },
        "scheme" => intent with { Data = AndroidUri.Parse(value + ":") },
        // Only the launch animation uses it.
        "sourceBounds" => intent,
        [var kind, '.', .. var name] when Extra(kind, value) is { } extra => intent.WithExtra(AndroidUri.Decode(name), extra),
        _ => null,
    };

    private static object? Extra(char kind, string value) => kind switch
    {
        'S' => value,
        'B' => value.Equals("true", StringComparison.OrdinalIgnoreCase),
        'b' => JavaText.Integer<sbyte>(value),
        'c' when value != "" => value[0],
        'd' => JavaText.Real<double>(value),
        'f' => JavaText.Real<float>(value),
        'i' => JavaText.Integer<int>(value),
        'l' => JavaText.Integer<long>(value),
        's' => JavaText.Integer<short>(value),
        _ => null,
    };

    private static ShellException Malformed(string cause, string uri) =>
        JavaText.Failure($"{cause}: {uri}", "java.net.URISyntaxException");
}
