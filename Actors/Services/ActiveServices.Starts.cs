using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Messages.Activities;
using AndroidActors.Messages.Content;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.Services;

namespace AndroidActors.Actors.Services;

// Started services: start ids, the answers to them, and stopping.
internal sealed partial class ActiveServices
{
    public Task<ServiceAnswer> StartServiceAsync(Intent intent, string? package, bool foreground)
    {
        EnforceNotIsolated("startService");
        return StartAsync(intent, CallerAs(package), foreground);
    }

    public Task<ServiceAnswer> StartServiceAsAsync(Intent intent, Requester caller, bool foreground)
    {
        EnforceSystem("starting a service in another's name");
        Binder.ServeForUser(Uids.User(caller.Uid));
        return StartAsync(intent, caller, foreground);
    }

    public Task<ServiceAnswer> StopServiceAsync(Intent intent, string? package)
    {
        EnforceNotIsolated("stopService");
        var caller = CallerAs(package);
        var (info, refusal) = Resolve(intent, caller, "stop");
        if (info is null || Find(info) is not { } service)
            return Task.FromResult(refusal ?? new(ServiceOutcome.NotFound, info!.Name));
        Stop(service);
        var kept = service.IsNeeded ? ", which lives on for a client that is bound with BIND_AUTO_CREATE" : "";
        Explain(caller, $"{Capital(caller)} stopped {service.Name}{kept}");
        return Task.FromResult(new ServiceAnswer(ServiceOutcome.Done, service.Name));
    }

    public Task<bool> StopServiceTokenAsync(long token, int? startId)
    {
        if (Calling(token) is not { Phase: ServicePhase.Running } service)
            return Task.FromResult(false);
        // The work of this start and of all before it is done, even if the service goes on for a later one.
        service.DeliveredStarts.RemoveRange(
            0, service.DeliveredStarts.FindIndex(start => start.Id == startId && !start.TaskRemoved) + 1);
        var stops = startId is null || startId == service.LastStartId;
        if (stops)
            Stop(service);
        return Task.FromResult(stops);
    }

    private async Task<ServiceAnswer> StartAsync(Intent intent, Requester caller, bool foreground)
    {
        if (TryStart(intent, caller, foreground, isFinal: false) is { } answer)
            return answer;
        // The app may have just come to the foreground. One round takes its claims there, and the next brings its state here.
        await CatchUpAsync();
        await CatchUpAsync();
        return TryStart(intent, caller, foreground, isFinal: true)!;
    }

    /// <summary>Null if only the background limit stands in the way, and that is not final yet.</summary>
    private ServiceAnswer? TryStart(Intent intent, Requester caller, bool foreground, bool isFinal)
    {
        var (info, refusal) = Resolve(intent, caller, "start");
        if (info is null)
            return refusal;
        var package = PackageOf(info);
        if (!foreground && Find(info) is not { StartRequested: true }
            && LimitOf(package, StateOf(package.Uid)) is { } limit
            && !(ServiceRules.IsLenient(package, BackgroundModeOf(package)) && caller.Pid > 0
                && StateOf(caller.Uid) == UidState.Foreground))
            return isFinal ? RefuseInBackground(intent, caller, info, limit) : null;

        var service = Retrieve(info, intent);
        if (_settings.GetInt("max-starts") is var most && service.PendingStarts.Count + service.DeliveredStarts.Count >= most)
            throw new InvalidOperationException(
                $"{service.Name} already has {most} unfinished starts (android.services.max-starts)");
        (service.StartRequested, service.CallStart) = (true, false);
        service.ForegroundRequired = foreground && package.Info.TargetSdk >= ServiceRules.BackgroundLimitsFromSdk;
        service.PendingStarts.Add(new StartItem(++service.LastStartId, intent));
        var how = Want(service, caller, intent);
        var deadline = service.ForegroundRequired && !service.IsForeground
            ? $". It had {RestartRules.Text(_settings.GetTimeSpan("start-foreground-timeout"))} to call startForeground"
            : "";
        Explain(caller, $"{Capital(caller)} started {service.Name} with start id {service.LastStartId}: {how}{deadline}");
        return new(ServiceOutcome.Done, service.Name);
    }

    private ServiceAnswer RefuseInBackground(Intent intent, Requester caller, ServiceInfo info, string limit)
    {
        var uid = PackageOf(info).Uid;
        Log.Warn(Tag, $"Background start not allowed: service {intent} to {info.Name} from pid={caller.Pid} uid={caller.Uid} "
            + $"pkg={caller.Package ?? (caller.Uid == Uids.Shell ? "com.android.shell" : "null")} startFg?=false");
        Explain(caller, [$"{Capital(caller)} may not start {info.Name}: {limit}",
            "Bring the app to the foreground first, or use startForegroundService"]);
        if (ServiceRules.IsLenient(PackageOf(info), BackgroundModeOf(PackageOf(info))))
            return new(ServiceOutcome.NotFound, info.Name);
        var record = StateOf(uid) == UidState.NotRunning
            ? "null"
            : $"UidRecord{{{RecordHash.Of(uid):x} {Uids.Format(uid)} idle}}";
        return new(ServiceOutcome.InBackground, info.Name, $"app is in background uid {record}");
    }

    private void Stop(ServiceRecord service)
    {
        (service.StartRequested, service.CallStart) = (false, false);
        _map.Touch(service);
        BringDownIfUnneeded(service);
    }

    private void SendStarts(ServiceRecord service, bool forForeground)
    {
        foreach (var start in service.PendingStarts)
        {
            (start.DeliveredAt, start.Unanswered) = (Clock.Uptime, start.Unanswered + 1);
            service.DeliveredStarts.Add(start);
            Execute(service, new ServiceStep.Start(service.Name, start.Intent, start.Flags, start.Id, start.TaskRemoved),
                forForeground);
            AwaitForeground(service);
        }
        service.PendingStarts.Clear();
    }

    private static void OnStarted(ServiceRecord service, int startId, StartMode? mode)
    {
        var start = service.DeliveredStarts.Find(start => start.Id == startId && start.TaskRemoved == mode is null);
        service.CallStart = mode != StartMode.StickyCompatibility;
        if (mode is StartMode.Sticky or StartMode.StickyCompatibility)
            service.StopIfKilled = false;
        else if (mode == StartMode.NotSticky ? startId == service.LastStartId : mode is not null && start is not null)
            service.StopIfKilled = true;
        if (start is null)
            return;
        if (mode == StartMode.RedeliverIntent)
            (start.Unanswered, start.Answered) = (0, start.Answered + 1);
        else
            service.DeliveredStarts.Remove(start);
    }

    private void OnTaskRemoved(TaskRemoved removed)
    {
        foreach (var service in _map.OfPackage(removed.Uid, removed.Package).Where(service => service.StartRequested))
        {
            if (service.Info.StopWithTask)
            {
                Log.Info(Tag, $"Stopping service {service.Name}: remove task");
                Stop(service);
                continue;
            }
            service.PendingStarts.Add(
                new StartItem(service.LastStartId, removed.BaseIntent with { Extras = Bundle.Empty }, taskRemoved: true));
            if (service.Phase == ServicePhase.Running)
                SendStarts(service, forForeground: true);
        }
    }
}
