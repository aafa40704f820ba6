using AndroidActors.Messages.Processes;

namespace AndroidActors.Actors.Services;

// What becomes of services when their process crashes or dies.
internal sealed partial class ActiveServices
{
    private readonly RestartRules _restarts;
    private readonly SortedSet<(TimeSpan Due, long Id)> _restarting = [];

    /// <summary>The processes that have crashed twice in a short time, until their deaths.</summary>
    private readonly HashSet<AppProcess> _crashLoops = [];

    private ServiceRecord[] RunningIn(AppProcess process) =>
        Array.FindAll(_map.In(process.Key), service => service.Instance?.Process == process);

    private void OnCrashed(AppProcess process, bool tooOften)
    {
        var interval = Kernel.Settings.GetTimeSpan("processes.crash-interval");
        foreach (var service in RunningIn(process))
            service.CrashCount = Clock.Uptime - service.RestartTime > interval ? 1 : service.CrashCount + 1;
        if (tooOften)
            _crashLoops.Add(process);
    }

    private void OnDied(AppProcess process, string cause)
    {
        var (all, isLoop) = (RunningIn(process), _crashLoops.Remove(process));
        Array.ForEach(all, Forget);
        var services = Array.FindAll(all, service => service.Phase == ServicePhase.Running);
        if (services.Length == 0)
            return;
        // One foreground service earns all the services of its process another try.
        var mayRestart = !isLoop
            || Array.Exists(services, service => service.IsForeground && service.CrashCount < _restarts.MaxCrashes);
        Array.ForEach(services, SuspendBindings);
        var fates = Array.ConvertAll(services, service => $"{service.Name} {Recover(service, process, mayRestart, isLoop)}");
        Array.ForEach(Explained.Death(process, cause, fates), Hosts.Tell);
    }

    /// <summary>Schedules the restart or brings the service down, and says why.</summary>
    private string Recover(ServiceRecord service, AppProcess dead, bool mayRestart, bool isLoop)
    {
        var isPersistent = ServiceRules.IsPersistent(PackageOf(service));
        if (!isPersistent && !mayRestart)
            return End(service, "its process crashed twice in a short time, and has no foreground service");
        if (!isPersistent && service.CrashCount >= _restarts.MaxCrashes)
        {
            Log.Warn(Tag, $"Service crashed {service.CrashCount} times, stopping: {service}");
            Log.Event("am_service_crashed_too_much", Uids.User(service.Uid), service.CrashCount, service.Name, dead.Pid);
            return End(service, $"it has crashed {service.CrashCount} times");
        }

        var (oldest, gaveUp) = RequeueStarts(service);
        var (delay, reason) = !isPersistent ? Delay(service, oldest)
            : isLoop ? (_restarts.FirstDelay, "a persistent app in a crash loop")
            : (TimeSpan.Zero, "its app is persistent");
        // Android 10 logs this before it has asked whether the service is still wanted.
        Log.Warn(Tag, $"Scheduling restart of crashed service {service.Name} in {(long)delay.TotalMilliseconds}ms");
        Log.Event("am_schedule_service_restart", Uids.User(service.Uid), service.Name, (long)delay.TotalMilliseconds);
        var wasStarted = service.StartRequested;
        service.StartRequested &= service.PendingStarts.Count > 0 || !(service.StopIfKilled || gaveUp);
        if (!service.IsNeeded)
        {
            return End(service, !wasStarted ? "it was not started, and its clients died with it"
                : gaveUp ? "its start was given up after too many deliveries"
                : "it did not return START_STICKY, and has no unfinished start");
        }
        var purpose = Purpose(service);
        Schedule(service, delay);
        return $"restarts after {RestartRules.Text(delay)} ({reason}): {purpose}";
    }

    private string Purpose(ServiceRecord service)
    {
        if (!service.StartRequested)
            return "a client is bound with BIND_AUTO_CREATE";
        var purpose = service.PendingStarts.Count is > 0 and var starts
            ? $"it gets {(starts == 1 ? "its unfinished start" : $"its {starts} unfinished starts")} again"
            : service.CallStart ? "it is sticky, and gets a null intent"
            : "it is still started, but gets no start command";
        return service.IsForeground || StateOf(service.Uid) > UidState.Idle || LimitWhenIdle(service) is null ? purpose
            : $"{purpose}. Its app is in the background, so the background limit then stops it "
                + "(a real device may do so before onStartCommand)";
    }

    private string End(ServiceRecord service, string reason)
    {
        BringDown(service);
        return $"does not restart: {reason}";
    }

    /// <summary>Puts the unfinished starts back in line. Returns the age of the oldest, and whether any was given up.</summary>
    private (TimeSpan Oldest, bool GaveUp) RequeueStarts(ServiceRecord service)
    {
        var starts = service.DeliveredStarts.Where(start => start.Intent is not null).ToLookup(RestartRules.IsDeliveredAgain);
        service.DeliveredStarts.Clear();
        service.PendingStarts.InsertRange(0, starts[true]);
        foreach (var start in starts[false])
            Log.Warn(Tag, $"Canceling start item {start.Intent} in service {service.Name}");
        return (starts[true].Select(start => Clock.Uptime - start.DeliveredAt).DefaultIfEmpty().Max(), starts[false].Any());
    }

    private (TimeSpan Delay, string Reason) Delay(ServiceRecord service, TimeSpan oldestStart)
    {
        var now = Clock.Uptime;
        var (delay, reason) = _restarts.BackOff(
            new(service.RestartDelay, now - service.RestartTime, service.CrashCount, oldestStart));
        var spaced = _restarts.Spaced(now + delay, _restarting.Select(other => other.Due)) - now;
        return (spaced, spaced == delay ? reason : "kept apart from the restarts of other services");
    }

    private void Schedule(ServiceRecord service, TimeSpan delay)
    {
        (service.Phase, service.RestartDelay, service.NextRestartTime) = (ServicePhase.Restarting, delay, Clock.Uptime + delay);
        CancelNotification(service);
        if (delay == TimeSpan.Zero)
        {
            Restart();
            return;
        }
        // It comes back early if its process does. An isolated process never does.
        if (!service.Info.IsolatedProcess)
            _map.Place(service);
        _restarting.Add((service.NextRestartTime, service.Id));
        service.Restarter = After(delay, Restart);

        void Restart() => BringUp(service, forForeground: false, service.Intent);
    }

    private void CancelRestart(ServiceRecord service)
    {
        service.Restarter?.Dispose();
        _restarting.Remove((service.NextRestartTime, service.Id));
    }
}
