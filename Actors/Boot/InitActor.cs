using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

/// <summary>Process 1: starts the daemons, restarts the zygote, and keeps the properties and the process table.</summary>
internal sealed class InitActor(BootPlan plan) : DeviceActor(
    new ProcessIdentity(1, Uids.Root, "init"), new OsEnvironment(Context.Self, ActorRefs.Nobody, ActorRefs.Nobody)), IPropertyService, IProcessTable
{
    private const int PidsReservedAhead = 500;

    private readonly ProcessTable _processes = new();
    private ImmutableDictionary<string, string> _properties = [];
    private ImmutableArray<IActorRef> _mirrors = [];
    private int _reservedPids;
    private IActorRef _storage = ActorRefs.Nobody;
    private IActorRef? _zygote;
    private TimeSpan _zygoteStarted;
    private RunSystemServer? _runtime = plan.RunsSystemServer ? new(null) : null;
    private bool _poweringOff;

    public Task<Blob<ImmutableDictionary<string, string>>> GetAllAsync() =>
        Task.FromResult(new Blob<ImmutableDictionary<string, string>>(_properties));

    public Task SetAsync(string name, string value)
    {
        if (PropertyRules.Refusal(_properties, name, value) is { } refusal)
            throw new ArgumentException(refusal);
        Set(name, value);
        if (name == "sys.boot_completed" && Binder.CallingUid == Uids.System)
            Report(booted: true);
        return Task.CompletedTask;
    }

    public Task<Blob<ImmutableArray<ProcessRow>>> ListAsync() => Task.FromResult(new Blob<ImmutableArray<ProcessRow>>(_processes.Rows));

    public Task<bool> KillAsync(int pid, int signal)
    {
        if (_processes.Find(pid) is not { } row)
            return Task.FromResult(false);
        if (signal == 0)
            return Task.FromResult(true);
        if (row.ParentPid <= 1 && !row.Actor.Equals(_zygote))
            throw new NotSupportedException($"the death of {row.Identity.Name} is not modelled");
        row.Actor.Tell(new Signal(signal));
        return Task.FromResult(true);
    }

    protected override void OnStarted()
    {
        _properties = Kernel.Settings.GetConfig("properties").AsEnumerable().ToImmutableDictionary(entry => entry.Key, entry => entry.Value.GetString());
        Kernel.SkipPidsTo(100);
        Add(new ProcessRow(Process.Identity, 0, Kernel.Node, Self));
        var logd = StartDaemon("logd", Uids.Logd, (identity, environment) => new LogdActor(identity, environment));
        Process.Environment = Process.Environment with { Logd = logd };
        var serviceManager = StartDaemon("servicemanager", Uids.System, (identity, environment) => new ServiceManagerActor(identity, environment));
        Process.Environment = Process.Environment with { ServiceManager = serviceManager };
        _storage = Context.ActorOf(plan.Storage(Process.Identity, Process.Environment), "data");
        StartZygote();
        Report(booted: false);
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case ProcessStarted(var row):
                Add(row);
                break;
            case ForkRequest when _zygote is null:
                Sender.Tell(new ForkFailed($"the zygote of node {Kernel.Node} is not running"));
                break;
            case ForkRequest:
                _zygote.Forward(message);
                break;
            case RunSystemServer runtime:
                _runtime = runtime;
                Kernel.SkipPidsTo(_reservedPids);
                _zygote?.Tell(runtime);
                break;
            case Terminated { ActorRef: var actor }:
                _processes.Remove(actor);
                if (actor.Equals(_zygote))
                    OnZygoteExited();
                break;
            case MirrorTo(var mirrors):
                _mirrors = mirrors;
                Mirror();
                break;
            case InitCopy copy:
                (_properties, _reservedPids) = (copy.Properties, copy.ReservedPids);
                break;
            case PowerOff:
                _poweringOff = true;
                if (_zygote is null)
                    Context.Stop(Self);
                _zygote?.Tell(new Signal());
                break;
        }
    }

    protected override Directive OnChildFailed(Exception cause)
    {
        Log.Error("init", $"A daemon failed: {cause}");
        return Directive.Stop;
    }

    private IActorRef StartDaemon<T>(string name, int uid, Func<ProcessIdentity, OsEnvironment, T> create) where T : DeviceActor
    {
        var (identity, environment) = (new ProcessIdentity(Kernel.NextPid(), uid, name), Process.Environment);
        var actor = Context.ActorOf(Spawn.SystemActor(() => create(identity, environment)), name);
        Add(new ProcessRow(identity, 1, Kernel.Node, actor));
        Set($"init.svc.{name}", "running");
        return actor;
    }

    private void StartZygote()
    {
        _zygoteStarted = Clock.Uptime;
        var storage = _storage;
        _zygote = StartDaemon("zygote", Uids.Root, (identity, environment) => new ZygoteActor(identity, environment, plan, storage));
        if (_runtime is not null)
            _zygote.Tell(_runtime);
    }

    private void OnZygoteExited()
    {
        _zygote = null;
        Report(booted: false);
        if (_poweringOff)
        {
            Context.Stop(Self);
            return;
        }
        Log.Info("init", "Service 'zygote' exited; restarting it");
        Set("init.svc.zygote", "restarting");
        After(_zygoteStarted + Kernel.Settings.GetTimeSpan("init.restart-period") - Clock.Uptime, StartZygote);
    }

    private void Add(ProcessRow row)
    {
        _processes.Add(row);
        if (row.ParentPid != 0)
            Context.Watch(row.Actor);
        if (row.Identity.Pid < _reservedPids - (PidsReservedAhead / 2))
            return;
        _reservedPids = row.Identity.Pid + PidsReservedAhead;
        Mirror();
    }

    private void Set(string name, string value)
    {
        _properties = _properties.SetItem(name, value);
        Mirror();
    }

    private void Mirror()
    {
        foreach (var mirror in _mirrors)
            mirror.Tell(new InitCopy(_properties, _reservedPids));
    }

    private void Report(bool booted) => plan.Observer?.Invoke(new NodeStatus(Process.Environment, _storage, booted));
}
