using AndroidActors.Messages.Content;
using AndroidActors.Messages.Services;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>Starting, stopping and binding services, as the shell with Android 10's output, and as an app.</summary>
internal static class ServiceVerbs
{
    private const string Arguments = "[--user USER] INTENT";
    private const int Failure = 255;

    private static readonly ImmutableArray<(string Option, BindFlags Flag)> BindOptions =
    [
        ("--no-auto-create", BindFlags.AutoCreate),
        ("--important", BindFlags.Important), ("--above-client", BindFlags.AboveClient),
        ("--not-foreground", BindFlags.NotForeground), ("--not-perceptible", BindFlags.NotPerceptible),
        ("--waive-priority", BindFlags.WaivePriority), ("--allow-oom-management", BindFlags.AllowOomManagement),
    ];

    public static ImmutableArray<Verb> Verbs { get; } =
    [
        .. Am(["start-service", "startservice"], "Starts a service", call => StartAsync(call, foreground: false)),
        .. Am(
            ["start-foreground-service", "startforegroundservice", "start-fg-service", "startfgservice"],
            "Starts a service that must call startForeground", call => StartAsync(call, foreground: true)),
        .. Am(["stop-service", "stopservice"], "Stops a service. As on Android 10, it exits with 255 even then", StopAsync),
        AppVerbs.Of("start-service", "INTENT", "It calls startService",
            call => new ServiceCommand.StartService(call.ReadIntent(), false)),
        AppVerbs.Of(
            "start-foreground-service", "INTENT", "It calls startForegroundService",
            call => new ServiceCommand.StartService(call.ReadIntent(), true)),
        AppVerbs.Of("stop-service", "INTENT", "It calls stopService", call => new ServiceCommand.StopService(call.ReadIntent())),
        AppVerbs.Of(
            "bind", string.Concat(BindOptions.Select(entry => $"[{entry.Option}] ")) + "INTENT",
            "It calls bindService, with BIND_AUTO_CREATE", Bind),
        AppVerbs.Of(
            "unbind", "[INTENT]", "It ends the bindings that it made with this intent, or all",
            call => new ServiceCommand.Unbind(call.Args.IsEmpty ? null : call.ReadIntent())),
    ];

    private static IEnumerable<Verb> Am(string[] names, string summary, Func<Call, Task> run) =>
        names.Select((name, i) => new Verb($"am {name}", Arguments, i == 0 ? summary : $"The same as am {names[0]}", run));

    private static async Task StartAsync(Call call, bool foreground)
    {
        var intent = call.ReadIntent();
        call.Print($"Starting service: {intent}");
        var answer = await (await call.ServiceAsync<IActiveServices>()).StartServiceAsync(intent, null, foreground);
        if (answer.Outcome == ServiceOutcome.Done)
            return;
        call.ExitCode = Failure;
        call.Warn(answer.Outcome switch
        {
            ServiceOutcome.NotFound => "Error: Not found; no service started.",
            ServiceOutcome.PermissionDenied => $"Error: Requires permission {answer.Detail}",
            _ => $"Error: {answer.Detail}",
        });
    }

    private static async Task StopAsync(Call call)
    {
        var intent = call.ReadIntent();
        call.Print($"Stopping service: {intent}");
        call.Warn((await (await call.ServiceAsync<IActiveServices>()).StopServiceAsync(intent, null)).Outcome switch
        {
            ServiceOutcome.Done => "Service stopped",
            ServiceOutcome.NotFound => "Service not stopped: was not running.",
            _ => "Error stopping service",
        });
        call.ExitCode = Failure;
    }

    private static ServiceCommand.Bind Bind(Call call)
    {
        var named = BindFlags.None;
        var intent = call.ReadIntent(option =>
        {
            var flag = BindOptions.FirstOrDefault(entry => entry.Option == option).Flag;
            named |= flag;
            return flag != BindFlags.None;
        });
        return new(intent, named ^ BindFlags.AutoCreate);
    }
}
