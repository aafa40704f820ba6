using System.Globalization;
using AndroidActors.Messages.App;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>input</c>. There are no views, so there is nothing to tap or swipe.</summary>
internal static class InputVerbs
{
    private const int AppSwitch = 187;
    private const int HighestKeyCode = 288;

    private static readonly ImmutableDictionary<string, int> KeyCodes = new Dictionary<string, int>
    {
        ["HOME"] = InputEvent.Home,
        ["BACK"] = InputEvent.Back,
        ["POWER"] = InputEvent.Power,
        ["SLEEP"] = InputEvent.Sleep,
        ["WAKEUP"] = InputEvent.WakeUp,
        ["DPAD_UP"] = 19,
        ["DPAD_DOWN"] = 20,
        ["DPAD_LEFT"] = 21,
        ["DPAD_RIGHT"] = 22,
        ["DPAD_CENTER"] = 23,
        ["VOLUME_UP"] = 24,
        ["VOLUME_DOWN"] = 25,
        ["TAB"] = 61,
        ["SPACE"] = 62,
        ["ENTER"] = 66,
        ["DEL"] = 67,
        ["MENU"] = 82,
        ["SEARCH"] = 84,
        ["ESCAPE"] = 111,
        ["APP_SWITCH"] = AppSwitch,
    }.ToImmutableDictionary();

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("input keyevent", "KEY...", "Presses keys, by name (BACK, KEYCODE_HOME, SLEEP, WAKEUP) or number",
            KeysAsync) { OnHost = true },
        new("input text", "TEXT", "Types into the resumed activity; %s is a space",
            call => InjectAsync(call, new InputEvent(0, Text(call)))),
    ];

    public static async Task InjectAsync(Call call, InputEvent input) =>
        await (await call.ServiceAsync<IInputManager>()).InjectAsync(input);

    private static string Text(Call call)
    {
        var text = call.Args.NextRequired("TEXT");
        call.Args.End();
        return text.Replace("%s", " ", StringComparison.Ordinal);
    }

    private static async Task KeysAsync(Call call)
    {
        int[] codes = [KeyCode(call, call.Args.NextRequired("KEY")), .. call.Args.Rest().Select(key => KeyCode(call, key))];
        foreach (var code in codes)
            await call.StepAsync(_ => InjectAsync(call, new InputEvent(code))).ConfigureAwait(false);
    }

    private static int KeyCode(Call call, string key)
    {
        var name = key.StartsWith("KEYCODE_", StringComparison.Ordinal) ? key["KEYCODE_".Length..] : key;
        var code = int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : name switch
        {
            [>= '0' and <= '9'] => 7 + name[0] - '0',
            [>= 'A' and <= 'Z'] => 29 + name[0] - 'A',
            _ => KeyCodes.GetValueOrDefault(name),
        };
        return code switch
        {
            AppSwitch => throw call.Error("the Recents screen is not modelled. Use 'recents' and 'recents open ID'"),
            > 0 and <= HighestKeyCode => code,
            _ => throw call.Error(
                $"unknown key '{key}'. Use a number, a letter, or one of {string.Join(", ", KeyCodes.Keys.Order())}"),
        };
    }
}
