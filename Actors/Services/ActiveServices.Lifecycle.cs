using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.Services;

// Bringing a service up and down, and the deadline on each of its callbacks.
internal sealed partial class ActiveServices
{
    private readonly Dictionary<long, ServiceRecord> _byToken = [];

    public void ServiceDoneExecuting(long token, ServiceReport report)
    {
        if (Calling(token) is not { Instance: { Executing: > 0 } instance } service)
            return;
        if (service.Phase == ServicePhase.Running && report is ServiceReport.Started(var startId, var mode))
            OnStarted(service, startId, mode);
        else if (service.Phase == ServicePhase.Running)
            OnBindingReport(service, report);
        if (--instance.Executing > 0)
            return;
        instance.Deadline?.Dispose();
        instance.ExecutingForForeground = false;
        _map.Touch(service);
        if (service.Phase == ServicePhase.Ended)
            Forget(service);
    }

    /// <summary>The service whose instance is calling. Null once that instance has been given up.</summary>
    private ServiceRecord? Calling(long token) =>
        _byToken.GetValueOrDefault(token) is { } service && service.Host!.Uid == Binder.CallingUid ? service : null;

    /// <summary>A caller needs it now, which also ends any back-off. Says in plain words what that takes.</summary>
    private string Want(ServiceRecord service, Requester caller, Intent intent)
    {
        var phase = service.Phase;
        if (phase == ServicePhase.Restarting || caller.Uid != service.Uid)
            service.RestartDelay = TimeSpan.Zero;
        NoteUse(service);
        if (phase == ServicePhase.Running)
            SendStarts(service, IsForeground(caller));
        else if (phase != ServicePhase.Pending)
            BringUp(service, IsForeground(caller), intent);
        return phase == ServicePhase.Running ? $"it was already running in {service.ProcessName}"
            : service.Phase == ServicePhase.Running ? $"it was created in the running process {service.ProcessName}"
            : service.Phase == ServicePhase.Ended ? "no process could be started for it, since every isolated uid is in use"
            : $"the {(service.Info.IsolatedProcess ? "isolated " : "")}process {service.Host} was started for it";
    }

    private void NoteUse(ServiceRecord service)
    {
        service.InUse?.Dispose();
        service.InUse = After(_settings.GetTimeSpan("max-inactivity"), () =>
        {
            service.InUse = null;
            _map.Touch(service);
        });
        _map.Touch(service);
    }

    private void BringUp(ServiceRecord service, bool forForeground, Intent intent)
    {
        CancelRestart(service);
        (service.Phase, service.CreatedFromForeground) = (ServicePhase.Pending, forForeground);
        if (PackageOf(service) is not { } package || !_map.Place(service))
        {
            GiveUp(service, "its package is gone, or every isolated uid is in use");
            return;
        }
        Hosts.Unstop(package);
        foreach (var connection in service.Connections)
            Link(connection);
        if (Hosts.Find(service.Host!) is { } process)
        {
            Create(service, process);
            return;
        }
        // The claims go first, so that the new process is never taken for an empty one.
        AfterMessage();
        Hosts.Start(service.Host!, package, "service", service.Name, intent.Has(IntentFlags.FromBackground));
    }

    private void OnAttached(AppProcess process)
    {
        foreach (var service in _map.In(process.Key))
        {
            if (service.Phase == ServicePhase.Pending)
                Create(service, process);
            else if (service.Phase == ServicePhase.Restarting)
                BringUp(service, forForeground: false, service.Intent);
        }
    }

    private void OnStartFailed(ProcessKey key, string cause)
    {
        foreach (var service in _map.In(key).Where(service => service.Phase == ServicePhase.Pending))
            GiveUp(service, cause);
    }

    private void GiveUp(ServiceRecord service, string cause)
    {
        Log.Warn(Tag, $"Unable to launch app {service.Name.Package}/{service.Uid} for service {service.Intent}: {cause}");
        Hosts.Tell(new Explained([$"{service.Name} was given up, since its process did not start: {cause}"], Append: true));
        BringDown(service);
    }

    private void Create(ServiceRecord service, AppProcess process)
    {
        if (PackageOf(service) is not { } package)
        {
            BringDown(service);
            return;
        }
        (service.Phase, service.RestartTime) = (ServicePhase.Running, Clock.Uptime);
        service.Instance = new ServiceInstance(++_lastNumber, process);
        _byToken[service.Instance.Token] = service;
        NoteUse(service);
        var forForeground = service.CreatedFromForeground;
        Execute(service, new ServiceStep.Create(service.Name, ApplicationInfo.Of(package)), forForeground);
        PostNotification(service);
        foreach (var binding in service.Bindings.Where(binding => binding.Connections.Count > 0))
            RequestBinding(service, binding, again: false, forForeground);
        if (service is { StartRequested: true, CallStart: true, PendingStarts.Count: 0 })
            service.PendingStarts.Add(new StartItem(++service.LastStartId, null));
        SendStarts(service, forForeground);
        BringDownIfUnneeded(service);
    }

    /// <summary>Each new callback renews the deadline, which holds until all of them have returned.</summary>
    private void Execute(ServiceRecord service, ServiceStep step, bool forForeground)
    {
        var instance = service.Instance!;
        instance.Executing++;
        instance.ExecutingForForeground |= forForeground;
        instance.Deadline?.Dispose();
        var timeout = _settings.GetTimeSpan(instance.ExecutingForForeground ? "foreground-timeout" : "background-timeout");
        instance.Deadline = After(timeout, () =>
        {
            Log.Warn(Tag, $"Timeout executing service: {service}");
            Hosts.Tell(new AppNotResponding(instance.Process, $"executing service {service.Name}"));
        });
        _map.Touch(service);
        Hosts.ThreadOf<IServiceThread>(instance.Process).ScheduleService(instance.Token, step);
    }

    /// <summary>One whose process is starting is created first, and brought down then.</summary>
    private void BringDownIfUnneeded(ServiceRecord service)
    {
        if (!service.IsNeeded && service.Phase is not (ServicePhase.Pending or ServicePhase.Ended))
            BringDown(service);
    }

    /// <summary>It gets no further callback, as its process is about to be killed.</summary>
    private void ForceStop(ServiceRecord service)
    {
        Log.Info(Tag, $"  Force stopping service {service}");
        Forget(service);
        BringDown(service);
    }

    private void BringDown(ServiceRecord service)
    {
        CancelRestart(service);
        service.Phase = ServicePhase.Ended;
        _map.Remove(service);
        EndBindings(service);
        service.InUse?.Dispose();
        EndForeground(service);
        service.PendingStarts.Clear();
        service.DeliveredStarts.Clear();
        if (service.Instance is null)
            Forget(service);
        else
            Execute(service, new ServiceStep.Destroy(service.Name), forForeground: false);
    }

    /// <summary>Parts it from its process. Whatever its instance still reports changes nothing.</summary>
    private void Forget(ServiceRecord service)
    {
        if (service.Instance is { } instance)
        {
            instance.Deadline?.Dispose();
            _byToken.Remove(instance.Token);
        }
        service.Instance = null;
        _map.Unplace(service);
    }
}
