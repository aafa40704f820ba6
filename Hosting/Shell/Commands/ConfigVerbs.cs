using System.Globalization;
using System.Text.RegularExpressions;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Settings;
using AndroidActors.Messages.Users;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Configuration changes: <c>config</c>, and Android's own commands for the same things.</summary>
internal static partial class ConfigVerbs
{
    private const double LargestFontScale = 10;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("config", "", "Prints the configuration in force", ShowAsync),
        Of("config rotate", "", "Turns the device by a quarter", (_, old) => old with { Landscape = !old.Landscape }),
        Of("config orientation", "portrait|landscape", "Turns it that way",
            (call, old) => old with { Landscape = Either(call, "landscape", "portrait") }),
        Of("config locale", "TAG", "Sets the language, such as fr-FR", (call, old) => old with { Locale = Locale(call) }),
        Of("config font-scale", "FACTOR", "Sets the size of text", (call, old) => old with { FontScale = FontScale(call) }),
        Of("config night", "on|off", "Sets the dark theme", (call, old) => old with { Night = Either(call, "on", "off") }),
        new("wm set-user-rotation", "free|lock [-d 0] [0|1|2|3]", "Turns the screen by that many quarters; free is upright",
            call => SaveAsync(call, SettingKey.UserRotation, $"{Quarters(call)}")),
        new("cmd uimode night", "[yes|no]", "Sets or prints the night mode", NightAsync),
    ];

    private static Verb Of(string words, string arguments, string summary, Func<Call, Configuration, Configuration> change) =>
        new(words, arguments, summary, call => ChangeAsync(call, change));

    private static async Task ChangeAsync(Call call, Func<Call, Configuration, Configuration> change)
    {
        var tasks = await call.ServiceAsync<IActivityTaskShell>();
        var old = (await tasks.GetConfigurationsAsync())[0];
        var changed = change(call, old);
        call.Args.End();
        await KeepForNextBootAsync(call, old, changed);
        if (changed.Landscape != old.Landscape)
            await SaveAsync(call, SettingKey.UserRotation, changed.Landscape ? "1" : "0");
        else if (changed.FontScale != old.FontScale)
            await SaveAsync(call, SettingKey.FontScale,
                changed.FontScale.ToString("0.0##############", CultureInfo.InvariantCulture));
        else
            await tasks.UpdateConfigurationAsync(changed);
    }

    /// <summary>The locale and the night mode are stored where Android has them, and only a boot reads them there.</summary>
    private static async Task KeepForNextBootAsync(Call call, Configuration old, Configuration changed)
    {
        if (changed.Locale != old.Locale)
            await call.Shell.Properties.SetAsync(BootMode.Locale, changed.Locale);
        if (changed.Night != old.Night)
        {
            await BinderProxy.ForUser(await call.ServiceAsync<ISettingsStore>(), () => UserIds.System)
                .PutAsync(SettingKey.NightMode, changed.Night ? "2" : "1", Uids.Shell);
        }
    }

    /// <summary>Rotation and font scale are settings, which the configuration follows.</summary>
    private static async Task SaveAsync(Call call, SettingKey key, string value)
    {
        call.Args.End();
        await (await call.ServiceAsync<ISettingsStore>()).PutAsync(key, value, Uids.Shell);
    }

    private static async Task ShowAsync(Call call)
    {
        call.Args.End();
        var both = await (await call.ServiceAsync<IActivityTaskShell>()).GetConfigurationsAsync();
        call.Print($"{both[1]}{(both[0].Landscape == both[1].Landscape ? "" : " (fixed by an activity's screenOrientation)")}");
    }

    private static async Task NightAsync(Call call)
    {
        if (call.Args.Peek() == "auto")
            throw call.Error("auto is not modelled, since the device has no sunset");
        if (!call.Args.IsEmpty)
            await ChangeAsync(call, (_, old) => old with { Night = Either(call, "yes", "no") });
        var night = (await (await call.ServiceAsync<IActivityTaskShell>()).GetConfigurationsAsync())[0].Night;
        call.Print($"Night mode: {(night ? "yes" : "no")}");
    }

    private static bool Either(Call call, string yes, string no) =>
        call.Args.NextRequired($"{yes} or {no}") is var word && (word == yes || word == no)
            ? word == yes
            : throw call.Error($"'{word}' is neither {yes} nor {no}");

    private static int Quarters(Call call)
    {
        var locks = Either(call, "lock", "free");
        if (call.Args.Take("-d") && call.Args.NextInt("DISPLAY") is not 0 and var display)
            throw call.Error($"turning display {display} is not modelled: only display 0 turns");
        var quarters = locks && !call.Args.IsEmpty ? call.Args.NextInt("ROTATION") : 0;
        return quarters is >= 0 and <= 3 ? quarters : throw call.Error($"a rotation is 0, 1, 2 or 3, not {quarters}");
    }

    private static double FontScale(Call call) =>
        call.Args.NextRequired("FACTOR") is var text
        && double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var factor)
        && factor is > 0 and <= LargestFontScale
            ? factor
            : throw call.Error($"'{text}' is not a factor above 0 and up to {LargestFontScale}, such as 1.3");

    /// <summary>Tags are given their usual case, so that another spelling of the same locale is no change.</summary>
    private static string Locale(Call call)
    {
        var text = call.Args.NextRequired("TAG");
        if (!LanguageTag().IsMatch(text))
            throw call.Error($"'{text}' is not a language tag, such as de, fr-FR or zh-Hant-TW");
        return string.Join('-', text.ToLowerInvariant().Split('-', '_').Select((part, i) => (i, part.Length) switch
        {
            ( > 0, 2) => part.ToUpperInvariant(),
            (1, 4) => char.ToUpperInvariant(part[0]) + part[1..],
            _ => part,
        }));
    }

    [GeneratedRegex(@"^[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,4}\z")]
    private static partial Regex LanguageTag();
}
