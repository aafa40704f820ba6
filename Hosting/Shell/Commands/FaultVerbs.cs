using AndroidActors.Actors.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Crashes, hangs, and the dialog that follows an ANR.</summary>
internal static class FaultVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("am crash", "[--user USER] PACKAGE|PID", "Has an app's main looper throw", async call =>
            await (await call.ServiceAsync<IProcessShell>()).CrashAsync(ProcessVerbs.OnlyAfterUser(call, "PACKAGE"))),
        new("am hang", "[--allow-restart] [SERVICE]",
            "Hangs the activity manager or another system service, until the Watchdog restarts the runtime. Returns at once",
            HangAsync),
        new("anr", "", "Lists the apps whose \"isn't responding\" dialog is showing", async call =>
        {
            call.Args.End();
            call.Print(await (await call.ServiceAsync<IProcessShell>()).ListNotRespondingAsync());
        }),
        new("anr wait", "[PROCESS]", "Chooses Wait in the dialog", call => AnswerAsync(call, close: false)),
        new("anr close", "[PROCESS]", "Chooses Close app in the dialog", call => AnswerAsync(call, close: true)),
    ];

    private static async Task HangAsync(Call call)
    {
        call.Args.Take("--allow-restart");
        var service = call.Args.IsEmpty ? ServiceTable.Activity : call.Only("SERVICE");
        await (await call.ServiceAsync<IWatchdog>()).HangAsync(service);
        call.Print("Hanging the system...");
    }

    private static async Task AnswerAsync(Call call, bool close) =>
        await (await call.ServiceAsync<IProcessShell>()).AnswerAnrAsync(call.Args.IsEmpty ? null : call.Only("PROCESS"), close);
}
