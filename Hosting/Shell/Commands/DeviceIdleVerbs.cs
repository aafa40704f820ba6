using AndroidActors.Actors.SystemServices;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>cmd deviceidle</c>, which <c>dumpsys deviceidle</c> takes too, on a device without light idle.</summary>
internal static class DeviceIdleVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("cmd deviceidle step", "[deep]", "Takes the next step towards Doze, without waiting for its time",
            async call => call.Print($"Stepped to deep: {await ControlAsync(call, IdleCommand.Step)}")),
        new("cmd deviceidle force-idle", "[deep]", "Enters Doze, whatever the screen and the charger do", ForceIdleAsync),
        new("cmd deviceidle force-inactive", "", "Begins the way to Doze, whatever the screen and the charger do",
            call => PrintStatesAsync(call, IdleCommand.ForceInactive)),
        new("cmd deviceidle unforce", "", "Ends either force", call => PrintStatesAsync(call, IdleCommand.Unforce)),
        new("cmd deviceidle get", "deep|force|screen|charging", "Prints that state", GetAsync),
        new("cmd deviceidle enable", "[deep|all]", "Allows Doze", call => EnableAsync(call, true)),
        new("cmd deviceidle disable", "[deep|all]", "Forbids Doze until the next boot", call => EnableAsync(call, false)),
        new("cmd deviceidle enabled", "[deep]", "Prints 1 or 0", async call =>
        {
            ReadMode(call);
            call.Print((await StatusAsync(call)).Enabled ? "1" : "0");
        }),
        new("cmd deviceidle whitelist", "[+PACKAGE|-PACKAGE|=PACKAGE]...",
            "Lists, adds, removes or asks for apps that the limits in the background spare", WhitelistAsync),
        new("cmd deviceidle tempwhitelist", "[-u USER] [-d MILLISECONDS] PACKAGE", "Lets an app start services, for 10 s",
            TempWhitelistAsync),
    ];

    private static async Task<IdleStatus> StatusAsync(Call call) =>
        await (await call.ServiceAsync<IDeviceIdleController>()).GetStatusAsync();

    private static void ReadMode(Call call)
    {
        if (call.Args.Next() is not (null or "deep") and var mode)
            throw call.Error(mode is "light" or "all" ? "light idle is not modelled" : $"Unknown idle mode: {mode}", 255);
        call.Args.End();
    }

    private static async Task<string> ControlAsync(Call call, IdleCommand command)
    {
        ReadMode(call);
        return DeviceIdleController.Name(await (await call.ServiceAsync<IDeviceIdleController>()).ControlAsync(command));
    }

    private static async Task ForceIdleAsync(Call call)
    {
        var state = await ControlAsync(call, IdleCommand.ForceIdle);
        call.ExitCode = state == "IDLE" ? 0 : 255;
        call.Print(call.ExitCode == 0 ? "Now forced in to deep idle mode"
            : $"Unable to go deep idle; {((await StatusAsync(call)).Enabled ? $"stopped at {state}" : "not enabled")}");
    }

    /// <summary>Deep idle overrides the light state, which otherwise never leaves ACTIVE.</summary>
    private static async Task PrintStatesAsync(Call call, IdleCommand command)
    {
        var state = await ControlAsync(call, command);
        call.Print($"Light state: {(state is "IDLE" or "IDLE_MAINTENANCE" ? "OVERRIDE" : "ACTIVE")}, deep state: {state}");
    }

    private static async Task GetAsync(Call call)
    {
        var (what, status) = (call.Only("deep|force|screen|charging"), await StatusAsync(call));
        call.Print(what switch
        {
            "deep" => DeviceIdleController.Name(status.State),
            "force" => status.Forced ? "true" : "false",
            "screen" => status.ScreenOn ? "true" : "false",
            "charging" => status.Charging ? "true" : "false",
            "light" or "network" => throw call.Error($"{what} is not modelled", 255),
            _ => throw call.Error($"Unknown get option: {what}", 255),
        });
    }

    private static async Task EnableAsync(Call call, bool enable)
    {
        call.Args.Take("all");
        var before = await StatusAsync(call);
        await ControlAsync(call, enable ? IdleCommand.Enable : IdleCommand.Disable);
        if (before.Enabled != enable)
            call.Print($"Deep idle mode {(enable ? "enabled" : "disabled")}");
    }

    private static async Task WhitelistAsync(Call call)
    {
        var (changes, idle) = (call.Args.Rest(), await call.ServiceAsync<IDeviceIdleController>());
        if (changes.FirstOrDefault(change => change is not ['+' or '-' or '=', _, ..]) is { } wrong)
            throw call.Error($"Package must be prefixed with +, -, or =: {wrong}", 255);
        if (changes.IsEmpty)
        {
            call.Print((await idle.GetWhitelistAsync()).Value.Select(app => $"user,{app.Key},{app.Value}")
                .Order(StringComparer.Ordinal));
        }
        foreach (var (sign, package) in changes.Select(change => (change[0], change[1..])))
        {
            if (sign == '=')
                call.Print(await idle.IsWhitelistedAsync(package) ? "true" : "false");
            else if (await idle.SetWhitelistedAsync(package, sign == '+'))
                call.Print($"{(sign == '+' ? "Added" : "Removed")}: {package}");
            else if (sign == '+')
                call.Print($"Unknown package: {package}");
        }
    }

    private static async Task TempWhitelistAsync(Call call)
    {
        var milliseconds = 10_000;
        while (call.Args.NextOption() is { } option)
        {
            if (option == "-u")
                call.ReadUser();
            else
                milliseconds = option == "-d" ? call.Args.NextInt("MILLISECONDS") : throw call.Args.UnknownOption(option);
        }
        await (await call.ServiceAsync<IDeviceIdleController>())
            .WhitelistTemporarilyAsync(call.Only("PACKAGE"), TimeSpan.FromMilliseconds(milliseconds));
    }
}
