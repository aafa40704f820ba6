using AndroidActors.Hosting.Shell.Language;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>getprop</c> and <c>setprop</c>.</summary>
internal static class PropertyVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("getprop", "[NAME [DEFAULT]]", "Prints a system property, or all of them", GetAsync),
        new("setprop", "NAME VALUE", "Sets a system property", SetAsync),
    ];

    private static async Task GetAsync(Call call)
    {
        if (call.Args.NextOption() is { } option)
            throw call.Args.UnknownOption(option);
        var (name, fallback) = (call.Args.Next(), call.Args.Next() ?? "");
        call.Args.End();
        var properties = (await call.Shell.Properties.GetAllAsync()).Value;
        if (name is null)
            call.Print(properties.OrderBy(entry => entry.Key, StringComparer.Ordinal)
                .Select(entry => $"[{entry.Key}]: [{entry.Value}]"));
        else
            call.Print(properties.GetValueOrDefault(name) is { Length: > 0 } value ? value : fallback);
    }

    private static async Task SetAsync(Call call)
    {
        var (name, value) = (call.Args.NextRequired("NAME"), call.Args.NextRequired("VALUE"));
        call.Args.End();
        try
        {
            await call.Shell.Properties.SetAsync(name, value);
        }
        catch (ArgumentException refusal)
        {
            throw new ShellException($"setprop: failed to set property '{name}' to '{value}': {refusal.Message}");
        }
    }
}
