using AndroidActors.Messages.App;
using AndroidActors.Messages.Packages;
using AndroidActors.Messages.Processes;
using AndroidActors.Messages.SystemServices;

namespace AndroidActors.Actors.Processes;

// What a package's state means for its processes: force stops, and the persistent apps.
internal sealed partial class ActivityManagerService
{
    /// <summary>Without it, an app that crashes as it starts would be restarted for ever with no time passing.</summary>
    private static readonly TimeSpan CrashLoopPause = TimeSpan.FromSeconds(1);

    private bool _persistentAppsRun;

    private void StartPersistentApps(bool onlyDirectBootAware)
    {
        _persistentAppsRun = true;
        foreach (var package in Packages.Packages.Where(package => package.Info.DirectBootAware || !onlyDirectBootAware))
            StartIfPersistent(package.Name, "added application");
    }

    private void StartIfPersistent(string name, string hostingType)
    {
        if (_persistentAppsRun && PackagesOf(Uids.System).Find(name) is { } package
            && ProcessList.PersistentKey(package) is { } key)
            _processes.Start(new StartProcess(key, package, hostingType, null));
    }

    private void RestartPersistent(ProcessEntry dead)
    {
        if (dead.CrashedTooOften || dead.Process is null)
            After(CrashLoopPause, () => StartIfPersistent(dead.Package, "restart"));
        else
            StartIfPersistent(dead.Package, "restart");
    }

    private void OnPackageChanged(PackagesChanged changed)
    {
        if (changed.Before is { } before)
            OnPackageChanged(before, changed);
        if (ProcessList.PersistentKey(changed.After) is { } key && key != ProcessList.PersistentKey(changed.Before))
            StartIfPersistent(changed.After!.Name, "added application");
    }

    private void OnPackageChanged(InstalledPackage before, PackagesChanged changed)
    {
        if (changed.After is not { } after)
        {
            ForceStop(before, PackageForceStopped.Removed);
            _crashes.ForgetMarks(before.Uid);
        }
        else if (changed.IsReplacement)
        {
            ForceStop(before, PackageForceStopped.Replaced);
        }
        else if (before.IsEnabled && !after.IsEnabled)
        {
            ForceStop(before, PackageForceStopped.Disabled);
        }
        else if (before.EnabledState != after.EnabledState || before.ComponentStates != after.ComponentStates)
        {
            foreach (var entry in _processes.Of(after))
                _processes.Kill(entry, $"change {after.Name}", "the enabled state of its package or of a component changed");
        }
        else if (before.StandIns != after.StandIns)
        {
            foreach (var process in _processes.Of(after).Select(entry => entry.Process).OfType<AppProcess>())
                ProxyOf<IApplicationThread>(process.Thread).UpdateApplication(ApplicationInfo.Of(after));
        }
    }

    private InstalledPackage? PackageOf(ProcessEntry entry) => PackagesOf(entry.Key.Uid).Find(entry.Package);

    private InstalledPackage[] ForCallingUsers(string package) =>
        [.. CallingUsers.Select(user => PackagesOfUser(user).Find(package)).OfType<InstalledPackage>()];

    private void ForceStopUser(int user)
    {
        const string Reason = PackageForceStopped.UserStopped;
        Log.Info(Tag, $"Force stopping u{user}: {Reason}");
        foreach (var package in PackagesOfUser(user).Packages.Where(package => Uids.User(package.Uid) == user))
            Announce(new PackageForceStopped(package.Name, package.Uid, Reason));
        foreach (var entry in _processes.All.Where(entry => Uids.User(entry.Key.Uid) == user).ToArray())
            _processes.Kill(entry, $"stop user {user}", "its user was stopped");
    }

    private void Announce(PackageForceStopped stop)
    {
        Services.Publish(new PackageStopped(stop.Package, stop.Uid, stop.StaysStopped));
        Services.Relay(stop);
    }

    private void ForceStop(InstalledPackage package, string reason, bool evenPersistent = true)
    {
        Log.Info(Tag, $"Force stopping {package.Name} appid={Uids.AppId(package.Uid)} user={Uids.User(package.Uid)}: {reason}");
        _crashes.ForgetCrashes(package.Uid);
        if (evenPersistent || ProcessList.PersistentKey(package) is null)
            Announce(new PackageForceStopped(package.Name, package.Uid, reason));
        foreach (var entry in _processes.Of(package).Where(entry => evenPersistent || entry.Fixed is null))
            _processes.Kill(entry, $"stop {package.Name}", $"its package was force-stopped ({reason})");
    }
}
