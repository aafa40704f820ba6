using System.Security;
using AndroidActors.Actors.Os.Ipc;
using AndroidActors.Actors.Packages;
using AndroidActors.Actors.SystemServices;
using AndroidActors.Messages.App;
using AndroidActors.Messages.Notifications;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.Services;

// Foreground services with their deadline, and the end of other started services when their app goes idle.
internal sealed partial class ActiveServices
{
    private const string ForegroundPermission = "android.permission.FOREGROUND_SERVICE";

    private readonly Dictionary<int, (UidState State, IDisposable? Grace)> _uids = [];
    private readonly BackgroundPolicy _policy = new();

    /// <summary>The uids that are whitelisted for a while, or have just been.</summary>
    private readonly Dictionary<int, (TimeSpan Until, IDisposable Timer)> _spared = [];

    public Task StartForegroundAsync(long token, int id, Notification notification)
    {
        if (Calling(token) is not { Phase: ServicePhase.Running } service)
            return Task.CompletedTask;
        if (PackageOf(service)?.Info.TargetSdk >= ServiceRules.ForegroundPermissionFromSdk
            && !PermissionRules.IsGranted(PackagesOf(service.Uid), service.Uid, ForegroundPermission))
        {
            throw new SecurityException($"Permission Denial: startForeground from pid={Binder.CallingPid}, uid={service.Uid} "
                + $"requires {ForegroundPermission}");
        }
        StopAwaitingForeground(service);
        if (service.Notification?.Id != id)
            CancelNotification(service);
        (service.IsForeground, service.Notification) = (true, (id, notification));
        PostNotification(service);
        _map.Touch(service);
        return Task.CompletedTask;
    }

    public Task StopForegroundAsync(long token, bool removeNotification)
    {
        if (Calling(token) is not { Phase: ServicePhase.Running } service)
            return Task.CompletedTask;
        service.IsForeground = false;
        if (removeNotification)
        {
            CancelNotification(service);
            service.Notification = null;
        }
        else if (service.Notification is (var id, _))
        {
            Services.Publish(new ServiceNotificationEnded(service.Uid, service.Name.Package, id, Remove: false));
        }
        _map.Touch(service);
        return Task.CompletedTask;
    }

    private static string MissedForeground(ServiceRecord service) =>
        $"Context.startForegroundService() did not then call Service.startForeground(): {service}";

    private static void StopAwaitingForeground(ServiceRecord service)
    {
        service.ForegroundDeadline?.Dispose();
        (service.ForegroundRequired, service.ForegroundDeadline) = (false, null);
    }

    private void PostNotification(ServiceRecord service)
    {
        if (service is { IsForeground: true, Notification: var (id, content) })
            Services.Publish(new ServiceNotificationPosted(service.Uid, service.Name.Package, id, content));
    }

    /// <summary>Services of one app may share a notification, which then stays for the last of them.</summary>
    private void CancelNotification(ServiceRecord service)
    {
        if (service.Notification is (var id, _) && !Array.Exists(_map.OfPackage(service.Uid, service.Name.Package),
            other => other != service && other.Phase == ServicePhase.Running && other.Notification?.Id == id))
            Services.Publish(new ServiceNotificationEnded(service.Uid, service.Name.Package, id, Remove: true));
    }

    private UidState StateOf(int uid) => _uids.GetValueOrDefault(uid).State;

    private bool IsForeground(Requester caller) => !Uids.IsApp(caller.Uid) || StateOf(caller.Uid) == UidState.Foreground;

    /// <summary>The time runs from the delivery of the start, not from the call.</summary>
    private void AwaitForeground(ServiceRecord service)
    {
        service.ForegroundRequired &= !service.IsForeground;
        if (service.ForegroundRequired)
            service.ForegroundDeadline ??= After(
                _settings.GetTimeSpan("start-foreground-timeout"), () => OnForegroundTimeout(service));
    }

