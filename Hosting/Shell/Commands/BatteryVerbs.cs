using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>cmd battery</c>, which <c>dumpsys battery</c> takes too.</summary>
internal static class BatteryVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("cmd battery set", "[-f] ac|usb|wireless|present|status|level|temp|invalid VALUE",
            "Changes the battery. -f broadcasts in any case, and prints the sequence number", SetAsync),
        new("cmd battery unplug", "[-f]", "Takes it off every charger",
            call => ChangeAsync(call, call.Args.Take("-f"), (battery, force) => battery.UnplugAsync(force))),
        new("cmd battery reset", "[-f]", "Makes it full and plugged in again",
            call => ChangeAsync(call, call.Args.Take("-f"), (battery, force) => battery.ResetAsync(force))),
        new("dumpsys batterystats --reset", "", "Begins the battery statistics anew", async call =>
        {
            call.Args.End();
            await (await call.ServiceAsync<IBatteryStats>()).ResetAsync();
            call.Print("Battery stats reset.");
        }),
    ];

    private static Task SetAsync(Call call)
    {
        var (forced, key, value) = (call.Args.Take("-f"), call.Args.NextRequired("KEY"), call.Args.NextInt("VALUE"));
        return ChangeAsync(call, forced, (battery, force) => battery.SetAsync(key, value, force));
    }

    private static async Task ChangeAsync(Call call, bool force, Func<IBatteryService, bool, Task<int>> change)
    {
        call.Args.End();
        var sequence = await change(await call.ServiceAsync<IBatteryService>(), force);
        if (force)
            call.Print($"{sequence}");
    }
}
