using Akka.Actor;
using AndroidActors.Actors.App;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>
/// The parent of system_server and of every app process on its node. It exits with system_server, and they with it.
/// </summary>
internal sealed class ZygoteActor(ProcessIdentity identity, OsEnvironment environment, BootPlan plan, IActorRef storage)
    : DeviceActor(identity, environment)
{
    public const string PreloadStep = "ZygotePreload";

    private readonly HashSet<IActorRef> _children = [];
    private IActorRef? _systemServer;
    private bool _exiting;

    protected override void OnStarted()
    {
        // A zygote that forks system_server preloads as a step of that boot.
        if (!plan.RunsSystemServer)
            Preload();
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case RunSystemServer(var forks) when _systemServer is null && !_exiting:
                ForkSystemServer(forks ?? Self);
                break;
            case ForkRequest request:
                Sender.Tell(Refusal(request) is { } cause ? new ForkFailed(cause) : ForkApp(plan.BeforeFork(request)));
                break;
            case Terminated { ActorRef: var child } when _children.Remove(child):
                if (child.Equals(_systemServer) && !_exiting)
                    Log.Error("Zygote", "Exit zygote because system server has terminated");
                if (child.Equals(_systemServer) || _exiting)
                    Exit();
                break;
            case Signal:
                Exit();
                break;
        }
    }

    protected override Directive OnChildFailed(Exception cause)
    {
        Log.Error("Zygote", $"A process failed outside its app code: {cause}");
        return Directive.Stop;
    }

    private string? Refusal(ForkRequest request) =>
        request.PeerUid != Uids.System ? $"only the system may ask the zygote for a process, not uid {request.PeerUid}"
        : request.Uid < Uids.System ? $"the system may not launch a process with uid {request.Uid}, which is below {Uids.System}"
        : request.EntryPoint != ForkRequest.ActivityThread ? $"the entry point {request.EntryPoint} is not modelled"
        : _exiting ? "the zygote is exiting"
        : null;

    /// <summary>Generating the proxy classes is the costly part of a process's first calls, so it is done once, here.</summary>
    private void Preload() =>
        _ = (ProxyOf<IActivityManager>(Self), ProxyOf<IActivityTaskManager>(Self), ProxyOf<IApplicationThread>(Self));

    private void ForkSystemServer(IActorRef forks)
    {
        Log.BootProgress("start");
        Log.BootProgress("preload_start");
        var began = BootTimer.Stamp;
        Preload();
        Process.Environment.Init.Tell(new BootStep(PreloadStep, 0, began, BootTimer.Stamp - began, Clock.Uptime));
        Log.BootProgress("preload_end");
        var child = new ProcessIdentity(Kernel.NextPid(), Uids.System, "system_server");
        var links = new SystemLinks(Process.Environment, storage, forks, Process.Identity.Pid);
        _systemServer = Adopt(Spawn.SystemActor(() => new SystemServer(child, links, plan)), child.Name);
        links.Environment.Init.Tell(new ProcessStarted(new ProcessRow(child, links.ZygotePid, Kernel.Node, _systemServer)));
        Log.Info("Zygote", $"System server process {child.Pid} has been created");
    }

    private Forked ForkApp(ForkRequest request)
    {
        var child = new ProcessIdentity(request.Pid > 0 ? request.Pid : Kernel.NextPid(), request.Uid, request.NiceName);
        var actor = Adopt(Spawn.SystemActor(() => new AppProcessActor(child, request)), $"{Spawn.Name(child.Name)}-{child.Pid}");
        Thread.Send(request.Environment.Init, new ProcessStarted(new ProcessRow(child, request.ParentPid, Kernel.Node, actor)));
        return new Forked(child.Pid, actor, Kernel.Node);
    }

    private IActorRef Adopt(Props props, string name)
    {
        var child = Context.Watch(Context.ActorOf(props, name));
        _children.Add(child);
        return child;
    }

    /// <summary>Children get a signal, not Akka's Stop, which would wait for any thread that an app blocks.</summary>
    private void Exit()
    {
        if (!_exiting)
        {
            foreach (var child in _children)
                child.Tell(new Signal());
        }
        _exiting = true;
        if (_children.Count == 0)
            Stop(Self);
    }
}
