using Akka.Actor;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Binder;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Logging;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Tracing;

namespace AndroidActors.Actors.Boot;

/// <summary>Process 1: runs the init script. This part keeps the process table, and answers for the node.</summary>
internal sealed partial class InitActor(BootPlan plan) : DeviceActor(
    new ProcessIdentity(1, Uids.Root, "init"), new OsEnvironment(Context.Self, ActorRefs.Nobody, ActorRefs.Nobody)),
        IProcessTable, IInit
{
    private const string Tag = "init";
    private const int PidsReservedAhead = 500;
    private const int MaxSteps = 2000;

    private readonly ProcessTable _processes = new();
    private readonly List<BootStep> _timeline = [];
    private ImmutableArray<IActorRef> _mirrors = [];
    private int _reservedPids;
    private IActorRef _storage = ActorRefs.Nobody;
    private IActorRef _crashObserver = ActorRefs.Nobody;

    /// <summary>Set on the node that runs system_server, whose init is the device's.</summary>
    private RunSystemServer? _runtime = plan.RunsSystemServer ? new(null) : null;
    private NodeStatus? _reported;
    private bool _booted;
    private bool _hasBooted;

    public Task<Blob<ImmutableArray<ProcessRow>>> ListAsync() =>
        Task.FromResult(new Blob<ImmutableArray<ProcessRow>>(_processes.Rows));

    public Task<bool> KillAsync(int pid, int signal)
    {
        if (_processes.Find(pid) is not { } row)
            return Task.FromResult(false);
        if (signal == 0)
            return Task.FromResult(true);
        if (row.ParentPid == 0)
            throw new NotSupportedException($"the death of {row.Identity.Name} is not modelled");
        if (NativeCrash.Of(pid, signal) is { } crash)
        {
            Log.Write(LogBuffer.Crash, LogPriority.Fatal, "libc",
                $"Fatal signal {signal} ({crash.Name}), code 0 (SI_USER), pid {pid} ({row.Identity.Name})");
            _crashObserver.Tell(crash);
        }
        RenewEffort();
        if (ServiceOf(row.Actor) is { } service)
            Kill(service);
        else
            Thread.Send(row.Actor, new Signal(signal));
        return Task.FromResult(true);
    }

    public Task<Blob<BootReport>> GetBootReportAsync() =>
        Task.FromResult(new Blob<BootReport>(new(_booted, _hasBooted, WhyDown(), [.. _timeline], [.. _skipped])
        {
            IsStopped = _power == Power.On && Find(RcProgram.Zygote)?.State == "stopped"
                && Running(RcProgram.ServiceManager) is not null,
        }));

    protected override void OnStarted()
    {
        Kernel.SkipPidsTo(100);
        Add(new ProcessRow(Process.Identity, 0, Kernel.Node, Self));
        // Like their sockets on Android, the addresses of these two stay the same while their processes come and go.
        var (identity, bare) = (Process.Identity, Process.Environment);
        var withLog = bare with { Logd = Context.ActorOf(Spawn.SystemActor(() => new LogdActor(identity, bare)), "logd") };
        Process.Environment = withLog with
        {
            ServiceManager =
                Context.ActorOf(Spawn.SystemActor(() => new ServiceManagerActor(identity, withLog)), "servicemanager"),
        };
        _storage = Context.ActorOf(plan.Storage(Process.Identity, Process.Environment), "data");
        PowerOn();
        AfterMessage();
    }

    protected override void Handle(object message)
    {
        switch (message)
        {
            case ProcessStarted(var row):
                Add(row);
                break;
            case ForkRequest when Running(RcProgram.Zygote) is { } zygote:
                zygote.Forward(message);
                break;
            case ForkRequest:
                Sender.Tell(new ForkFailed($"the zygote of node {Kernel.Node} is not running"));
                break;
            case RunSystemServer runtime:
                TakeOver(runtime);
                break;
            case BootStep step:
                Note(step);
                break;
            case RuntimeBooted when Find(RcProgram.Zygote) is { Actor: not null, Asked: null }:
                _booted = _hasBooted = true;
                break;
            case ObserveNativeCrashes:
                _crashObserver = Sender;
                break;
            case Terminated { ActorRef: var actor }:
                _processes.Remove(actor);
                if (ServiceOf(actor) is { } service)
                    OnExited(service);
                break;
            case MirrorTo(var mirrors):
                _mirrors = mirrors;
                Mirror();
                break;
            case InitCopy copy when _runtime is null:
                (_properties, _reservedPids) = (copy.Properties, copy.ReservedPids);
                break;
            case PowerOff:
                GoDown(Power.Off);
                break;
        }
    }

    protected override void AfterMessage()
    {
        Advance();
        var status = new NodeStatus(Process.Environment, _storage, _booted) { IsDown = WhyDown() is not null };
        if (status != _reported)
            plan.Observer?.Invoke(_reported = status);
    }

    protected override Cause? CauseFromOutside(object? message) => message switch
    {
        null => Kernel.Tracer?.BeginAction(plan.RunsSystemServer ? "boot" : $"start of node {Kernel.Node}"),
        RunSystemServer => Kernel.Tracer?.BeginAction("boot"),
        _ => null,
    };

    protected override Directive OnChildFailed(Exception cause)
    {
        Log.Error(Tag, $"A daemon failed: {cause}");
        return Directive.Stop;
    }

    /// <summary>In a cluster, the properties so far were a copy of another node's.</summary>
    private void TakeOver(RunSystemServer runtime)
    {
        _runtime = runtime;
        Kernel.SkipPidsTo(_reservedPids);
        _services.FindAll(service => service.Actor is not null).ForEach(Announce);
        Await(LoadPersistentAsync());
    }

    /// <summary>Why there is no runtime and none is on its way; otherwise null.</summary>
    private string? WhyDown()
    {
        if (_runtime is null || _waits > 0 || _power is Power.Rebooting or Power.Off)
            return null;
        return _power == Power.Halted ? _haltCause : Find(RcProgram.Zygote) switch
        {
            null => "the init script has no service that runs app_process --zygote --start-system-server",
            { State: "stopped" } when _scriptFailure is not null => _scriptFailure,
            { State: "stopped" } when _hasBooted => "the zygote was stopped",
            { State: "stopped", Name: var name } => $"the init script did not start the service '{name}'",
            { State: "restarting" } when _diedBooting => "system_server died before it was up",
            { Actor: not null, Asked: null } when _namesLost => "servicemanager was stopped, and the services' names are lost",
            _ when !_runtimeAsked && Find(RcProgram.ServiceManager)?.State is null or "stopped" =>
                "servicemanager is not running, and system_server needs it",
            _ => null,
        };
    }

    private void Note(BootStep step)
    {
        if (_timeline.Count < MaxSteps)
            _timeline.Add(step);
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

    private void Mirror()
    {
        foreach (var mirror in _mirrors)
            mirror.Tell(new InitCopy(_properties, _reservedPids));
    }
}
