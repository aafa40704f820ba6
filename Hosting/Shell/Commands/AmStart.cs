using AndroidActors.Hosting.Shell.Language;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary><c>am start</c>, with Android 10's output. As there, a start that finds nothing still exits with 0.</summary>
internal sealed class AmStart(Call call)
{
    private const string Arguments = "[-W] [-S] [-R COUNT] [--task ID] [--display ID] [--user USER] INTENT";
    private const string Summary =
        "Starts an activity. -W waits until it is shown, -S force-stops its app first, -R finishes it and starts it again";

    private bool _wait;
    private bool _stop;
    private int _count = 1;
    private int? _taskId;
    private int? _display;

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("am start", Arguments, Summary, call => new AmStart(call).RunAsync()) { OnHost = true },
        new("am start-activity", Arguments, "The same as am start", call => new AmStart(call).RunAsync()) { OnHost = true },
    ];

    private async Task RunAsync()
    {
        var intent = call.ReadIntent(ReadOption);
        var started = false;
        await call.StepAsync(async _ => started = await StartAsync(intent)).ConfigureAwait(false);
        for (var i = 1; i < _count && started; i++)
        {
            call.Context.Cancellation.ThrowIfCancellationRequested();
            started = false;
            await call.StepAsync(async _ => await (await call.ServiceAsync<IActivityTaskShell>()).FinishTopAsync())
                .ConfigureAwait(false);
            await call.StepAsync(async _ => started = await StartAsync(intent.WithFlags(IntentFlags.ActivityNewTask)))
                .ConfigureAwait(false);
            await call.FlushAsync(call.Context).ConfigureAwait(false);
        }
    }

    private bool ReadOption(string option) => option switch
    {
        "-W" => _wait = true,
        "-S" => _stop = true,
        "-R" => (_count = call.Args.NextInt("COUNT")) > 0 ? true : throw call.Error("-R takes a count of at least 1"),
        "--task" => (_taskId = call.Args.NextInt("ID")) is not null,
        // Android reads this one for a start too, and then does not use it.
        "--receiver-permission" => call.Args.NextRequired("PERMISSION") is not null,
        "--display" => (_display = call.Args.NextInt("ID")) is not null,
        "--windowingMode" => UpTo(1, option, "every activity is fullscreen, which is mode 1"),
        "--activityType" => UpTo(1, option, "only the standard type, 1, can be asked for"),
        "--task-overlay" or "--lock-task" => throw call.Error($"{option} is not modelled"),
        "-D" or "-N" or "-P" or "--start-profiler" or "--sampling" or "--streaming" or "--track-allocation" or "--attach-agent"
            or "--attach-agent-bind" => throw call.Error($"{option} is not modelled: no dex code runs, to debug or to profile"),
        _ => false,
    };

    private bool UpTo(int highest, string option, string limit) =>
        call.Args.NextInt(option) is var value && value >= 0 && value <= highest
            ? true
            : throw call.Error($"{option} {value} is not modelled: {limit}");

    private async Task<bool> StartAsync(Intent intent)
    {
        if (_stop)
            await ForceStopAsync(intent);
        call.Print($"Starting: {intent}");
        var request = new StartRequest(intent.WithFlags(IntentFlags.ActivityNewTask)) { TaskId = _taskId, Display = _display };
        request = request with { ResolvedType = (await ContentVerbs.WithResolvedTypeAsync(call, intent)).Type };

        var began = call.Device.Uptime;
        var waited = _wait ? await (await call.ServiceAsync<IActivityTaskShell>()).StartActivityAndWaitAsync(request) : null;
        var result = waited?.Result ?? await (await call.ServiceAsync<IActivityTaskManager>()).StartActivityAsync(request);
        if (Complaint(result, request.Intent) is { } complaint)
            call.Write(complaint + "\n", isError: !_wait);
        if (waited is { Result: >= 0 })
            call.Print(Report(waited, call.Device.Uptime - began).OfType<string>());
        return result >= 0;
    }

    private async Task ForceStopAsync(Intent intent)
    {
        var packages = await call.ServiceAsync<IPackageManager>();
        var package = intent.Component?.Package ?? (await packages.QueryAsync(ComponentKind.Activity, intent, false)).Value switch
        {
            [var only] => only.Component.Name.Package,
            [] => throw new ShellException($"Error: Intent does not match any activities: {intent}"),
            _ => throw new ShellException($"Error: Intent matches multiple activities; can't stop: {intent}"),
        };
        call.Print($"Stopping: {package}");
        await (await call.ServiceAsync<IActivityManager>()).ForceStopPackageAsync(package);
    }

    private static string?[] Report(WaitResult waited, TimeSpan waitTime) =>
    [
        $"Status: {(waited.TimedOut ? "timeout" : "ok")}",
        "LaunchState: " + (waited.State == LaunchState.Unknown
            ? $"UNKNOWN ({(waited.TimedOut ? -1 : 0)})"
            : waited.State.ToString().ToUpperInvariant()),
        waited.Activity is null ? null : $"Activity: {waited.Activity}",
        waited.TotalTime is { } total ? $"TotalTime: {(long)total.TotalMilliseconds}" : null,
        $"WaitTime: {(long)waitTime.TotalMilliseconds}",
        "Complete",
    ];

    private static string? Complaint(StartResult result, Intent intent) => result switch
    {
        StartResult.TaskToFront => "Warning: Activity not started, its current task has been brought to the front",
        StartResult.DeliveredToTop =>
            "Warning: Activity not started, intent has been delivered to currently running top-most instance.",
        StartResult.IntentNotResolved => $"Error: Activity not started, unable to resolve {intent}",
        StartResult.ClassNotFound => "Error type 3\n"
            + $"Error: Activity class {{{(intent.Component ?? intent.Selector?.Component)?.Flatten()}}} does not exist.",
        _ => null,
    };
}
