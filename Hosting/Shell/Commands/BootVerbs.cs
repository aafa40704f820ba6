using AndroidActors.Hosting.Device;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Hosting.Shell.Commands;

/// <summary>init's services, the reboot, and the boot's timeline.</summary>
internal static class BootVerbs
{
    public static ImmutableArray<Verb> Verbs { get; } =
    [
        new("start", "[SERVICE...]", "Starts services of the init script; by default the zygote, and with it Android",
            call => ControlAsync(call, "start")),
        new("stop", "[SERVICE...]", "Stops services of the init script; by default the zygote, and with it Android",
            call => ControlAsync(call, "stop")),
        new("reboot", $"[{AndroidDevice.SafeMode}]",
            "Reboots the device, and returns when it is up. adb's connections drop, and come back", RebootAsync)
        {
            OnHost = true,
        },
        new("boot", "[-v | --skipped]",
            "Prints the boot's timeline. -v adds each service's share; --skipped lists what init did not do, and why",
            ReportAsync) { OnHost = true },
        new("cmd webviewupdate set-webview-implementation", "PACKAGE", "Chooses the package that provides WebView",
            SetWebViewAsync),
    ];

    private static async Task ControlAsync(Call call, string verb)
    {
        if (call.Args.NextOption() is { } option)
            throw call.Args.UnknownOption(option);
        foreach (var service in call.Args.Rest().DefaultIfEmpty("zygote"))
            await call.Shell.Properties.SetAsync($"ctl.{verb}", service);
    }

    private static Task RebootAsync(Call call)
    {
        var target = call.Args.Next();
        call.Args.End();
        return target is null or AndroidDevice.SafeMode
            ? call.Device.RebootAsync(safeMode: target is not null).WaitAsync(call.Context.Cancellation)
            : throw call.Error($"'{target}' is not modelled: the only target is {AndroidDevice.SafeMode}");
    }

    private static async Task SetWebViewAsync(Call call)
    {
        var package = call.Only("PACKAGE");
        var provider = await (await call.ServiceAsync<IWebViewUpdateService>()).ChangeProviderAndSettingAsync(package);
        call.Print(provider == package
            ? "Success"
            : $"Failed to switch to {package}, the WebView implementation is now provided by {provider ?? "null"}.");
        call.ExitCode = provider == package ? 0 : 1;
    }

    private static async Task ReportAsync(Call call)
    {
        var option = call.Args.NextOption();
        if (option is not (null or "-v" or "--skipped"))
            throw call.Args.UnknownOption(option);
        call.Args.End();
        var report = await call.Device.GetBootReportAsync().ConfigureAwait(false);
        call.Print(option == "--skipped" ? report.Skipped : Timeline(report, everyService: option == "-v"));
    }

    private static IEnumerable<string> Timeline(BootReport report, bool everyService)
    {
        var steps = report.Steps.OrderBy(step => step.Began).ThenBy(step => step.Depth).ToList();
        yield return $"{"AT",8} {"TOOK",8} {"UPTIME",8}  STEP (milliseconds; AT and TOOK in real time)";
        foreach (var step in steps.Where(step => everyService || step.Depth == 0 || step.Failure is not null))
        {
            yield return $"{(step.Began - steps[0].Began).TotalMilliseconds,8:0.0} {step.Took.TotalMilliseconds,8:0.0} "
                + $"{step.Uptime.TotalMilliseconds,8:0}  {new string(' ', 2 * step.Depth)}{step.Name}"
                + $"{(step.Failure is null ? "" : $"  FAILED: {step.Failure}")}";
        }
        if (!report.IsBooted)
            yield return $"The runtime is not up: {report.WhyDown ?? "it is booting, or waits to be restarted"}.";
        if (!report.Skipped.IsEmpty)
            yield return $"init skipped {report.Skipped.Length} of the script's lines. 'boot --skipped' lists them.";
    }
}