    private void OnForegroundTimeout(ServiceRecord service)
    {
        service.ForegroundDeadline = null;
        if (!service.ForegroundRequired)
            return;
        var process = service.Instance?.Process;
        service.StartRequested = false;
        // The crash that follows from bringing it down must not overtake the ANR, so the activity manager sees to both.
        var crashes = !service.IsNeeded;
        if (crashes)
            WarnOfMissedForeground(service);
        Stop(service);
        if (process is not null)
            Hosts.Tell(new AppNotResponding(process, MissedForeground(service)) { ThenCrash = crashes });
    }

    /// <summary>Stopping it early does not free an app from its promise: it crashes.</summary>
    private void EndForeground(ServiceRecord service)
    {
        if (service.ForegroundRequired)
        {
            WarnOfMissedForeground(service);
            if (service.Instance is { } instance)
                Hosts.ThreadOf<IProcessControl>(instance.Process).InduceCrash(MissedForeground(service));
        }
        StopAwaitingForeground(service);
        CancelNotification(service);
    }

    private void WarnOfMissedForeground(ServiceRecord service)
    {
        Log.Warn(Tag, $"Bringing down service while still waiting for start foreground: {service}");
        StopAwaitingForeground(service);
    }

    /// <summary>A uid that is idle from its birth on, as after a restart, gets the settle time too.</summary>
    private void OnUidState(int uid, UidState state)
    {
        _uids.Remove(uid, out var before);
        before.Grace?.Dispose();
        if (state == UidState.NotRunning)
            return;
        var isBornIdle = state == UidState.Idle && before.State == UidState.NotRunning && _map.OfUid(uid).Length > 0;
        var grace = Kernel.Settings.GetTimeSpan("processes.background-settle-time");
        _uids[uid] = (state, isBornIdle ? After(grace, () => StopInBackground(uid)) : null);
        if (state == UidState.Idle && !isBornIdle)
            StopInBackground(uid);
    }

    private string? LimitWhenIdle(ServiceRecord service) =>
        PackageOf(service) is { } package ? LimitOf(package, UidState.Idle) : null;

    private AppOpMode BackgroundModeOf(InstalledPackage package) =>
        _policy.ModeOf(package.Uid, package.Name, BackgroundPolicy.RunInBackground);

    private string? LimitOf(InstalledPackage package, UidState state) =>
        _policy.IsWhitelisted(package.Uid) || _spared.ContainsKey(package.Uid)
            ? null
            : ServiceRules.BackgroundLimit(package, state, BackgroundModeOf(package));

    /// <summary>A whitelisted uid counts as active. So if it is running at the end, it gets the settle time.</summary>
    private void Spare(int uid, TimeSpan until, bool settling = false)
    {
        if (_spared.TryGetValue(uid, out var before) && before.Until >= until)
            return;
        before.Timer?.Dispose();
        _spared[uid] = (settling ? TimeSpan.Zero : until, After(until > Clock.Uptime ? until - Clock.Uptime : TimeSpan.Zero, () =>
        {
            _spared.Remove(uid);
            if (!settling && StateOf(uid) != UidState.NotRunning)
                Spare(uid, Clock.Uptime + Kernel.Settings.GetTimeSpan("processes.background-settle-time"), settling: true);
            else if (StateOf(uid) == UidState.Idle)
                StopInBackground(uid);
        }));
    }

    private void OnPolicy(object change)
    {
        int[] listed = change is PowerWhitelistChanged ? [.. _uids.Keys.Where(_policy.IsWhitelisted)] : [];
        _policy.Note(change);
        foreach (var uid in listed.Where(uid => !_policy.IsWhitelisted(uid)))
            Spare(uid, Clock.Uptime);
    }

    private void StopInBackground(int uid)
    {
        List<string> reasons = [];
        foreach (var service in _map.OfUid(uid))
        {
            if (service is not { StartRequested: true, ForegroundRequired: false, IsForeground: false }
                || LimitWhenIdle(service) is not { } limit)
                continue;
            Log.Event("am_stop_idle_service", uid, service.Name);
            var age = ServiceDump.Duration(service.Created - Clock.Uptime);
            Log.Warn(Tag, $"Stopping service due to app idle: {Uids.Format(uid)} {age} {service.Name}");
            reasons.Add($"{service.Name} was stopped: {limit}");
            Stop(service);
        }
        if (reasons.Count > 0)
            Hosts.Tell(new Explained([.. reasons]));
    }
}
