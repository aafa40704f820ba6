using Akka.Actor;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>The system_server process: runs the boot, and is the parent of the system services.</summary>
internal sealed class SystemServer(ProcessIdentity identity, SystemLinks links, BootPlan plan)
    : ProcessActor(identity, links.Environment)
{
    public override Task OnUncaughtAsync(Looper looper, Exception exception)
    {
        Crash(looper.Name, exception);
        return Task.CompletedTask;
    }

    protected override void OnStarted()
    {
        base.OnStarted();
        Detach(BootAsync());
    }

    protected override void Handle(object message)
    {
        if (message is EvacuateProcess)
            Context.Child(ServiceTable.Activity).Tell(message);
        base.Handle(message);
    }

    protected override Directive OnChildFailed(Exception cause)
    {
        Crash("main", cause);
        return Directive.Stop;
    }

    private async Task BootAsync()
    {
        Log.Info("SystemServer", "Entered the Android system server!");
        Log.BootProgress("system_run");
        try
        {
            var properties = await ProxyOf<IPropertyService>(links.Environment.Init).GetAllAsync();
            var system = new SystemContext(Process.Identity, links, Self)
            {
                Mode = new BootMode(properties.Value),
                SystemApps = plan.SystemApps,
                Apps = plan.Apps,
            };
            await new BootSequence(Process, system, new SystemServiceManager(Context, Process, system, plan.Services)).RunAsync();
        }
        catch (Exception exception)
        {
            Crash("main", exception);
        }
    }

    private void Crash(string thread, Exception cause)
    {
        Log.Write(LogBuffer.Crash, LogPriority.Error, "AndroidRuntime",
            $"*** FATAL EXCEPTION IN SYSTEM PROCESS: {thread}\n{cause}");
        var report = DropBoxEntry.Of("system_server_crash", Clock.Now, ["Process: system_server"], $"{cause}");
        using (Thread.Enter())
            _ = DropBoxManagerService.WriteLastWordsAsync(Process, links.Storage, report);
        Process.Endpoint.Tell(new Signal());
    }
}
