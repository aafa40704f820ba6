using Akka.Actor;
using AndroidActors.Actors.Boot;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Processes;

/// <summary>Owns one life of one process: the fork request, the attach timeout, the death watch and the kill.</summary>
/// <param name="system">system_server.</param>
/// <param name="request">What to start.</param>
/// <param name="startSequence">The number of this life.</param>
/// <param name="predecessor">The record of an earlier life that is still dying. Two lives never overlap.</param>
internal sealed class ProcessRecord(SystemContext system, StartProcess request, long startSequence, IActorRef? predecessor)
    : DeviceActor(system.Identity, system.Links.Environment)
{
    private const int Everybody = 9997;
    private const int SharedAppGids = 50000;

    private IDisposable? _deadline;
    private Forked? _forked;
    private IActorRef? _thread;
    private bool _killed;

    protected override void OnStarted()
    {
        if (predecessor is null)
            Fork();
        else
            Thread.LinkToDeath(predecessor, Fork);
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case Forked forked when _forked is null:
                OnForked(forked);
                break;
            case ForkFailed(var cause):
                End(cause);
                break;
            case Terminated terminated when terminated.ActorRef.Equals(_forked?.Process):
                End(null, terminated.AddressTerminated);
                break;
            case Attach(var thread):
                _thread = thread;
                ReportIfAttached();
                break;
            case Signal:
                _killed = true;
                Thread.Send(_forked?.Process ?? ActorRefs.Nobody, message);
                break;
        }
    }

    private void Fork()
    {
        if (_killed)
        {
            End(null);
            return;
        }
        var (name, uid) = request.Key;
        ImmutableArray<int> gids = Uids.IsApp(uid) && !Uids.IsIsolated(uid)
            ? [SharedAppGids + Uids.AppId(uid) - Uids.FirstApp, Everybody]
            : [];
        system.Links.Forks.Tell(
            new ForkRequest(Process.Identity.Uid, uid, gids, name, ForkRequest.ActivityThread, startSequence,
                system.Links.Environment, system.SystemServer)
            {
                ParentPid = system.Links.ZygotePid,
            });
        _deadline = After(Kernel.Settings.GetTimeSpan("processes.fork-timeout"), () => End("no zygote answered in time"));
    }

    private void OnForked(Forked forked)
    {
        _forked = forked;
        _deadline?.Dispose();
        _deadline = After(
            Kernel.Settings.GetTimeSpan("processes.attach-timeout"),
            () => system.ActivityManager.Tell(new AttachTimedOut(startSequence)));
        var (key, component) = (request.Key, request.Component is { } name ? $"{{{name.Flatten()}}}" : "");
        Log.Event("am_proc_start", Uids.User(key.Uid), forked.Pid, key.Uid, key.Name, request.HostingType, component);
        Log.Info(ActivityManagerService.Tag, $"Start proc {forked.Pid}:{key} for {request.HostingType} {component}".TrimEnd());
        system.ActivityManager.Tell(new Started(startSequence, forked.Pid));
        Context.Watch(forked.Process);
        if (_killed)
            Thread.Send(forked.Process, new Signal());
        ReportIfAttached();
    }

    /// <summary>The zygote's answer and the process's own call can come in either order.</summary>
    private void ReportIfAttached()
    {
        if (_forked is null || _thread is null || _killed)
            return;
        _deadline?.Dispose();
        system.ActivityManager.Tell(
            new Attached(new AppProcess(request.Key, _forked.Pid, startSequence, request.Package.Name, _thread)));
    }

    private void End(string? forkFailure, bool nodeLost = false)
    {
        _deadline?.Dispose();
        system.ActivityManager.Tell(new Ended(startSequence, forkFailure, nodeLost));
        Stop(Self);
    }

    /// <summary>From the activity manager: the process has called attachApplication.</summary>
    internal sealed record Attach(IActorRef Thread);

    internal sealed record Started(long StartSequence, int Pid);

    internal sealed record Attached(AppProcess Process);

    internal sealed record AttachTimedOut(long StartSequence);

    /// <summary>The record's last message: the process is gone, or never came.</summary>
    internal sealed record Ended(long StartSequence, string? ForkFailure, bool NodeLost)
    {
        /// <summary>Why, for a death that the activity manager did not see coming.</summary>
        public string Cause =>
            ForkFailure ?? (NodeLost ? "its node was lost" : "it was killed by a signal, such as 'kill' sends");
    }
}
