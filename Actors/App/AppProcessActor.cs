using System.Diagnostics;
using Akka.Actor;
using AndroidActors.Actors.Os.Loopers;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.App;

/// <summary>One app process: its Binder end, and the parent of its loopers.</summary>
internal sealed class AppProcessActor(ProcessIdentity identity, ForkRequest fork) : ProcessActor(identity, fork.Environment)
{
    private int _crashing;

    public override async Task OnUncaughtAsync(Looper looper, Exception exception)
    {
        if (Interlocked.Exchange(ref _crashing, 1) == 1)
            return;
        var (pid, _, name) = Process.Identity;
        Log.Write(
            LogBuffer.Crash, LogPriority.Error, "AndroidRuntime",
            $"FATAL EXCEPTION: {looper.Name}\nProcess: {name}, PID: {pid}\n{exception}");
        try
        {
            await (await Process.GetServiceAsync<IActivityManager>()).HandleApplicationCrashAsync(Describe(exception));
        }
        finally
        {
            Log.Write(LogBuffer.Main, LogPriority.Info, "Process", $"Sending signal. PID: {pid} SIG: 9");
            Process.Endpoint.Tell(new Signal());
        }
    }

    protected override void OnStarted()
    {
        base.OnStarted();
        Thread.LinkToDeath(fork.SystemServer, Die);
        if (fork.Guardian is { } entity)
            Thread.LinkToDeath(entity, Die);
        ActivityThread.Attach(fork.StartSequence);
    }

    protected override Directive OnChildFailed(Exception cause)
    {
        Process.Endpoint.Tell(new Signal());
        return Directive.Stop;
    }

    /// <summary>Android reports the root cause, and where it was thrown.</summary>
    private static CrashInfo Describe(Exception exception)
    {
        var root = exception.GetBaseException();
        var frame = new StackTrace(root, fNeedFileInfo: true).GetFrame(0);
        var file = Path.GetFileName(frame?.GetFileName()) ?? "unknown";
        return new CrashInfo(root.GetType().FullName!, root.Message, file, frame?.GetFileLineNumber() ?? 0, exception.ToString());
    }
}
