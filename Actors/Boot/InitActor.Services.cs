using Akka.Actor;
using AndroidActors.Actors.Boot.Init;
using AndroidActors.Actors.Os;
using AndroidActors.Messages.Boot;
using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Boot;

// Starts, stops and restarts the script's services.
internal sealed partial class InitActor
{
    private const int StartEffort = 1000;

    private readonly List<InitService> _services = [];

    /// <summary>Whether the running zygote has been told to fork system_server.</summary>
    private bool _runtimeAsked;
    private bool _diedBooting;

    /// <summary>servicemanager has exited under this system_server, which publishes its services only once.</summary>
    private bool _namesLost;

    /// <summary>
    /// A device has one logd, one servicemanager and two zygotes. The first service that runs each is that one.
    /// </summary>
    private void DefineServices()
    {
        _services.Clear();
        foreach (var service in plan.Script.Services)
            _services.Add(new InitService(service, Find(service.Program) is null ? service.Program : RcProgram.NotModelled));
    }

    private InitService? Find(RcProgram program) => _services.Find(service => service.Program == program);

    private IActorRef? Running(RcProgram program) => Find(program)?.Actor;

    private InitService? ServiceOf(IActorRef actor) => _services.Find(service => actor.Equals(service.Actor));

    private InitService Named(string name) =>
        _services.Find(service => service.Name == name) ?? throw new ArgumentException($"service {RcLine.Shown(name)} not found");

    private void Control(string verb, string name)
    {
        if (_power != Power.On)
            throw new InvalidOperationException(_power == Power.Halted
                ? $"{_haltCause}. Only 'reboot' starts it again"
                : "the device is going down");
        Action<InitService> act = verb switch
        {
            "start" => Start,
            "stop" => Stop,
            "restart" => Restart,
            "enable" => Enable,
            _ => throw new NotSupportedException($"ctl.{verb} is not modelled. There are ctl.start, ctl.stop and ctl.restart"),
        };
        act(Named(name));
    }

    private void ControlClass(RcLine command, string name)
    {
        _effort += _services.Count;
        foreach (var service in _services.FindAll(service => service.Definition.Classes.Contains(name)))
        {
            if (command.Keyword == "class_stop")
                Stop(service);
            else if (command.Keyword == "class_reset")
                End(service, AfterExit.Stay, disable: service.Disabled || service.DisabledByScript);
            else if (service.Disabled && (command.Keyword == "class_start" || command.Words.Length > 2))
                service.StartWhenEnabled |= command.Keyword == "class_start";
            else if (service.Program == RcProgram.NotModelled)
                Skip($"{command.Place}: {command}: {NotModelled(service)}");
            else if (command.Keyword == "class_start")
                Start(service);
            else
                Restart(service);
        }
    }

    private static string NotModelled(InitService service) =>
        $"the program of service {service.Name}, {RcLine.Shown(service.Definition.Path)}, is not modelled";

    private void Start(InitService service)
    {
        if (service.Program == RcProgram.NotModelled)
            throw new NotSupportedException(NotModelled(service));
        (service.Disabled, service.StartWhenEnabled) = (false, false);
        if (service.Actor is not null)
        {
            // One that is on its way out comes back.
            service.Asked = service.Asked is null ? null : AfterExit.Restart;
            return;
        }
        _effort += StartEffort;
        service.Restart?.Dispose();
        (service.Restart, service.StartedAt) = (null, Clock.Uptime);
        var uid = service.Program switch { RcProgram.Logd => Uids.Logd, RcProgram.ServiceManager => Uids.System, _ => Uids.Root };
        var identity = new ProcessIdentity(Kernel.NextPid(), uid, service.Name);
        service.Actor = Fork(service.Program, identity);
        Log.Info(Tag, $"starting service '{service.Name}'...");
        Add(new ProcessRow(identity, 1, Kernel.Node, service.Actor));
        Announce(service);
    }

