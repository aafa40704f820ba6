using System.Diagnostics;
using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>Times the steps of the boot for one of system_server's actors.</summary>
internal sealed class BootTimer(ProcessState process, SystemContext system)
{
    public const string Tag = "SystemServer";

    /// <summary>Real time, since the virtual clock stands still during a boot. It is only ever shown.</summary>
    public static TimeSpan Stamp => Stopwatch.GetElapsedTime(0);

    /// <summary>A step whose failure ends the boot.</summary>
    public async Task StepAsync(string name, Func<Task> work, int depth = 0)
    {
        var (began, uptime) = (Stamp, process.Kernel.Clock.Uptime);
        string? failure = null;
        try
        {
            await work();
        }
        catch (Exception exception)
        {
            failure = exception.Message.Split('\n')[0];
            throw;
        }
        finally
        {
            process.Environment.Init.Tell(new BootStep(name, depth, began, Stamp - began, uptime, failure));
        }
    }

    /// <summary>A step whose failure is a wtf: it is logged and filed, and the boot goes on.</summary>
    public async Task TryStepAsync(string name, string doing, Func<Task> work, int depth = 0)
    {
        try
        {
            await StepAsync(name, work, depth);
        }
        catch (Exception exception)
        {
            var (log, message) = (new ProcessLog(process), $"BOOT FAILURE {doing}");
            log.Warn(Tag, new string('*', 47));
            log.Error(Tag, $"{message}\n{exception.Message}");
            log.Event("am_wtf", 0, process.Identity.Pid, process.Identity.Name, -1, Tag, message);
            system.Publish(DropBoxEntry.Of(
                "system_server_wtf", process.Kernel.Clock.Now, ["Process: system_server", $"Subject: {Tag}"],
                $"{message}\n{exception.Message}"));
        }
    }
}
