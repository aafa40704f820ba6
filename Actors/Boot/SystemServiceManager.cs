using Akka.Actor;
using AndroidActors.Actors.Os;
using AndroidActors.Actors.Os.Logging;
using AndroidActors.Messages.Boot;

namespace AndroidActors.Actors.Boot;

/// <summary>Starts the system services, and gives each boot phase to those that have started, one after another.</summary>
internal sealed class SystemServiceManager
{
    private readonly ProcessLog _log;
    private readonly List<(ServiceRow Row, ISystemService Service)> _all = [];
    private readonly List<(ServiceRow Row, ISystemService Service)> _started = [];

    /// <summary>Creates every service's actor at once, so that each knows the others' addresses when it is started.</summary>
    public SystemServiceManager(IActorContext parent, ProcessState process, SystemContext system, IEnumerable<ServiceRow> rows)
    {
        _log = new ProcessLog(process);
        foreach (var row in rows)
        {
            var actor = parent.ActorOf(row.Props(system), row.Name);
            system.Register(row, actor);
            _all.Add((row, process.ProxyOf<ISystemService>(actor)));
        }
    }

    public async Task StartServicesAsync(BootStage stage)
    {
        foreach (var entry in _all.Where(entry => entry.Row.Stage == stage))
        {
            _log.Info("SystemServiceManager", $"Starting {entry.Row.Name}");
            await entry.Service.OnStartAsync();
            _started.Add(entry);
        }
    }

    public async Task StartBootPhaseAsync(BootPhase phase)
    {
        _log.Info("SystemServiceManager", $"Starting phase {(int)phase}");
        foreach (var (_, service) in _started)
            await service.OnBootPhaseAsync(phase);
    }
}