    private IActorRef Fork(RcProgram program, ProcessIdentity identity)
    {
        var (environment, storage) = (Process.Environment, _storage);
        if (program is RcProgram.Zygote or RcProgram.SecondaryZygote)
        {
            var name = program == RcProgram.Zygote ? "zygote" : "zygote_secondary";
            return Context.ActorOf(Spawn.SystemActor(() => new ZygoteActor(identity, environment, plan, storage)), name);
        }
        var daemon = program == RcProgram.Logd ? environment.Logd : environment.ServiceManager;
        daemon.Tell(new DaemonStarted(identity));
        return daemon;
    }

    /// <summary>On Android, too, system_server gets nowhere until servicemanager runs.</summary>
    private void AskForRuntime()
    {
        if (_runtimeAsked || _runtime is null || _waits > 0 || Running(RcProgram.ServiceManager) is null)
            return;
        if (Find(RcProgram.Zygote) is not { Actor: { } zygote, Asked: null })
            return;
        _runtimeAsked = true;
        if (_timeline.Exists(step => step.Name == ZygoteActor.PreloadStep))
            _timeline.Clear();
        zygote.Tell(_runtime);
    }

    private void Stop(InitService service) => End(service, AfterExit.Stay, disable: true);

    private void Restart(InitService service)
    {
        if (service.Actor is not null)
            End(service, AfterExit.Restart, disable: false);
        else if (service.Restart is null)
            Start(service);
    }

    private void Enable(InitService service)
    {
        (service.Disabled, service.DisabledByScript) = (false, false);
        if (service.StartWhenEnabled)
            Start(service);
    }

    private void End(InitService service, AfterExit then, bool disable)
    {
        var wasKnown = service.Actor is not null || service.Restart is not null;
        service.Restart?.Dispose();
        (service.Restart, service.Disabled, service.StartWhenEnabled) = (null, disable, false);
        service.Asked = service.Actor is null ? null : then;
        if (wasKnown)
            Announce(service);
        if (service.Actor is not null)
            Kill(service);
    }

    private void Kill(InitService service)
    {
        _booted &= service.Program != RcProgram.Zygote || service.Asked is null;
        if (service.IsZygote)
        {
            service.Actor.Tell(new Signal());
            return;
        }
        service.Actor.Tell(new DaemonStopped());
        _processes.Remove(service.Actor!);
        OnExited(service);
    }

    private void OnExited(InitService service)
    {
        if (service.Program == RcProgram.Zygote)
        {
            _diedBooting = _runtimeAsked && !_booted && service.Asked is null;
            (_booted, _runtimeAsked, _crashObserver) = (false, false, ActorRefs.Nobody);
        }
        _namesLost = _runtimeAsked && (_namesLost || service.Program == RcProgram.ServiceManager);
        var bootCompleted = _properties.GetValueOrDefault("sys.boot_completed") == "1";
        var outcome = service.OnExit(Clock.Uptime, bootCompleted);
        Log.Info(Tag, $"Service '{service.Name}' exited{(outcome == AfterExit.Restart ? "; restarting it" : "")}");
        if (outcome == AfterExit.Restart)
        {
            var due = service.StartedAt
                + (service.Definition.RestartPeriod ?? Kernel.Settings.GetTimeSpan("init.restart-period"));
            service.Restart = After(due - Clock.Uptime, () =>
            {
                RenewEffort();
                Start(service);
            });
            _queue.Interject(new RcAction($"restart of {service.Name}", null, []) { Commands = service.Definition.OnRestart });
        }
        Announce(service);
        if (outcome == AfterExit.Bootloader)
        {
            Halt($"critical process '{service.Name}' exited {InitService.CriticalExits} times "
                + $"{(bootCompleted ? "in 4 minutes" : "before boot completed")}, so the device is in its bootloader");
        }
    }

    private void Announce(InitService service) => Set($"init.svc.{service.Name}", service.State);
}
