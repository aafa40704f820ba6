using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>am start</c>, with Android 10's output. As there, a start that finds nothing prints an error and still exits with 0.</summary>
internal static class AmStart
{
    private const string Arguments = "[-W] [-S] [--user USER] INTENT";
    private const string Summary = "Starts an activity. -W waits until it is shown; -S force-stops its app first";

    public static ImmutableArray<Verb> Verbs { get; } =
        [new("am start", Arguments, Summary, RunAsync), new("am start-activity", Arguments, "The same as am start", RunAsync)];

    private static async Task RunAsync(Call call)
    {
        var (wait, stop) = (false, false);
        var intent = call.ReadIntent(option => option switch { "-W" => wait = true, "-S" => stop = true, _ => false });
        if (stop)
            await ForceStopAsync(call, intent);
        call.Print($"Starting: {intent}");
        intent = intent.WithFlags(IntentFlags.ActivityNewTask);

        var began = call.Device.Uptime;
        var waited = wait ? await (await call.ServiceAsync<IActivityTaskShell>()).StartActivityAndWaitAsync(intent) : null;
        var result = waited?.Result ?? await (await call.ServiceAsync<IActivityTaskManager>()).StartActivityAsync(new StartRequest(intent));
        if (Complaint(result, intent) is { } complaint)
            call.Write(complaint + "\n", isError: !wait);
        if (waited is not { Result: >= 0 })
            return;
        call.Print($"Status: {(waited.TimedOut ? "timeout" : "ok")}");
        call.Print($"LaunchState: {(waited.State == LaunchState.Unknown ? $"UNKNOWN ({(waited.TimedOut ? -1 : 0)})" : waited.State.ToString().ToUpperInvariant())}");
        if (waited.Activity is not null)
            call.Print($"Activity: {waited.Activity}");
        if (waited.TotalTime is { } total)
            call.Print($"TotalTime: {(long)total.TotalMilliseconds}");
        call.Print([$"WaitTime: {(long)(call.Device.Uptime - began).TotalMilliseconds}", "Complete"]);
    }

    private static async Task ForceStopAsync(Call call, Intent intent)
    {
        var package = intent.Component?.Package
            ?? (await (await call.ServiceAsync<IPackageManager>()).QueryAsync(ComponentKind.Activity, intent, false)).Value switch
            {
                [var only] => only.Component.Name.Package,
                [] => throw new Language.ShellException($"Error: Intent does not match any activities: {intent}"),
                _ => throw new Language.ShellException($"Error: Intent matches multiple activities; can't stop: {intent}"),
            };
        call.Print($"Stopping: {package}");
        await (await call.ServiceAsync<IActivityManager>()).ForceStopPackageAsync(package);
    }

    private static string? Complaint(StartResult result, Intent intent) => result switch
    {
        StartResult.TaskToFront => "Warning: Activity not started, its current task has been brought to the front",
        StartResult.DeliveredToTop => "Warning: Activity not started, intent has been delivered to currently running top-most instance.",
        StartResult.IntentNotResolved => $"Error: Activity not started, unable to resolve {intent}",
        StartResult.ClassNotFound => $"Error type 3\nError: Activity class {{{(intent.Component ?? intent.Selector?.Component)?.Flatten()}}} does not exist.",
        _ => null,
    };
}
