using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

/// <summary>Starts the system services, and takes those that have started through the boot, one after another.</summary>
internal sealed class SystemServiceManager
{
    private const string Tag = "SystemServiceManager";

    private readonly ProcessLog _log;
    private readonly BootTimer _timer;
    private readonly List<(ServiceRow Row, ISystemService Service)> _all = [];
    private readonly List<(ServiceRow Row, ISystemService Service)> _started = [];

    /// <summary>Creates every service's actor at once, so that each knows the others' addresses when it is started.</summary>
    public SystemServiceManager(IActorContext parent, ProcessState process, SystemContext system, IEnumerable<ServiceRow> rows)
    {
        (_log, _timer) = (new ProcessLog(process), new BootTimer(process, system));
        foreach (var row in rows)
        {
            var actor = parent.ActorOf(row.Props(system), row.Name);
            system.Register(row, actor);
            if (row.InFactoryTest || !system.Mode.IsLowLevelFactoryTest)
                _all.Add((row, process.ProxyOf<ISystemService>(actor)));
        }
    }

    public async Task StartServicesAsync(BootStage stage)
    {
        foreach (var (row, service) in _all)
        {
            if (row.Stage != stage)
                continue;
            _log.Info(Tag, $"Starting {row.Name}");
            await _timer.StepAsync(row.Name, service.OnStartAsync, depth: 1);
            _started.Add((row, service));
        }
    }

    public Task StartBootPhaseAsync(BootPhase phase) => _timer.StepAsync($"Phase {(int)phase} {phase}", async () =>
    {
        _log.Info(Tag, $"Starting phase {(int)phase}");
        foreach (var (row, service) in _started)
        {
            if (!row.UsesPhases)
                continue;
            await (phase is BootPhase.ActivityManagerReady or BootPhase.ThirdPartyAppsCanStart
                ? _timer.TryStepAsync(row.Name, $"in phase {(int)phase} of {row.Name}",
                    () => service.OnBootPhaseAsync(phase), depth: 1)
                : _timer.StepAsync(row.Name, () => service.OnBootPhaseAsync(phase), depth: 1));
        }
    });

    public async Task SystemReadyAsync(ReadyStep first, ReadyStep last)
    {
        for (var step = first; step <= last; step++)
        {
            foreach (var (row, service) in _started)
            {
                if (row.Ready != step)
                    continue;
                var name = step is >= ReadyStep.RetrieveSettings and <= ReadyStep.WebViewFactoryPreparation
                    ? $"{step}"
                    : $"Make{step}Ready";
                await NotifyAsync(name, $"making {row.Name} ready", service.OnSystemReadyAsync);
            }
        }
    }

    public async Task SystemRunningAsync()
    {
        foreach (var step in Enum.GetValues<RunningStep>())
        {
            foreach (var (row, service) in _started)
            {
                if (row.Running == step)
                    await NotifyAsync($"Make{step}Ready", $"Notifying {row.Name} running", service.OnSystemRunningAsync);
            }
        }
    }

    private Task NotifyAsync(string step, string doing, Func<Task> call)
    {
        _log.Info(BootTimer.Tag, step);
        return _timer.TryStepAsync(step, doing, call);
    }
}
